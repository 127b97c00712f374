package org.auspex.runtime.library.methods;

import java.util.List;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.methods.walk.RandomWalk;

/** Benchmarks and regressions. */
public final class SimpleModels {
    private SimpleModels() {}

    public static List<Builtin> all() {
        return List.of(
                walk(RandomWalk.NAIVE, "Repeats the last value."),
                walk(RandomWalk.SEASONAL_NAIVE, "Repeats the last value of the same season."),
                walk(RandomWalk.DRIFT, "Continues the line through the first value and the last.", "drift"),
                RegressionEntry.regress());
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
