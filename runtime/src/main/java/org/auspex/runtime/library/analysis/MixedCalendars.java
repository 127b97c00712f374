package org.auspex.runtime.library.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.analysis.Disaggregation;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;

/** The entry of {@code spread}. */
final class MixedCalendars {
    private enum Method {
        REPEAT,
        SHARE,
        LINEAR,
        SMOOTH,
        SMOOTH_SHARE
    }

    private MixedCalendars() {}

    static Builtin spread() {
        return Builtin.function("spread", "Puts a series on the finer calendar of another.")
                .takes(
                        CleaningFunctions.Y,
                        Parameter.required(
                                Builtin.OVER, Type.SERIES, "a series on that calendar; its values are not read"),
                        Parameter.choice(
                                "method",
                                "how",
                                Builtin.word(Method.REPEAT, "the same value through each period, which keeps means"),
                                Builtin.word(Method.SHARE, "equal shares, which keep sums"),
                                Builtin.word(Method.LINEAR, "straight lines between the values"),
                                Builtin.word(Method.SMOOTH, "the smoothest values that keep means"),
                                Builtin.word(Method.SMOOTH_SHARE, "the smoothest values that keep sums")),
                        Parameter.optional(
                                "at",
                                Type.choice(
                                        Builtin.word(Disaggregation.Anchor.START, "its first step"),
                                        Builtin.word(Disaggregation.Anchor.MIDDLE, "the default"),
                                        Builtin.word(Disaggregation.Anchor.END, "its last step")),
                                "for `linear`: where in its period a value was measured"),
                        Parameter.truth("extend", false, "carry the last value on, into forecasts too"))
                .checks(Rule.that(
                        call -> !call.has("at") || call.word("method", Method.class) == Method.LINEAR,
                        "at",
                        "`at` applies only to `method: linear`"))
                .example("series level = spread(aggregate(y, to: year), over: y, method: smooth)")
                .is(Builtin.Trait.BORROWS_TIMES)
                .returns(Type.SERIES)
                .runs(MixedCalendars::run);
    }

    private static Series run(Call call) {
        Timeline fine = call.series(Builtin.OVER).times();
        Series coarse = finished(call, fine.calendar());
        Method method = call.word("method", Method.class);

        if (fine.calendar().isUneven() && method != Method.REPEAT) {
            throw Problem.inSpec("over uneven times, `spread` can only repeat")
                    .about("method")
                    .failure();
        }
        Disaggregation parts = new Disaggregation(coarse, fine.calendar());
        double[] values = switch (method) {
            case REPEAT, SHARE -> parts.flat(method == Method.SHARE);
            case SMOOTH, SMOOTH_SHARE -> parts.smooth(method == Method.SMOOTH_SHARE);
            case LINEAR ->
                parts.linear(call.optional("at", name -> call.word(name, Disaggregation.Anchor.class))
                        .orElse(Disaggregation.Anchor.MIDDLE));
        };
        String label = "spread(" + coarse.label() + ")";
        Series result = Series.of(label, parts.times(), values);
        boolean dips = Arrays.stream(values).anyMatch(x -> x < 0)
                && Arrays.stream(coarse.present()).allMatch(x -> x >= 0);
        return (call.truth("extend") ? extended(result, fine.last()) : result)
                .withNotes(coarse.notes())
                .withNotes(
                        dips
                                ? List.of(Note.warn("Smoothing takes " + coarse.label()
                                        + " below zero; `repeat`, `share` and `linear` do not."))
                                : List.of());
    }

    /**
     * The coarse series without a period that is still running at a backtest's origin. Files are cut by their stamps, so a week
     * that is stamped with its first day would otherwise tell of the six that follow.
     */
    private static Series finished(Call call, Calendar fine) {
        Series coarse = call.series("y");
        Optional<Origin> origin = call.environment().origin();
        if (origin.isEmpty()) {
            return coarse;
        }
        Grid.Extent extent = coarse.calendar().grid().extent(coarse.times().last());
        Timeline last = Disaggregation.stretch(coarse.calendar(), coarse.times().last(), fine);
        long now = fine.lastIndexKnownAt(origin.get().last()).orElse(Long.MAX_VALUE);
        if (extent.to() - extent.from() == 1 || now < last.first() || now >= last.last()) {
            return coarse;
        }
        Origin earlier =
                new Origin(origin.get().first(), new Period(coarse.calendar().unit(), extent.from() - 1));
        return (Series) call.environment().argumentAt("y", earlier);
    }

    /** A cycle of one period repeats its ends both ways, so it is given a missing value before its start. */
    private static Series extended(Series series, long upTo) {
        Timeline own = series.times();
        Timeline known = own.between(own.first() - 1, series.observedTimes().last());
        Formula carried = new Formula.Cycle(Series.of(series.label(), known, series.over(known)), 1);
        return Series.evaluate(carried, own.between(own.first(), Math.max(own.last(), upTo)))
                .named(series.label());
    }
}
