package org.auspex.runtime.library.forecast;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Event;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.forecast.Passage;
import org.auspex.runtime.forecast.Peak;
import org.auspex.runtime.forecast.Stretch;
import org.auspex.runtime.forecast.Total;
import org.auspex.runtime.library.data.Operands;
import org.auspex.runtime.library.data.SummaryFunctions;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.numerics.Statistics;

/** Asking questions of forecasts. */
public final class ForecastQuestions {
    private ForecastQuestions() {}

    public static List<Builtin> all() {
        return List.of(
                Builtin.function(
                                "quantile",
                                "A quantile of a forecast at each time, or of the values of a series or list.")
                        .takes(
                                Parameter.required(
                                        "x",
                                        Type.union(
                                                Type.FORECAST,
                                                ForecastTypes.TOTAL,
                                                Type.SERIES,
                                                Type.listOf(Type.NUMBER)),
                                        "a forecast of one variable, or some values"),
                                Parameter.required("p", Type.NUMBER, "the probability of lying below it")
                                        .within(Range.strictlyBetween(0, 1)))
                        .checks(Operands::requireOneVariableEach)
                        .example("series worst_case = quantile(f, 0.01)")
                        .returnsFor(arguments -> switch (arguments
                                .getOrDefault("x", Type.FORECAST)
                                .kind()) {
                            case FORECAST -> Type.SERIES;
                            case UNKNOWN -> Type.UNKNOWN;
                            default -> Type.NUMBER;
                        })
                        .outlinedBy(call -> seriesOf(call, "x"))
                        .runs(ForecastQuestions::quantile),
                Builtin.function("probability", "The probability of an event at each time of a forecast.")
                        .takes(Parameter.required(
                                "event",
                                Type.EVENT,
                                "such as `f < 150` or `f > g`; chains, `and`, `or` and `not` work too"))
                        .example("series in_range = probability(400 < f < 500)")
                        .returnsFor(arguments -> arguments
                                .getOrDefault("event", Type.EVENT)
                                .field(Syntax.ONCE)
                                .orElse(Type.SERIES))
                        .outlinedBy(call -> seriesOf(call, "event"))
                        .runs(call -> call.as("event", Event.class).probabilities()),
                overStretch(
                                "total",
                                "The distribution of the sum over a stretch, from simulated paths.",
                                ForecastTypes.TOTAL)
                        .example(
                                "let summer = total(f, from: \"1961-06\", to: \"1961-08\")\nlet short = probability(summer < quantile(summer, 0.1))")
                        .runs(call -> summedUp(call, Total::of)),
                overStretch(
                                "peak",
                                "The distribution of the highest value in a stretch, and of its time, from simulated paths.",
                                ForecastTypes.PEAK)
                        .example(
                                "let highest = peak(f)\nexpect highest.time.median == \"1961-07\" and probability(highest > 600) > 0.5")
                        .runs(call -> summedUp(call, (forecast, stretch) -> Peak.of(forecast, stretch, 1))),
                overStretch(
                                "trough",
                                "The distribution of the lowest value in a stretch, and of its time, from simulated paths.",
                                ForecastTypes.PEAK)
                        .example("let lowest = trough(f)\nexpect probability(lowest < 300) < 0.5")
                        .runs(call -> summedUp(call, (forecast, stretch) -> Peak.of(forecast, stretch, -1))),
                Builtin.function(
                                "first_passage",
                                "When an event first comes to pass, from simulated paths: the risk of ever falling below a limit, and how soon.")
                        .takes(Parameter.required("event", Type.EVENT, "such as `f < 150`"))
                        .example(
                                "let busy = first_passage(f > 600)\nexpect busy.probability > 0.5 and busy.time.median == \"1961-07\"")
                        .returns(Type.result("first passage")
                                .withNumber("probability", "that it happens at all within the forecast")
                                .with("by", Type.SERIES, "that it has happened by each time")
                                .with("chance", Type.SERIES, "that it first happens at each time")
                                .with(
                                        "time",
                                        Type.RECORD.withEach(
                                                List.of("median", "lo80", "hi80", "lo95", "hi95"), Type.UNKNOWN),
                                        "its median and bands; missing where they lie beyond the forecast"))
                        .runs(call -> Passage.of(call.as("event", Event.class), Forecast.USUAL_LEVELS)));
    }

    /** Only a forecast gives a series; what is asked of a series is one number. */
    private static Optional<Outline> seriesOf(Call call, String name) {
        return call.outline(name)
                .filter(outline -> !outline.variables().isEmpty())
                .map(Outline::asSeries);
    }

    private static Builtin.Builder overStretch(String name, String help, Type result) {
        return Builtin.function(name, help + " Times before the forecast count with their observed values.")
                .takes(
                        Parameter.required("forecast", Type.FORECAST, "of one variable"),
                        Parameter.optional("from", Type.TIME, "the first time; by default the forecast's"),
                        Parameter.optional("to", Type.TIME, "the last time; by default the forecast's"),
                        Parameter.optional(
                                        "periods",
                                        Type.NUMBER,
                                        "instead of `to`: the stretch's length, such as a lead time")
                                .within(ForecastFunctions.HORIZON))
                .checks(
                        Rule.atMostOne("to", "periods"),
                        Operands::requireOneVariableEach,
                        call -> call.outline("forecast")
                                .ifPresent(outline ->
                                        outline.stretch(call.optional("from", call::time), end(call, outline.times()))))
                .returnsFor(
                        arguments -> ForecastTypes.bandedAs(arguments.getOrDefault("forecast", Type.UNKNOWN), result));
    }

    private static Total summedUp(Call call, BiFunction<Forecast, Stretch, Total> summary) {
        Forecast forecast = call.as("forecast", Forecast.class);
        return summary.apply(
                forecast, Stretch.of(forecast, call.optional("from", call::time), end(call, forecast.times())));
    }

    private static Optional<Period> end(Call call, Timeline times) {
        long first = call.optional("from", call::time)
                .map(times.calendar()::firstIndexFrom)
                .orElse(times.first());
        return call.optional("periods", name -> times.calendar().at(first + call.integer(name) - 1))
                .or(() -> call.optional("to", call::time));
    }

    private static Value quantile(Call call) {
        double p = call.number("p");
        if (call.value("x") instanceof Total total) {
            return Scalar.of(total.distribution().quantile(p));
        }
        if (call.value("x") instanceof Forecast forecast) {
            return forecast.single().series(Numbers.percent(p) + " quantile", marginal -> marginal.quantile(p));
        }
        return Scalar.of(Statistics.quantileOfSorted(Statistics.sorted(SummaryFunctions.values(call)), p));
    }
}
