package org.auspex.runtime.data.panel;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Value;

/**
 * What a panel's keys make together, for any of them to use: past errors, say, or a model. In a backtest a key pools with those
 * whose data end when its do, since they have the same origins; all are cut there.
 */
public final class Pool implements Value {
    /** A result that is decoded once, for all keys. */
    public interface Result {}

    private final Answers answers;
    private final Map<String, List<Key>> cohorts = new ConcurrentHashMap<>();
    private final Map<String, Result> results = new ConcurrentHashMap<>();

    /** The answers are those of a {@link PoolGather}. */
    public Pool(Answers answers) {
        this.answers = answers;
    }

    /** The keys that pool with one. {@code ending} is that key's in a backtest, and empty otherwise. */
    public Cohort cohort(Key key, Optional<String> ending) {
        return new Cohort(key, ending);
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

    /** The pool as one key sees it. */
    public final class Cohort {
        private final Key key;
        private final Optional<String> ending;

        private Cohort(Key key, Optional<String> ending) {
            this.key = key;
            this.ending = ending;
        }

        private List<Key> members() {
            return remembered(cohorts, ending.orElse(""), () -> PoolGather.cohort(answers.uncut(), ending));
        }

        /** The one that is asking. */
        public Key key() {
            return key;
        }

        /** Whether the keys are cut at an origin, and so are only those that end together. */
        public boolean isCut() {
            return ending.isPresent();
        }

        public int size() {
            return members().size();
        }

        /** What the cohort makes for some details, from no more than some of its keys. */
        public <T extends Result> T result(
                Consumer<Encoder> details, int mostKeys, Class<T> kind, Function<Decoder, T> reader) {
            Topic topic = PoolGather.topic(details, ending);
            return kind.cast(remembered(
                    results,
                    topic.text(),
                    () -> reader.apply(answers.find(
                                    topic.among(members().subList(0, Math.min(mostKeys, size()))), Key.NONE)
                            .orElseThrow(() -> Problem.inData("no key of the panel has a past to learn from")
                                    .failure()))));
        }

        public void foresee(Runnable questions) {
            answers.foresee(questions);
        }
    }
}
