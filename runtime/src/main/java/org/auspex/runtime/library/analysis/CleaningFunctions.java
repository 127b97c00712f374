package org.auspex.runtime.library.analysis;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.analysis.Aggregation;
import org.auspex.runtime.analysis.ByDays;
import org.auspex.runtime.analysis.Description;
import org.auspex.runtime.analysis.Gaps;
import org.auspex.runtime.analysis.Outliers;
import org.auspex.runtime.analysis.StockOuts;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.library.data.Operands;
import org.auspex.runtime.library.data.SummaryFunctions;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.Robust;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Windows;

/** Filling, regrouping and smoothing a series. */
public final class CleaningFunctions {
    public static final Parameter Y = Parameter.required("y", Type.SERIES, "the series");

    private static final Range FREQUENCY = Range.strictlyBetween(0, 0.5);
    private static final Parameter HALF_WIDTH = Parameter.optional(
                    "reach",
                    Type.NUMBER,
                    "the steps on each side that the filter spans; more makes it sharper. By default, four periods of the narrowest band")
            .within(Range.whole(2, 100_000));

    public static final Type COARSER =
            Type.choice(Stream.of(Unit.YEAR, Unit.QUARTER, Unit.MONTH, Unit.WEEK, Unit.DAY, Unit.HOUR, Unit.MINUTE)
                    .map(unit -> Builtin.word(unit, "whole " + unit.noun() + "s"))
                    .toArray(Builtin[]::new));

    private CleaningFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                Builtin.function(
                                "fill",
                                "Fills missing values, at the ends too: with a number, or with estimates within the range of those observed. For estimates, at most two thirds may be missing.")
                        .takes(
                                Y,
                                Parameter.optional(
                                                "method",
                                                Type.union(
                                                        Type.choice(
                                                                Builtin.word(
                                                                        Gaps.QUADRATIC,
                                                                        "a local parabola with weights that fall with distance"),
                                                                Builtin.word(Gaps.LINEAR, "straight lines"),
                                                                Builtin.word(
                                                                        Gaps.SEASONAL,
                                                                        "straight lines between seasonally adjusted values"),
                                                                Builtin.word("zero", "the same as the number 0")),
                                                        Type.NUMBER),
                                                "how, or the number to put in every gap")
                                        .orElse(Scalar.of("quadratic")))
                        .example("series whole = fill(only(y, y < 550), method: seasonal)")
                        .returns(Type.SERIES)
                        .runs(CleaningFunctions::fill),
                Builtin.function("only", "A series where a condition holds, and missing elsewhere.")
                        .takes(Y, Parameter.required("where", Type.SERIES, "a comparison, or any series of 0 and 1"))
                        .example("series busy = only(y, y > 300)")
                        .returns(Type.SERIES)
                        .runs(CleaningFunctions::only),
                Builtin.function("outliers", "Finds stray values and jumps of level, by running medians.")
                        .takes(
                                Y,
                                Parameter.number(
                                                "window",
                                                5,
                                                Range.whole(3, 1001),
                                                "the odd length of the running median")
                                        .obeying(Rule::odd),
                                Parameter.number("threshold", 5, Range.POSITIVE, "in robust standard deviations"))
                        .example("let odd = outliers(log(y), threshold: 3)")
                        .returns(Type.result("list of outliers")
                                .withNumber("count", "of outliers")
                                .with("times", Type.listOf(Type.TEXT), "their times")
                                .withNumber("break_count", "of level breaks")
                                .with("break_times", Type.listOf(Type.TEXT), "the first time at each new level")
                                .withNumber("scale", "the robust standard deviation")
                                .with("flags", Type.SERIES, "1 at an outlier, else 0")
                                .with("cleaned", Type.SERIES, "with outliers replaced by the running median"))
                        .runs(call -> Outliers.of(call.series("y"), call.integer("window"), call.number("threshold"))),
                Builtin.function(
                                "uncensored",
                                "Demand, from sales that stock has capped: where an item sold out, the demand to be expected above what it sold.")
                        .takes(
                                Y,
                                Parameter.required(
                                        "where", Type.SERIES, "1 where it sold out, as from `sales >= stock`"))
                        .example("series demand = uncensored(min(y, 500), where: y >= 500)")
                        .returns(Type.SERIES)
                        .runs(call -> StockOuts.uncensored(
                                call.series("y"), Inputs.valuesOf(call.as("where", Term.class), call.series("y")))),
                Screening.entry(),
                aggregate(),
                MixedCalendars.spread(),
                Builtin.function(
                                "moving_average",
                                "The mean over a sliding window, or a polynomial fitted in it. An even centred window gets half weights at its ends.")
                        .takes(
                                Y,
                                Parameter.required("window", Type.NUMBER, "its length")
                                        .within(Range.whole(1, 10_001)),
                                Parameter.number("degree", 0, Range.whole(0, 6), "of the local polynomial"),
                                Parameter.truth(
                                        "trailing", false, "end the window at each time, instead of centring it there"),
                                Parameter.choice(
                                        "ends",
                                        "where the window does not fit",
                                        Builtin.word("missing", "no value"),
                                        Builtin.word("fitted", "from the nearest window that does")))
                        .checks(Rule.that(
                                call -> call.integer("degree") < call.integer("window"),
                                "degree",
                                "the window must be longer than the polynomial's degree"))
                        .example("series smooth = moving_average(y, 25, degree: 2, ends: fitted)")
                        .returns(Type.SERIES)
                        .runs(CleaningFunctions::movingAverage),
                smoother("hamming", "A moving average with the weights 1/4, 1/2, 1/4; the ends are copied.", "")
                        .runs(call ->
                                smoothed(call, Windows.hamming(call.series("y").values()))),
                smoother("running_median", "The median over a sliding window, with Tukey's rule at the ends.", ", 5")
                        .takes(Parameter.number("window", 3, Range.whole(1, 10_001), "its odd length")
                                .obeying(Rule::odd))
                        .runs(call -> smoothed(
                                call, Windows.runningMedian(call.series("y").values(), call.integer("window")))),
                filter("low_pass", "Keeps the swings that are slower than a frequency, and the trend.", false, true),
                filter("high_pass", "Keeps the swings that are faster than a frequency.", false, false),
                filter("band_stop", "Removes the swings between two frequencies.", true, true),
                filter("band_pass", "Keeps only the swings between two frequencies.", true, false),
                Builtin.function("binarize", "1 where a series is above a level, and 0 elsewhere.")
                        .takes(
                                Y,
                                Parameter.optional(
                                                "by",
                                                Type.union(
                                                        Type.choice(
                                                                Builtin.word("median", "of the series"),
                                                                Builtin.word("mean", "of the series"),
                                                                Builtin.word("biweight", "of the series")),
                                                        Type.NUMBER),
                                                "the level")
                                        .orElse(Scalar.of("median")))
                        .example("series busy = binarize(y, by: 300)")
                        .returns(Type.SERIES)
                        .runs(CleaningFunctions::binarize));
    }

    private static Series fill(Call call) {
        Series y = call.series("y");
        if (call.value("method") instanceof NumberValue given) {
            return Gaps.fillWith(y, given.number());
        }
        return call.text("method").equals("zero")
                ? Gaps.fillWith(y, 0)
                : call.word("method", Gaps.class).fill(y);
    }

    private static Builtin.Builder smoother(String name, String help, String arguments) {
        return Builtin.function(name, help)
                .takes(Y)
                .example("series filtered = " + name + "(y" + arguments + ")")
                .returns(Type.SERIES);
    }

    private static Series smoothed(Call call, double[] values) {
        Series y = call.series("y");
        return Series.of(call.function().name() + "(" + y.label() + ")", y.times(), values)
                .shownAs(() -> List.of(
                        Facts.titled("")
                                .with("Of", y.label())
                                .with("By", call.function().name()),
                        Chart.overTime("", y.times())
                                .with(Chart.Mark.HISTORY, y.label(), y.values())
                                .with(Chart.Mark.LINE, call.function().name(), values)));
    }

    private static Series movingAverage(Call call) {
        int window = call.integer("window");

        History.of(call.series("y")).require(call.truth("trailing") ? window : window | 1, "this moving average");
        return smoothed(
                call,
                Windows.movingAverage(
                        call.series("y").values(),
                        window,
                        call.integer("degree"),
                        call.truth("trailing"),
                        call.text("ends").equals("fitted")));
    }

    /** Each filter is made of low-pass ones, so a pass and its stop always add up to the series. */
    private static Builtin filter(String name, String help, boolean band, boolean keepsTrend) {
        return smoother(
                        name,
                        help + " Frequencies are in cycles a step: 1 / 12 for a year of months.",
                        band ? ", [1 / 15, 1 / 9]" : ", 1 / 20")
                .takes(
                        band
                                ? Parameter.required(
                                                "band", Type.listOf(Type.NUMBER), "its lowest and highest frequency")
                                        .within(FREQUENCY)
                                        .obeying(Rule::interval)
                                : Parameter.required(
                                                "cutoff",
                                                Type.NUMBER,
                                                "the frequency at which half the amplitude passes")
                                        .within(FREQUENCY),
                        HALF_WIDTH)
                .runs(call -> {
                    History.of(call.series("y")).require(3, "a filter");
                    double[] y = call.series("y").values();
                    double[] edges = call.numbers(band ? "band" : "cutoff").stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray();
                    double narrowest = band ? Math.min(edges[0], edges[1] - edges[0]) : edges[0];
                    int reach = call.optional("reach", call::integer)
                            .orElse((int) Math.min(2.0 * y.length, Math.ceil(4 / narrowest)));
                    double[] slow = Windows.lowPass(y, edges[0], reach);
                    double[] belowTop = band ? Windows.lowPass(y, edges[1], reach) : y;
                    return smoothed(
                            call,
                            Statistics.tabulate(
                                    y.length, t -> keepsTrend ? y[t] - belowTop[t] + slow[t] : belowTop[t] - slow[t]));
                });
    }

    private static Series only(Call call) {
        Series y = call.series("y");
        Term where = call.as("where", Term.class);
        Series condition = (Series) Arithmetic.build(
                new Formula.Binary(
                        Operator.ADD,
                        where.formula(),
                        new Formula.Binary(Operator.MULTIPLY, Calculus.ZERO, y.formula())),
                List.of(y, where));
        double[] holds = condition.over(y.times());
        return Series.of(
                y.label() + " where " + where.label(),
                y.times(),
                Statistics.tabulate(y.length(), t -> Math.abs(holds[t]) > 0 ? y.get(t) : Double.NaN));
    }

    private static Series binarize(Call call) {
        Series y = call.series("y");
        double level = call.value("by") instanceof NumberValue given
                ? given.number()
                : switch (call.text("by")) {
                    case "mean" -> Statistics.mean(y.present());
                    case "median" -> Statistics.median(y.present());
                    default -> Robust.biweight(y.present(), Description.USUAL_BIWEIGHT);
                };
        return Series.of(
                y.label() + " > " + Numbers.brief(level),
                y.times(),
                Statistics.tabulate(y.length(), t -> Operator.GREATER.apply(y.get(t), level)));
    }

    private static Builtin aggregate() {
        return Builtin.function(
                        "aggregate",
                        "Puts a series, or each path of a forecast, on a coarser calendar. A period belongs to the coarse one in which it begins.")
                .takes(
                        Parameter.required("y", Type.union(Type.SERIES, Type.FORECAST), "the values"),
                        Parameter.required("to", COARSER, "the new calendar"),
                        Parameter.choice("by", "what sums up each period", SummaryFunctions.choices()),
                        Parameter.optional(
                                        "needs",
                                        Type.NUMBER,
                                        "the share of a period's values that must be present; all for a sum, otherwise half")
                                .within(Range.between(0, 1)),
                        Parameter.optional(
                                "split",
                                Type.choice(
                                        Builtin.word("days", "shared between them by its days"),
                                        Builtin.word("none", "counted whole in the one in which it begins")),
                                "how a week that lies in two periods is counted"))
                .checks(
                        Operands::requireOneVariableEach,
                        Rule.that(
                                call -> !call.has("needs")
                                        || outlineOfForecast(call).isEmpty(),
                                "needs",
                                "a forecast's periods need all their values, so `needs` does not apply"))
                .example(
                        "series yearly = aggregate(y, to: year, by: sum)\nforecast quarters = aggregate(f, to: quarter, by: sum)")
                .returnsFor(arguments ->
                        ForecastTypes.computedFrom(arguments.values()).orElse(Type.SERIES))
                .outlinedBy(call -> outlineOfForecast(call)
                        .map(fine -> new Outline(
                                Aggregation.reach(
                                        splits(call, fine.times()) ? ByDays.daysOf(fine.times()) : fine.times(),
                                        call.word("to", Unit.class)),
                                fine.variables(),
                                fine.provenance())))
                .runs(CleaningFunctions::aggregate);
    }

    private static Optional<Outline> outlineOfForecast(Call call) {
        return call.outline("y").filter(outline -> !outline.variables().isEmpty());
    }

    private static Value aggregate(Call call) {
        Unit unit = call.word("to", Unit.class);
        String by = call.text("by");
        double needs = call.optional("needs", call::number).orElse(by.equals("sum") ? 1 : 0.5);
        boolean amounts = by.equals("sum");
        Function<Timeline, List<Note>> notes =
                times -> amounts && unit == Unit.MONTH && !call.has("split") && ByDays.straddle(times, unit)
                        ? List.of(Note.warn(
                                "Each week is counted whole in the month in which it begins, so months have four or five.",
                                "`split: days` shares a week between its months; `split: none` keeps this."))
                        : List.of();
        if (call.value("y") instanceof Forecast forecast) {
            return Aggregation.of(
                            splits(call, forecast.times()) ? ByDays.of(forecast, amounts) : forecast,
                            unit,
                            SummaryFunctions.named(by),
                            amounts || by.equals("mean"))
                    .changed(one -> one.after(one.history().joined(amounts)))
                    .withNotes(notes.apply(forecast.times()));
        }
        Series series = call.series("y");
        return Aggregation.of(
                        splits(call, series.times()) ? ByDays.of(series, amounts) : series,
                        unit,
                        SummaryFunctions.named(by),
                        needs)
                .joined(amounts)
                .withNotes(notes.apply(series.times()));
    }

    private static boolean splits(Call call, Timeline times) {
        return call.optional("split", call::text).equals(Optional.of("days"))
                && ByDays.straddle(times, call.word("to", Unit.class));
    }
}
