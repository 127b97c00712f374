package org.auspex.runtime.library;

import java.util.List;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.regression.Regression;
import org.auspex.runtime.methods.walk.RandomWalk;

/** Benchmarks and regressions. */
final class SimpleModels {
    private SimpleModels() {}

    static List<Builtin> all() {
        return List.of(
                walk(RandomWalk.NAIVE, "Repeats the last value."),
                walk(RandomWalk.SEASONAL_NAIVE, "Repeats the last value of the same season."),
                walk(RandomWalk.DRIFT, "Continues the line through the first value and the last.", "drift"),
                Builtin.function(
                                "regress",
                                "Least squares on the complete rows. Coefficients are named after their terms: `.coef.x`, `.coef[\"lag(y)\"]`.")
                        .takes(
                                ModelTypes.Y,
                                Parameter.required(
                                        "regressors",
                                        Type.listOf(Type.SERIES),
                                        "the terms; lags of `y` are fed back when forecasting"),
                                Parameter.truth("intercept", true, "whether to add a constant"))
                        .example("model memory = regress(log(y), [t, lag(log(y), 12)])")
                        .returns(ModelTypes.REGRESSION)
                        .runs(call -> call.model(new Regression(
                                call.terms("regressors", call.truth("intercept")), call.truth("intercept")))));
    }

    private static Builtin walk(RandomWalk method, String help, String... coefficients) {
        return Builtin.function(method.title(), help)
                .takes(
                        method == RandomWalk.SEASONAL_NAIVE
                                ? new Parameter[] {ModelTypes.Y, ModelTypes.PERIOD}
                                : new Parameter[] {ModelTypes.Y})
                .example("model benchmark = " + method.title() + "(y)")
                .returns(ModelTypes.univariate(coefficients).withNumber("sigma", "standard deviation of one step"))
                .runs(call -> call.model(method));
    }
}
