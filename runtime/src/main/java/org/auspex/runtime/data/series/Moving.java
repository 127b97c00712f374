package org.auspex.runtime.data.series;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalLong;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.WallClock;
import org.auspex.runtime.numerics.Statistics;

/** Carries a formula from one calendar to another in the same unit, such as that of the local clock. */
public record Moving(Calendar from, Calendar to) {
    /** The same expression of the same named series, so that a model can still undo it. */
    public Series series(Series series) {
        if (series.formula() instanceof Formula.Variable) {
            return series.on(to);
        }
        Formula formula = positions(series.formula())
                .mapLeaves(leaf -> leaf instanceof Formula.Variable variable
                        ? new Formula.Variable(
                                variable.name(), variable.series().on(to))
                        : leaf);
        return Series.evaluate(formula, series.times().on(to)).withNotes(series.notes());
    }

    /** A formula whose parts that count indices count those of the other calendar. Its named series are left as they are. */
    public Formula positions(Formula formula) {
        return from.alignsWith(to) ? formula : formula.mapLeaves(this::leaf);
    }

    private Formula leaf(Formula leaf) {
        if (leaf instanceof Formula.Position position && position.first().isPresent()) {
            return new Formula.Position(OptionalLong.of(
                    new Timeline(from, position.first().getAsLong(), 1).on(to).first()));
        }
        return leaf;
    }

    /**
     * Fills in the local hour that the clocks skipped, since not every model takes a gap: with the same hour of the cycle before,
     * moved as the hour before it has, and kept within that cycle's range.
     */
    static double[] withSkippedHours(Timeline times, double[] values) {
        Calendar calendar = times.calendar();
        int period = calendar.period();
        for (int i = period + 1; i < values.length && calendar.grid() instanceof WallClock; i++) {
            long index = times.first() + i;
            if (calendar.floorIndex(calendar.at(index).tick()) != index) {
                double guess = values[i - period] + values[i - 1] - values[i - 1 - period];
                DoubleSummaryStatistics range = Arrays.stream(
                                Statistics.present(Arrays.copyOfRange(values, i - period, i + 1)))
                        .summaryStatistics();
                values[i] = Double.isNaN(guess) ? values[i] : Math.max(range.getMin(), Math.min(range.getMax(), guess));
            }
        }
        return values;
    }
}
