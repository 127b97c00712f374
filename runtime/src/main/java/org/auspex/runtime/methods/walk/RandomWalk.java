package org.auspex.runtime.methods.walk;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;

/**
 * The benchmarks y[t] = y[t - m] + c + e[t]: naive (m = 1, c = 0), seasonal naive (c = 0) and drift (m = 1).
 *
 * <p>After k steps of length m the variance is k s², plus k² Var(c) for a drift (Hyndman and Athanasopoulos,
 * Forecasting: Principles and Practice). A change across a gap counts as that many steps.
 */
public enum RandomWalk implements Method {
    NAIVE,
    SEASONAL_NAIVE,
    DRIFT;

    public static final int FEWEST_TO_CHOOSE = 6;

    @Override
    public String title() {
        return name().toLowerCase(Locale.ROOT);
    }

    @Override
    public Uneven uneven() {
        return Uneven.WITH_GAPS;
    }

    @Override
    public Fit fit(History history) {
        int lag = this == SEASONAL_NAIVE ? history.requirePeriod("`seasonal_naive`") : 1;
        history.require(this == DRIFT ? 2 : lag, "`" + title() + "`");
        return new WalkFit(history, lag, this == DRIFT, List.of());
    }

    /** What an automatic method falls back on when there is too little to choose from. */
    public static Optional<Fit> ifTooShort(History history) {
        Note note = Note.warn(
                "With only " + Wording.count(history.count(), "value")
                        + " there is nothing to choose a model from, so the last one is repeated. Take it as a guess until there are more data.");
        return history.count() < FEWEST_TO_CHOOSE
                ? Optional.of(new WalkFit(history, 1, false, List.of(note)))
                : Optional.empty();
    }
}
