package org.auspex.runtime.library;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Bounded;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Prediction;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.model.forecast.Event;
import org.auspex.runtime.model.forecast.Forecast;
import org.auspex.runtime.model.forecast.Total;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.AnySpacing;

/** Making forecasts, and asking questions of them. */
final class ForecastFunctions {
    static final Range HORIZON = Range.whole(1, Prediction.LONGEST_HORIZON);

    static final Parameter LEVELS = Parameter.optional("levels", Type.listOf(Type.NUMBER), "the bands, in percent")
            .orElse(ListValue.of(Forecast.USUAL_LEVELS.stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray()))
            .within(new Range(1, 100, true, false, false));

    static final Parameter ASSUME = Parameter.optional(
            "assume",
            Type.recordOf(Type.union(Type.NUMBER, Type.listOf(Type.NUMBER), Type.SERIES, Type.MODEL)),
            "future values of regressors, by name");

    private static final Parameter LOWER = Parameter.optional(
                    "lower", Type.NUMBER, "the least possible value; what would fall below is moved onto it")
            .within(Range.ANY);
    private static final Parameter UPPER = Parameter.optional("upper", Type.NUMBER, "the greatest possible value")
            .within(Range.ANY);

    private ForecastFunctions() {}

    static List<Builtin> all() {
        return List.of(
                Builtin.function(
                                "predict",
                                "Forecasts as distributions. With several variables, pick one first: `f.Y.mean`.")
                        .is(Builtin.Trait.RANDOM)
                        .takes(
                                Parameter.required("model", Type.MODEL, "any model, system or collective"),
                                Parameter.optional("horizon", Type.NUMBER, "the number of steps; give this or `to`")
                                        .within(HORIZON),
                                Parameter.optional("to", Type.TIME, "the last time"),
                                LEVELS,
                                Parameter.optional(
                                        "under",
                                        Type.PERTURBATION,
                                        "what is uncertain; by default, all that the model knows of"),
                                ASSUME,
                                LOWER,
                                UPPER,
                                Parameter.optional(
                                                "every",
                                                Type.NUMBER,
                                                "the spacing of the results, for a system without data; 1 by default")
                                        .within(Range.between(1e-6, 1e6)),
                                Parameter.optional(
                                        "after",
                                        Type.choice(
                                                Builtin.word(
                                                        Prediction.After.LAST_VALUE, "the empty rows are the future"),
                                                Builtin.word(Prediction.After.LAST_ROW, "they are missing values")),
                                        "where to start if the last rows have no value; by default after them, if that can be done"))
                        .example("forecast ahead = predict(m, horizon: 24, levels: [50, 90])")
                        .returnsFor(arguments -> ModelTypes.forecastOf(arguments.getOrDefault("model", Type.MODEL)))
                        .runs(ForecastFunctions::predict),
                Builtin.function(
                                "quantile",
                                "A quantile of a forecast at each time, or of the values of a series or list.")
                        .takes(
                                Parameter.required(
                                        "x",
                                        Type.union(
                                                Type.FORECAST, ModelTypes.TOTAL, Type.SERIES, Type.listOf(Type.NUMBER)),
                                        "a forecast of one variable, or some values"),
                                Parameter.required("p", Type.NUMBER, "the probability of lying below it")
                                        .within(Range.strictlyBetween(0, 1)))
                        .example("series worst_case = quantile(f, 0.01)")
                        .returnsFor(arguments -> switch (arguments
                                .getOrDefault("x", Type.FORECAST)
                                .kind()) {
                            case FORECAST -> Type.SERIES;
                            case UNKNOWN -> Type.UNKNOWN;
                            default -> Type.NUMBER;
                        })
                        .runs(ForecastFunctions::quantile),
                Builtin.function("probability", "The probability of an event at each time of a forecast.")
                        .takes(Parameter.required(
                                "event", Type.EVENT, "such as `f < 150`; chains, `and`, `or` and `not` work too"))
                        .example("series in_range = probability(400 < f < 500)")
                        .returnsFor(arguments -> arguments
                                .getOrDefault("event", Type.EVENT)
                                .field(Syntax.ONCE)
                                .orElse(Type.SERIES))
                        .runs(call -> call.as("event", Event.class).probabilities()),
                Builtin.function(
                                "total",
                                "The distribution of the sum over a stretch, from simulated paths. Times before the forecast count with their observed values.")
                        .takes(
                                Parameter.required("forecast", Type.FORECAST, "of one variable"),
                                Parameter.optional("from", Type.TIME, "the first time; by default the forecast's"),
                                Parameter.optional("to", Type.TIME, "the last time; by default the forecast's"))
                        .example(
                                "let summer = total(f, from: \"1961-06\", to: \"1961-08\")\nlet short = probability(summer < quantile(summer, 0.1))")
                        .returns(ModelTypes.TOTAL)
                        .runs(call -> Total.of(
                                call.as("forecast", Forecast.class),
                                call.optional("from", call::time),
                                call.optional("to", call::time))),
                Builtin.function(
                                "bounded",
                                "A model whose forecasts are kept within limits, also inside collectives and backtests.")
                        .takes(Parameter.required("model", Type.MODEL, "any model"), LOWER, UPPER)
                        .example("model never_negative = bounded(drift(y), lower: 0)")
                        .returnsFor(arguments -> arguments.getOrDefault("model", Type.MODEL))
                        .runs(call ->
                                call.environment().model(new Bounded(call.as("model", Model.class), bounds(call)))));
    }

    private static Bounds bounds(Call call) {
        return new Bounds(
                call.optional("lower", call::number).orElse(Double.NEGATIVE_INFINITY),
                call.optional("upper", call::number).orElse(Double.POSITIVE_INFINITY));
    }

    static List<Double> levels(Call call) {
        return call.numbers("levels").stream().distinct().toList();
    }

    private static Value predict(Call call) {
        if (call.has("horizon") == call.has("to")) {
            throw Problem.inSpec(
                            call.has("to")
                                    ? "`predict` takes `horizon:` or `to:`, not both"
                                    : "`predict` needs to know how far to go")
                    .hint("give `horizon:` a number of steps, or `to:` the last time")
                    .failure();
        }
        Model given = call.as("model", Model.class);
        Model model = call.has("every") ? respaced(given, call) : given;
        Request template = new Request(
                model.times(),
                call.optional("under", name -> call.as(name, Scheme.class)),
                call.has("assume")
                        ? Assumptions.of(
                                call.value("assume").fields(),
                                call.environment().hasKeys("assume"))
                        : Assumptions.NONE,
                call.environment().seed(),
                call.environment().workers(),
                false);
        Prediction.End end = origin -> call.has("to")
                ? model.times().calendar().lastIndexUpTo(call.time("to"))
                : origin + call.integer("horizon");
        Optional<Prediction.After> after = call.optional("after", name -> call.word(name, Prediction.After.class));
        return bounds(call).apply(Prediction.make(model, after, end, template)).withLevels(levels(call));
    }

    private static Model respaced(Model model, Call call) {
        AnySpacing free = model.recipe()
                .ability(AnySpacing.class)
                .orElseThrow(() -> Problem.inSpec(
                                "`every:` is for differential equations with `state` lines and without lags")
                        .hint("other models step as their data do")
                        .about("every")
                        .failure());
        return call.environment().model(free.every(call.number("every"))).named(model.name());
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
