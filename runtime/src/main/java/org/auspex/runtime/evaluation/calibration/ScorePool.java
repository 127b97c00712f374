package org.auspex.runtime.evaluation.calibration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.auspex.runtime.data.panel.Answers;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Value;

/**
 * The past scores of a panel's keys, for any of them to borrow. In a backtest a key pools with those whose data end when its
 * do, since they have the same origins.
 */
public final class ScorePool implements Value {
    private record Asked(String ending, Rehearsal rehearsal) {}

    private final Answers answers;
    private final Map<String, List<Key>> cohorts = new ConcurrentHashMap<>();
    private final Map<Asked, PastScores> pools = new ConcurrentHashMap<>();

    /** The answers are those of a {@link ScoreGather}. */
    public ScorePool(Answers answers) {
        this.answers = answers;
    }

    /** The keys that pool with one. {@code ending} is that key's in a backtest, and empty otherwise. */
    public Cohort cohort(Optional<String> ending) {
        return new Cohort(ending);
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
        private final Optional<String> ending;

        private Cohort(Optional<String> ending) {
            this.ending = ending;
        }

        private List<Key> members() {
            return remembered(cohorts, ending.orElse(""), () -> ScoreGather.cohort(answers.uncut(), ending));
        }

        int size() {
            return members().size();
        }

        PastScores scores(Rehearsal rehearsal) {
            return remembered(
                    pools,
                    new Asked(ending.orElse(""), rehearsal),
                    () -> ScoreGather.scores(answers, rehearsal, ending, members()));
        }

        void foresee(Runnable questions) {
            answers.foresee(questions);
        }
    }
}
