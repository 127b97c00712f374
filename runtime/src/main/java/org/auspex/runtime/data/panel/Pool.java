package org.auspex.runtime.data.panel;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Value;

/**
 * What a panel's keys make together, for any of them to use: past errors, say, or a model. At an origin all are cut there, wherever
 * their own data end.
 *
 * <p>In a backtest each ending has origins of its own, and a pool is made at each. Where that would take too much work, the keys of
 * one ending pool with each other and with only some of the rest.
 */
public final class Pool implements Value {
    /** A pool draws on no more keys than this, those first in {@link Key#rank}; more would add cost and no accuracy. */
    private static final int MOST_KEYS = 5000;

    /** A pool that cannot have all the keys has this many for each of its own, and at least {@link #FEWEST}. */
    private static final int FOR_EACH_OWN = 4;

    private static final int FEWEST = 30;

    /** Which keys of other endings a backtest pools with. */
    public enum Reach {
        /** None, as in the editions that were released so. */
        OWN_ENDING(0),
        /** For parts that take a fit. */
        COSTLY(3000),
        /** For parts that take a pass through the data. */
        CHEAP(300_000);

        /** All keys pool while their number times that of the endings is no more than this. */
        private final int mostParts;

        Reach(int mostParts) {
            this.mostParts = mostParts;
        }
    }

    /** The keys of a pool. The first {@code own} are those that will ask for it, and {@code name} tells it from others at its origin. */
    private record Members(String name, List<Key> keys, int own) {}

    private final Answers answers;
    private final Map<Boolean, PoolGather.Census> censuses = new ConcurrentHashMap<>();
    private final Map<Boolean, Map<Key, String>> endings = new ConcurrentHashMap<>();
    private final Map<Boolean, List<Key>> inOrder = new ConcurrentHashMap<>();
    private final Map<String, Members> cohorts = new ConcurrentHashMap<>();
    private final Map<String, Record> results = new ConcurrentHashMap<>();

    /** The answers are those of a {@link PoolGather}. */
    public Pool(Answers answers) {
        this.answers = answers;
    }

    /** The keys that pool with one; {@code cut} tells whether this is at an origin. */
    public Cohort cohort(Key key, boolean cut, Reach reach) {
        return new Cohort(key, cut, reach);
    }

    /** It takes no lock, so that every thread that asks can help to gather. */
    private static <K, V> V remembered(Map<K, V> known, K key, Supplier<V> work) {
        V value = known.get(key);
        if (value == null) {
            value = work.get();
            known.put(key, value);
        }
        return value;
    }

    private PoolGather.Census census(boolean uncut) {
        return remembered(
                censuses,
                uncut,
                () -> (uncut ? answers.uncut() : answers)
                        .find(Topic.NONE, Key.NONE)
                        .map(in -> in.get(PoolGather.Census.class))
                        .orElse(new PoolGather.Census(List.of(), List.of())));
    }

    private Map<Key, String> endings() {
        return remembered(
                endings,
                true,
                () -> IntStream.range(0, census(true).keys().size())
                        .boxed()
                        .collect(Collectors.toMap(
                                census(true).keys()::get, census(true).endings()::get)));
    }

    private Members all(boolean uncut) {
        List<Key> keys = census(uncut).keys().stream().limit(MOST_KEYS).toList();
        return new Members("", keys, keys.size());
    }

    private Members membersFor(String ending, Reach reach) {
        long distinct = census(true).endings().stream().distinct().count();
        if (reach != Reach.OWN_ENDING && (distinct == 1 || distinct * endings().size() <= reach.mostParts)) {
            return all(false);
        }
        Map<Boolean, List<Key>> alike = census(reach == Reach.OWN_ENDING).keys().stream()
                .collect(
                        Collectors.partitioningBy(key -> ending.equals(endings().get(key))));
        List<Key> own = Objects.requireNonNull(alike.get(true));
        long size = reach == Reach.OWN_ENDING
                ? own.size()
                : Math.max(Math.max(FEWEST, FOR_EACH_OWN * own.size()), reach.mostParts / distinct);
        List<Key> keys = Stream.concat(own.stream(), Objects.requireNonNull(alike.get(false)).stream())
                .limit(Math.min(MOST_KEYS, size))
                .toList();
        return new Members(
                own.stream().limit(1).map(key -> key.values().toString()).collect(Collectors.joining()),
                keys,
                Math.min(keys.size(), own.size()));
    }

    /** The pool as one key sees it. */
    public final class Cohort {
        private final Key key;
        private final boolean cut;
        private final Reach reach;

        private Cohort(Key key, boolean cut, Reach reach) {
            this.key = key;
            this.cut = cut;
            this.reach = reach;
        }

        private Members members() {
            if (!cut) {
                return remembered(cohorts, "", () -> all(true));
            }
            String ending = endings().getOrDefault(key, "?");
            return remembered(cohorts, reach + ending, () -> membersFor(ending, reach));
        }

        /** The one that is asking. */
        public Key key() {
            return key;
        }

        /** Whether the keys are cut at an origin. */
        public boolean isCut() {
            return cut;
        }

        public int size() {
            return members().keys.size();
        }

        /** What all of the cohort make. */
        public <Q extends Record, R extends Record> R result(Pooled<Q, ?, R> pooled, Q question) {
            return result(pooled, question, members().name, members().keys, "");
        }

        /** What no more than some of those make that see this same cohort, for a part that itself rests on it. */
        public <Q extends Record, R extends Record> R resultOfOwn(Pooled<Q, ?, R> pooled, Q question, int mostKeys) {
            return result(
                    pooled, question, members().name, members().keys.subList(0, Math.min(mostKeys, members().own)), "");
        }

        /** What this key makes with its neighbours, when all the keys in their order are cut into runs of some size. Empty if it is not among them. */
        public <Q extends Record, R extends Record> Optional<R> resultOfNeighbours(
                Pooled<Q, ?, R> pooled, Q question, int size, String caller) {
            List<Key> all = remembered(
                    inOrder, cut, () -> census(!cut).keys().stream().sorted().toList());
            int place = Collections.binarySearch(all, key);
            int first = place / size * size;
            return place < 0
                    ? Optional.empty()
                    : Optional.of(result(
                            pooled,
                            question,
                            "from " + first,
                            all.subList(first, Math.min(all.size(), first + size)),
                            caller));
        }

        private <Q extends Record, R extends Record> R result(
                Pooled<Q, ?, R> pooled, Q question, String name, List<Key> keys, String caller) {
            Topic topic = Topic.of(out -> {
                        out.put(question);
                        out.text(name);
                        out.whole(keys.size());
                    })
                    .reading(caller);
            Class<R> kind = pooled.kinds().result();
            return kind.cast(remembered(
                    results,
                    topic.text() + caller,
                    () -> answers.find(topic.among(keys), Key.NONE)
                            .orElseThrow(() -> Problem.inData("no key of the panel has a past to learn from")
                                    .failure())
                            .get(kind)));
        }

        public void foresee(Runnable questions) {
            answers.foresee(questions);
        }
    }
}
