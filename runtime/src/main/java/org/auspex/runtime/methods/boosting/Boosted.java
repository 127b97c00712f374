package org.auspex.runtime.methods.boosting;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.regression.Relevance;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;

/**
 * The method {@code boosted}. What it learns depends on the horizon, so a fit only holds the history, and learning waits for a
 * forecast.
 *
 * @param panel present if the series learns together with other keys
 * @param select whether, from the second edition on, a regressor is used only if held-out values support it
 * @param anticipated the numbers of the regressors that may act before their time, beside those of the calendar
 */
public record Boosted(
        List<Term> regressors, Optional<Pool.Cohort> panel, int edition, boolean select, BitSet anticipated)
        implements Method {
    public static final int NEWEST_EDITION = 2;

    /** With fewer values above zero than this in all its keys, it overstates slow demand: by a third on average, with 40. */
    public static final int FEWEST_DEMANDS = 200;

    public static final Note SHORT_HISTORY = Note.warn(
            "The history holds few forecasts as long as this one to learn from; `auto` suits short series better.");

    @Override
    public String title() {
        return "boosted";
    }

    @Override
    public boolean takesOwnLags() {
        return false;
    }

    @Override
    public Fit fit(History history) {
        return new BoostedFit(this, history, Optional.empty());
    }

    /** People see a holiday coming, but not a price. The first edition looked ahead at everything. */
    BitSet foreseen() {
        BitSet foreseen = Relevance.ofCalendar(regressors);
        foreseen.or(anticipated);
        foreseen.set(0, edition == 1 ? regressors.size() : 0);
        return foreseen;
    }

    /** 1 to 6, 8, 10, 12, 16, 20, 24, 32, ...: keys whose forecasts differ a little in length then share what is learned. */
    public static int horizonFor(int steps) {
        int power = Integer.highestOneBit(steps);
        return IntStream.of(power, 5 * power / 4, 3 * power / 2, 2 * power)
                .filter(size -> size >= steps)
                .findFirst()
                .orElseThrow();
    }
}
