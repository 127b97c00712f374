package org.auspex.runtime.library.methods;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.ets.Ets;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.ets.Rates;
import org.auspex.runtime.methods.intermittent.Intermittent;
import org.auspex.runtime.methods.regression.WithRegressors;
import org.auspex.runtime.methods.smoothing.Brown;
import org.auspex.runtime.methods.smoothing.ComplexSmoothing;
import org.auspex.runtime.methods.smoothing.Theta;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.Model;

/** Exponential smoothing in its several families. */
public final class SmoothingModels {
    private static final Range RATE = Range.between(0, 1);
    private static final Builtin NONE = Builtin.word(Form.Component.NONE, "left out");
    private static final Builtin ADDITIVE = Builtin.word(Form.Component.ADDITIVE, "added");
    private static final Builtin MULTIPLICATIVE =
            Builtin.word(Form.Component.MULTIPLICATIVE, "in proportion to the level; needs positive values");
    private static final Parameter ALPHA = rate("alpha", "how fast the level adapts");
    private static final Parameter TESTED_SEASON = Parameter.optional(
            "season",
            Type.choice(NONE, ADDITIVE, MULTIPLICATIVE),
            "fixed seasonal indices; by default multiplicative where possible, if the data test as seasonal");

    private static final Type SMOOTHED = ModelTypes.univariateOpen()
            .withNumber("sigma", "standard deviation of the one-step errors")
            .with("indices", Type.SERIES, "of a seasonal model: each season's index, at its time in the coming cycle");

    private static final Type STATE_SPACE = ModelTypes.withLikelihood(SMOOTHED)
            .withNumber("level", "the last level")
            .withNumber("slope", "the last slope, if it has a trend");

    private SmoothingModels() {}

    public static List<Builtin> all() {
        return List.of(
                Builtin.function(
                                "ets",
                                "Exponential smoothing with an error, a trend and a season. What is not given is chosen by AICc.")
                        .takes(
                                ModelTypes.Y,
                                ModelTypes.REGRESSORS,
                                Parameter.optional("error", Type.choice(ADDITIVE, MULTIPLICATIVE), "how errors enter"),
                                Parameter.optional(
                                        "trend",
                                        Type.choice(NONE, ADDITIVE, MULTIPLICATIVE),
                                        "how the slope enters; multiplicative only when asked for"),
                                Parameter.optional(
                                        "season", Type.choice(NONE, ADDITIVE, MULTIPLICATIVE), "how the season enters"),
                                Parameter.optional("damped", Type.TRUTH, "whether the slope fades"),
                                ALPHA,
                                rate("beta", "how fast the slope adapts; at most alpha"),
                                rate("gamma", "how fast the season adapts; at most 1 - alpha"),
                                Parameter.optional("phi", Type.NUMBER, "the share of the slope that is kept each step")
                                        .within(new Range(0, 1, false, true, false)),
                                ModelTypes.PERIOD)
                        .example("model smooth = ets(y, trend: additive, damped: true)")
                        .returnsFor(arguments -> testedWithRegressors(STATE_SPACE, arguments))
                        .checks(SmoothingModels::ets)
                        .runs(call -> withRegressors(call, ets(call))),
                Builtin.function(
                                "holt_winters",
                                "Level, slope and seasonal indices that all adapt: Theil and Wage's additive model, or Winters's multiplicative one.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.optional(
                                        "season", Type.choice(ADDITIVE, MULTIPLICATIVE), "chosen by AICc unless given"),
                                ALPHA,
                                rate("beta", "the weight of the latest change of level in the slope"),
                                rate("gamma", "the weight of the latest value in its season's index"),
                                ModelTypes.PERIOD)
                        .example("model winters = holt_winters(y, season: multiplicative)")
                        .returns(ModelTypes.untested(STATE_SPACE))
                        .runs(call -> call.model(Ets.holtWinters(component(call, "season"), rates(call, true)))),
                Builtin.function(
                                "brown", "A level, line or parabola fitted by least squares that discounts old values.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.optional(
                                                "degree",
                                                Type.NUMBER,
                                                "of the polynomial; chosen by one-step errors unless given")
                                        .within(Range.whole(0, 2)),
                                Parameter.optional(
                                                "alpha",
                                                Type.NUMBER,
                                                "a value j steps old has weight (1 - alpha)^j; estimated unless given")
                                        .within(Range.between(0.001, 0.999)))
                        .example("model local_line = brown(y, degree: 1, alpha: 0.1)")
                        .returns(ModelTypes.untested(SMOOTHED))
                        .runs(call -> call.model(new Brown(
                                call.optional("degree", call::integer), call.optional("alpha", call::number)))),
                Builtin.function("theta", "The Theta method: exponential smoothing drawn towards the long-run line.")
                        .takes(
                                ModelTypes.Y,
                                ModelTypes.REGRESSORS,
                                Parameter.choice(
                                        "variant",
                                        "which",
                                        Builtin.word(
                                                Theta.Variant.CLASSIC,
                                                "half the slope of the line through all the data"),
                                        Builtin.word(
                                                Theta.Variant.DYNAMIC,
                                                "an estimated share of a line that is updated at every step")),
                                TESTED_SEASON,
                                ModelTypes.PERIOD)
                        .example("model lines = theta(y, variant: dynamic)")
                        .returnsFor(arguments -> testedWithRegressors(SMOOTHED, arguments))
                        .runs(call -> withRegressors(
                                call, new Theta(call.word("variant", Theta.Variant.class), component(call, "season")))),
                Builtin.function(
                                "ces",
                                "Complex exponential smoothing, which covers level and trending series with one form.")
                        .takes(ModelTypes.Y, TESTED_SEASON, ModelTypes.PERIOD)
                        .example("model complex = ces(y)")
                        .returns(ModelTypes.untested(SMOOTHED))
                        .runs(call -> call.model(new ComplexSmoothing(component(call, "season")))),
                intermittent(
                                "croston",
                                "Demand that is often zero: smooths the sizes and the intervals between them.",
                                "the intervals")
                        .takes(Parameter.truth("debiased", false, "apply Syntetos and Boylan's correction"))
                        .runs(call -> call.model(new Intermittent(
                                true, call.number("alpha"), call.number("beta"), call.truth("debiased")))),
                intermittent(
                                "tsb",
                                "Demand that is often zero and may die out: smooths the sizes and the probability of a demand.",
                                "the probability")
                        .runs(call ->
                                call.model(new Intermittent(false, call.number("alpha"), call.number("beta"), false))));
    }

    private static Ets ets(Call call) {
        return new Ets(
                "ets",
                component(call, "error"),
                component(call, "trend"),
                call.optional("damped", call::truth),
                component(call, "season"),
                rates(call, false));
    }

    /** Only the regressors' coefficients have standard errors. The help, which gives no arguments, shows all. */
    private static Type testedWithRegressors(Type model, Map<String, Type> arguments) {
        return arguments.isEmpty() || arguments.containsKey("regressors") ? model : ModelTypes.untested(model);
    }

    private static Model withRegressors(Call call, Method method) {
        return call.model(WithRegressors.of(method, call.terms("regressors", true)));
    }

    private static Builtin.Builder intermittent(String name, String help, String second) {
        return Builtin.function(name, help + " The classical forecast is `.mean`; the median is often zero.")
                .takes(
                        ModelTypes.Y,
                        Parameter.number("alpha", 0.1, RATE, "the smoothing of the sizes"),
                        Parameter.number("beta", 0.1, RATE, "the smoothing of " + second))
                .example("model spare_parts = " + name + "(y)")
                .returns(ModelTypes.untested(ModelTypes.univariate("probability", "size")));
    }

    private static Parameter rate(String name, String help) {
        return Parameter.optional(name, Type.NUMBER, help + "; estimated unless given")
                .within(RATE);
    }

    private static Optional<Form.Component> component(Call call, String name) {
        return call.optional(name, given -> call.word(given, Form.Component.class));
    }

    private static Rates rates(Call call, boolean relative) {
        ToDoubleFunction<String> given =
                name -> call.optional(name, call::number).orElse(Double.NaN);
        return new Rates(
                given.applyAsDouble("alpha"),
                given.applyAsDouble("beta"),
                given.applyAsDouble("gamma"),
                given.applyAsDouble("phi"),
                relative);
    }
}
