package org.auspex.runtime.analysis;

import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;

/** Puts a series on a coarser calendar. */
public final class Aggregation {
    private Aggregation() {}

    /**
     * Sums up each coarse period. One with less than the required share of its values is missing, and is left off if it
     * is at either end.
     */
    public static Series of(Series series, Unit unit, ToDoubleFunction<double[]> summary, double required) {
        Calendar fine = series.calendar();
        Calendar coarse = fine.coarser(unit);
        Timeline own = series.times();
        long first = coarse.firstIndexFrom(fine.seenBy(coarse.unit(), own.first()));
        Timeline all = new Timeline(
                coarse,
                first,
                Math.toIntExact(coarse.firstIndexFrom(fine.seenBy(coarse.unit(), own.last())) - first + 1));
        if (stretch(own, coarse, first).length()
                        + stretch(own, coarse, first + 1).length()
                <= 2) {
            throw Problem.inSpec("`" + series.label() + "` is " + fine.describe() + ", and " + coarse.describe()
                            + " periods are no coarser")
                    .about("to")
                    .failure();
        }
        Series whole = Series.of("", all, Statistics.tabulate(all.length(), i -> {
            Timeline stretch = stretch(own, coarse, first + i);
            double[] present = Statistics.present(series.over(stretch));
            return present.length > 0 && present.length >= required * stretch.length()
                    ? summary.applyAsDouble(present)
                    : Double.NaN;
        }));
        Timeline kept = all.between(
                first + (Double.isNaN(whole.get(0)) ? 1 : 0),
                all.last() - (Double.isNaN(whole.atIndex(all.last())) ? 1 : 0));
        if (whole.present().length == 0) {
            throw Problem.inData("no " + coarse.unit().noun() + " of `" + series.label() + "` has enough values")
                    .hint("lower `needs`")
                    .failure();
        }
        return Series.of(coarse.describe() + " " + series.label(), kept, whole.over(kept));
    }

    /** The fine periods that begin within a coarse one. */
    private static Timeline stretch(Timeline fine, Calendar coarse, long index) {
        Period period = coarse.at(index);
        return fine.between(
                fine.calendar().firstIndexStarting(period),
                fine.calendar().firstIndexStarting(new Period(period.unit(), period.tick() + 1)) - 1);
    }
}
