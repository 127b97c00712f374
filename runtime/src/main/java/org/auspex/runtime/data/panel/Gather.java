package org.auspex.runtime.data.panel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;

/**
 * The one way across a panel's keys. Each key contributes a part, as bytes, to some groups; each group is finished from its
 * parts, in key order. An engine decides where the parts are made, and the order keeps that out of the result.
 */
public interface Gather {
    /** The {@link Problem#argument} of a problem that a gather has from one of its keys. */
    String FROM_KEY = "@key";

    /** One of the keys that are gathered from, with the data cut at the gather's origin. */
    interface Member {
        Key key();

        /** An argument of the gather, as it is for this key. */
        Value value(String argument);

        /** The same on all the data. */
        Value uncut(String argument);

        /** An argument of a later call that has asked, as it is for this key at an origin; only for a gather that {@link #readsCallers}. */
        Optional<Value> argumentOf(String call, String name, Optional<Origin> origin);

        /** Equal for keys whose rows end at the same times. */
        String ending();

        /** The key's random stream, if the gather has one. */
        Seed seed();

        Workers workers();
    }

    /** Takes the parts of one group. It holds as much of them as it must, and no more. */
    interface Group {
        void add(Key member, Decoder part);

        /** A group fails with any of its members, unless it overrides this. */
        default void addFailure(Key member, Problem problem) {
            throw problem.during("key " + member).about(FROM_KEY).failure();
        }

        /** The results, under the keys that will ask for them. */
        Map<Key, byte[]> finish();

        /** Comes just before that, for a group that must know of the members of the others. */
        default void meet(Members given) {}
    }

    /** The keys that gave a part, in any group. */
    final class Members {
        private final List<Key> keys = new ArrayList<>();
        private final Map<List<String>, Set<Key>> byColumns = new HashMap<>();

        public void add(Key key) {
            keys.add(key);
        }

        /** A key that has fewer columns is included if any member has its texts in those. */
        public boolean include(Key key) {
            return byColumns
                    .computeIfAbsent(
                            key.columns(),
                            columns -> keys.stream()
                                    .filter(own -> own.columns().containsAll(columns))
                                    .map(own -> own.restrictedTo(columns))
                                    .collect(Collectors.toSet()))
                    .contains(key);
        }
    }

    /** The groups that a key contributes to. They are the keys of the gather's node, and rest on the key's text alone. */
    default List<Key> groupsOf(Key member) {
        return List.of(Key.NONE);
    }

    /** Fails if the texts of all the keys show a mistake in the spec. */
    default void requireSuited(Collection<Key> members) {}

    /** Whether its members look at the calls that use it. What those calls give one key then rests on the data of all. */
    default boolean readsCallers() {
        return false;
    }

    /** The topics that are needed whatever else is asked, so that an engine can gather them ahead. */
    default List<Topic> standingTopics() {
        return List.of(Topic.NONE);
    }

    void contribute(Member member, Topic topic, Encoder part);

    Group group(Key key, Topic topic);
}
