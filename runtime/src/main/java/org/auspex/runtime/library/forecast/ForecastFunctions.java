package org.auspex.runtime.library.forecast;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.analysis.Aggregation;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.decision.Trials;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.evaluation.Judge;
import org.auspex.runtime.evaluation.backtest.Outturn;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.library.analysis.CleaningFunctions;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.model.Scenarios;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Bounded;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Prediction;
import org.auspex.runtime.model.Recent;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Refitted;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.computed.Pairing;

/** Making forecasts. */
public final class ForecastFunctions {
    public static final Range HORIZON = Range.whole(1, Prediction.LONGEST_HORIZON);

    public static final Parameter LEVELS = Parameter.optional(
                    "levels", Type.listOf(Type.NUMBER), "the bands, in percent")
            .orElse(ListValue.of(Forecast.USUAL_LEVELS.stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray()))
            .within(new Range(1, 100, true, false, false));

    private static final Type ADJUSTMENT = Type.result("adjustment");

    public static final Parameter ASSUME = Parameter.optional(
            "assume",
            Type.recordOf(Type.union(Type.NUMBER, Type.listOf(Type.NUMBER), Type.SERIES, Type.MODEL, ADJUSTMENT)),
            "future values of regressors, by name; also of a system's variables and params");

    public static final Parameter UNDER = Parameter.optional(
            "under", Type.PERTURBATION, "what is uncertain; by default, all that the model knows of");

    private static final Parameter MODEL = Parameter.required("model", Type.MODEL, "any model");

    private static final Parameter LOWER = Parameter.optional(
                    "lower", Type.NUMBER, "the least possible value; what would fall below is moved onto it")
            .within(Range.ANY);
    private static final Parameter UPPER = Parameter.optional("upper", Type.NUMBER, "the greatest possible value")
            .within(Range.ANY);

    private ForecastFunctions() {}

    public static List<Builtin> all() {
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
                                UNDER,
                                ASSUME,
                                LOWER,
                                UPPER,
                                Parameter.optional(
                                                "every",
                                                Type.NUMBER,
                                                "the spacing of the results, for differential equations with `state` lines; by default that of the data, or 1")
                                        .within(Range.between(1e-6, 1e6)),
                                Parameter.optional(
                                        "after",
                                        Type.choice(
                                                Builtin.word(
                                                        Prediction.After.LAST_VALUE, "the empty rows are the future"),
                                                Builtin.word(Prediction.After.LAST_ROW, "they are missing values")),
                                        "where to start if the last rows have no value; by default after them, if that can be done"),
                                Parameter.optional(
                                        "from",
                                        Type.TIME,
                                        "replays history from this time, by default to its end, and scores the result against it"),
                                Parameter.optional(
                                        Builtin.LIKE,
                                        Type.FORECAST,
                                        "another `predict`, whose random draws this takes, and each option and assumption that is not given again"))
                        .asksFor(Builtin.LIKE)
                        .checks(
                                Rule.atMostOne("horizon", "to"),
                                Rule.atMostOne("after", "from"),
                                Rule.atLeastOne(
                                        "give `horizon:` a number of steps, or `to:` the last time",
                                        "horizon",
                                        "to",
                                        "from"),
                                ForecastFunctions::bounds)
                        .example(
                                "forecast ahead = predict(m, horizon: 24, levels: [50, 90])\nforecast replay = predict(m, from: \"1960-01\")")
                        .returnsFor(ForecastTypes::predicted)
                        .narrowedBy(ForecastTypes::atLevels)
                        .runs(ForecastFunctions::predict),
                adjustment(
                        "during",
                        "An assumption for a part of the horizon. At other times a variable follows its equation, and a param or a regressor is as it would have been.",
                        false),
                adjustment(
                        "added", "An assumption that adds to a system's equation, to a param or to a regressor.", true),
                StoredEntry.entry(),
                Builtin.function(
                                "bounded",
                                "A model whose forecasts are kept within limits, also inside collectives and backtests.")
                        .takes(MODEL, LOWER, UPPER)
                        .example("model never_negative = bounded(drift(y), lower: 0)")
                        .checks(ForecastFunctions::bounds)
                        .returnsFor(arguments -> ModelTypes.wrapped(
                                arguments, Type.Mark.ENSEMBLE, Type.Mark.PERTURBABLE, Type.Mark.COLLECTIVE))
                        .runs(call ->
                                call.environment().model(new Bounded(call.as("model", Model.class), bounds(call)))),
                Builtin.function(
                                "refitted",
                                "A model with the estimates and the choices of an earlier time. Later values move only its states, so forecasts change less from run to run.")
                        .takes(
                                MODEL,
                                Parameter.optional("at", Type.TIME, "the last time to estimate from"),
                                Parameter.optional(
                                        "every",
                                        CleaningFunctions.COARSER,
                                        "instead of `at`: the time is the end of the last whole one of these"))
                        .checks(
                                Rule.atMostOne("at", "every"),
                                Rule.atLeastOne(
                                        "give `at:` a time, or `every:` a period such as `quarter`", "at", "every"))
                        .example("model steady = refitted(ets(y), at: \"1959-12\")")
                        .returnsFor(ModelTypes::likeInner)
                        .runs(ForecastFunctions::refitted),
                Builtin.function(
                                "recent",
                                "A model that sees only the latest periods of its data, at each origin of a backtest too.")
                        .takes(
                                MODEL,
                                Parameter.required("n", Type.NUMBER, "how many").within(Range.whole(1, 100_000_000)))
                        .example("model lately = recent(drift(y), 36)")
                        .returnsFor(ModelTypes::likeInner)
                        .runs(call -> call.environment()
                                .model(new Recent(call.as("model", Model.class), call.integer("n")))));
    }

    private static Value refitted(Call call) {
        Model model = call.as("model", Model.class);
        Timeline seen = model.times().between(model.times().first(), model.lastObserved());
        return call.environment()
                .model(new Refitted(
                        model,
                        call.has("at")
                                ? call.time("at")
                                : Aggregation.lastWhole(seen, call.word("every", Unit.class))));
    }

    private static Builtin adjustment(String name, String help, boolean adds) {
        return Builtin.function(name, help)
                .takes(
                        Parameter.required(
                                "value",
                                Type.union(Type.NUMBER, Type.listOf(Type.NUMBER), Type.SERIES),
                                "a list has an item for each step of the stretch"),
                        Parameter.optional("from", Type.TIME, "the first time; by default the forecast's"),
                        Parameter.optional("to", Type.TIME, "the last time; by default the forecast's"))
                .example(
                        "system s {\n  param a, b\n  y ~ a + b * lag(y)\n}\nforecast changed = predict(s, horizon: 6, assume: [y: "
                                + name + (adds ? "(10" : "(400") + ", to: \"1961-03\")])")
                .returns(ADJUSTMENT)
                .runs(call -> new Adjustment(
                        call.value("value") instanceof ListValue
                                ? new ListValue(call.list("value", Value.class))
                                : call.value("value"),
                        adds,
                        call.optional("from", call::time),
                        call.optional("to", call::time),
                        Optional.empty()));
    }

    private static Bounds bounds(Call call) {
        return new Bounds(
                call.optional("lower", call::number).orElse(Double.NEGATIVE_INFINITY),
                call.optional("upper", call::number).orElse(Double.POSITIVE_INFINITY));
    }

    public static List<Double> levels(Call call) {
        return call.numbers("levels").stream().distinct().toList();
    }

    private static Value predict(Call call) {
        Environment environment = call.environment();
        Model given = call.as("model", Model.class);
        Model model = call.has("every") ? respaced(given, call) : given;
        Scenarios.requireUsed(call, List.of(model));
        Request template = new Request(
                model.times(),
                Scenarios.scheme(call),
                Scenarios.of(call, model, Optional.empty()),
                Draws.of(environment.seed(), environment.panelSeed()),
                environment.workers(),
                false);
        Prediction prediction = call.has("from")
                ? Prediction.replay(model, call.time("from"), end(call, model), template)
                : Prediction.ahead(model, after(call, model), end(call, model), template);
        Provenance draws = Provenance.of(
                call.has(Builtin.LIKE) ? environment.identity(Builtin.LIKE) : environment.identity(),
                Set.of(environment.identity("model")));
        List<Series> variables = model.recipe().variables();
        environment.beginForecast(new Outline(prediction.request().times(), prediction.variables(), draws));
        Forecast forecast = paired(call, prediction, prediction.make(bounds(call)))
                .withLevels(levels(call))
                .assuming(() -> template.assumptions().inWords(model.times().calendar()))
                .drawnAs(draws)
                .withNotes(template.scheme().flatMap(scheme -> scheme.tooFewFor(levels(call))).stream()
                        .toList());
        Forecast judged = environment
                        .purpose()
                        .filter(purpose -> purpose != Trials.Purpose.CHOSEN)
                        .isPresent()
                ? forecast
                : forecast.withNotes(Judge.of(
                        forecast,
                        model,
                        prediction.request(),
                        bounds(call),
                        environment.purpose().isPresent()));
        return call.has("from") ? Outturn.of(judged, variables) : judged;
    }

    private static Forecast paired(Call call, Prediction prediction, Forecast made) {
        Recipe recipe = prediction.model().recipe();
        if (!recipe.isPretrained() || recipe.regressors().names().isEmpty()) {
            return made;
        }
        Environment environment = call.environment();
        return Pairing.of(
                made,
                prediction,
                environment.identity("model") + bounds(call) + (call.has("under") ? environment.identity("under") : ""),
                call.has(Builtin.LIKE) && environment.argument(Builtin.LIKE) instanceof Forecast base
                        ? Optional.of(base)
                        : Optional.empty());
    }

    /** An assumption may let a forecast start after the empty rows, but it must start where the one that it is like does. */
    private static Optional<Prediction.After> after(Call call, Model model) {
        boolean covered = !call.has("after")
                && call.has(Builtin.LIKE)
                && model.lastObserved() < model.times().last()
                && call.environment().argument(Builtin.LIKE) instanceof Forecast base
                && base.times().first() == model.lastObserved() + 1;
        return covered
                ? Optional.of(Prediction.After.LAST_VALUE)
                : call.optional("after", name -> call.word(name, Prediction.After.class));
    }

    private static Prediction.End end(Call call, Model model) {
        if (call.has("horizon")) {
            return origin -> origin + call.integer("horizon");
        }
        return origin ->
                call.has("to") ? model.times().calendar().lastIndexUpTo(call.time("to")) : model.lastObserved();
    }

    private static Model respaced(Model model, Call call) {
        Recipe free = model.recipe()
                .every(call.number("every"))
                .orElseThrow(() -> Problem.inSpec(
                                "`every:` is for differential equations with `state` lines, without regressors or differences")
                        .hint("other models step as their data do")
                        .about("every")
                        .failure());
        return call.environment().model(free).named(model.name());
    }
}
