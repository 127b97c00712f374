package org.auspex.runtime.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.forecast.Stretch;
import org.auspex.runtime.numerics.Statistics;

/** Puts a series on a coarser calendar. */
public final class Aggregation {
    private Aggregation() {}

    /**
     * Sums up each coarse period. One with less than the required share of its values is missing, and is left off if it
     * is at either end.
     */
    public static Series of(Series series, Unit unit, ToDoubleFunction<double[]> summary, double required) {
        Timeline own = series.times();
        Timeline all = coarsePeriods(series, own, unit);
        Calendar coarse = all.calendar();
        long first = all.first();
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

    /** Those in which some times of a series begin. */
    private static Timeline coarsePeriods(Series series, Timeline own, Unit unit) {
        Calendar fine = series.calendar();
        Calendar coarse = fine.coarser(unit);
        long first = coarse.firstIndexFrom(fine.seenBy(coarse.unit(), own.first()));
        if (stretch(own, coarse, first).length()
                        + stretch(own, coarse, first + 1).length()
                <= 2) {
            throw Problem.inSpec("`" + series.label() + "` is " + fine.describe() + ", and " + coarse.describe()
                            + " periods are no coarser")
                    .about("to")
                    .failure();
        }
        return new Timeline(coarse, first, 0)
                .between(first, coarse.firstIndexFrom(fine.seenBy(coarse.unit(), own.last())));
    }

    /** The coarse periods that a forecast reaches into. */
    public static Timeline reach(Timeline times, Unit unit) {
        return coarsePeriods(Series.of("the forecast", times, new double[times.length()]), times, unit);
    }

    /**
     * Sums up each path in each coarse period. One that began before the forecast counts its observed values, and one that the forecast
     * does not finish is left out.
     *
     * @param linear whether the summary is, so that the means are exact
     */
    public static Forecast of(Forecast forecast, Unit unit, ToDoubleFunction<double[]> summary, boolean linear) {
        SeriesForecast fine = forecast.single();
        Timeline all = reach(fine.times(), unit);
        Calendar coarse = all.calendar();
        LongFunction<Stretch> within = index -> new Stretch(fine, stretch(fine.times(), coarse, index));
        Timeline kept = all.between(
                all.first() + (within.apply(all.first()).isObservedBefore() ? 0 : 1),
                all.last()
                        - (within.apply(all.last()).times().last()
                                        > fine.times().last()
                                ? 1
                                : 0));
        if (kept.length() == 0) {
            throw Problem.inSpec("the forecast covers " + fine.times().span() + ", which finishes no " + unit.noun()
                            + " that has all its values")
                    .hint("lengthen the horizon, or use `total`")
                    .failure();
        }
        List<Stretch> stretches = LongStream.rangeClosed(kept.first(), kept.last())
                .mapToObj(within)
                .toList();
        stretches.forEach(one -> one.gap().ifPresent(gap -> {
            throw gap.problem().failure();
        }));
        double[][] paths = stretches.stream().map(one -> one.each(summary)).toArray(double[][]::new);
        List<Marginal> marginals = IntStream.range(0, paths.length)
                .<Marginal>mapToObj(i -> linear
                        ? new Sample(paths[i])
                                .withMean(summary.applyAsDouble(stretches.get(i).means()))
                        : new Sample(paths[i]))
                .toList();
        Series history = Failure.attempt(() -> of(fine.history(), unit, summary, 1))
                .orElseGet(() -> Series.of(
                        coarse.describe() + " " + fine.variable(), kept, Statistics.filled(kept.length(), Double.NaN)));
        List<Note> notes = new ArrayList<>();
        if (stretches.get(0).times().first() < fine.times().first()) {
            notes.add(Note.of(kept.label(0) + " counts the observed values before "
                    + fine.times().label(0) + "."));
        }
        LongStream.of(all.first(), all.last())
                .filter(index -> !kept.contains(index))
                .forEach(index ->
                        notes.add(Note.of(coarse.at(index) + " is left out, since only a part of it has values.")));
        return forecast.giving(
                        new SeriesForecast(
                                history,
                                kept,
                                stretches.stream()
                                        .mapToDouble(one -> summary.applyAsDouble(one.control()))
                                        .toArray(),
                                marginals,
                                () -> paths),
                        history.label())
                .withNotes(notes)
                .jointlyBy(count -> forecast.jointly(count).map(drawn -> of(drawn, unit, summary, linear)));
    }

    /** The last of some times that ends a whole coarse period. */
    public static Period lastWhole(Timeline times, Unit unit) {
        Timeline next = reach(times.next(1), unit);
        return times.calendar().at(stretch(times, next.calendar(), next.first()).first() - 1);
    }

    /** The fine periods that begin within a coarse one. */
    private static Timeline stretch(Timeline fine, Calendar coarse, long index) {
        Period period = coarse.at(index);
        return fine.between(
                fine.calendar().firstIndexStarting(period),
                fine.calendar().firstIndexStarting(new Period(period.unit(), period.tick() + 1)) - 1);
    }
}
