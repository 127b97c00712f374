package org.auspex.runtime.data.panel;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;

/** The gather behind a {@link Pool}: first of which keys pool together, and then of their parts. */
public record PoolGather(Pooled pooled) implements Gather {
    /** A pool draws on no more keys than this, those first in {@link Key#rank}; more would add cost and no accuracy. */
    private static final int MOST_KEYS = 5000;

    private enum Asked {
        ALL_KEYS,
        KEYS_BY_ENDING,
        PARTS
    }

    private static Asked asked(Decoder details) {
        return Asked.values()[details.integer()];
    }

    private static Key cohortKey(String ending) {
        return new Key(List.of("ending"), List.of(ending));
    }

    /** The keys of the panel, or those with one ending, that pools draw on. */
    static List<Key> cohort(Answers answers, Optional<String> ending) {
        Asked asked = ending.isPresent() ? Asked.KEYS_BY_ENDING : Asked.ALL_KEYS;
        return answers.find(Topic.of(out -> out.integer(asked.ordinal())), cohortKey(ending.orElse("")))
                .map(in -> in.list(() -> Key.read(in)))
                .orElse(List.of());
    }

    static Topic topic(Consumer<Encoder> details, Optional<String> ending) {
        return Topic.of(out -> {
            out.integer(Asked.PARTS.ordinal());
            details.accept(out);
            out.optional(ending, out::text);
        });
    }

    @Override
    public List<Topic> standingTopics() {
        return List.of();
    }

    @Override
    public void contribute(Member member, Topic topic, Encoder part) {
        Decoder details = topic.details();
        switch (asked(details)) {
            case ALL_KEYS -> part.text("");
            case KEYS_BY_ENDING -> part.text(member.ending());
            case PARTS -> pooled.contribute(member, details, part);
        }
    }

    @Override
    public Group group(Key key, Topic topic) {
        Decoder details = topic.details();
        return asked(details) == Asked.PARTS ? new Merging(pooled.merger(details)) : new Census();
    }

    private interface Lenient extends Group {
        @Override
        default void addFailure(Key member, Problem problem) {}
    }

    private static final class Census implements Lenient {
        private final Map<String, TreeMap<Long, Key>> cohorts = new HashMap<>();

        @Override
        public void add(Key member, Decoder part) {
            TreeMap<Long, Key> byRank = cohorts.computeIfAbsent(part.text(), unused -> new TreeMap<>());
            byRank.put(member.rank(), member);
            if (byRank.size() > MOST_KEYS) {
                byRank.pollLastEntry();
            }
        }

        @Override
        public Map<Key, byte[]> finish() {
            Map<Key, byte[]> results = new HashMap<>();
            cohorts.forEach((ending, byRank) -> results.put(
                    cohortKey(ending), Encoder.bytesOf(out -> out.list(byRank.values(), key -> key.write(out)))));
            return results;
        }
    }

    private record Merging(Pooled.Merger merger) implements Lenient {
        @Override
        public void add(Key member, Decoder part) {
            merger.add(member, part);
        }

        @Override
        public Map<Key, byte[]> finish() {
            return Map.of(Key.NONE, Encoder.bytesOf(merger::finish));
        }
    }
}
