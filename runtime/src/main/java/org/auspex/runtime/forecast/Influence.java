package org.auspex.runtime.forecast;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.auspex.runtime.numerics.Statistics;

/**
 * How a system's forecast depends on its params.
 *
 * @param centre their values, perhaps followed by those of other estimates
 * @param draws the same for each member
 * @param control for other such values, the paths by variable and lead
 */
public record Influence(
        List<String> params,
        double[] centre,
        Supplier<IntFunction<double[]>> draws,
        List<String> variables,
        Function<double[], double[][]> control) {
    /** The control is solved this exactly, so that its differences keep six digits. */
    public static final double TOLERANCE = 1e-12;

    private static final double NUDGE = 1e-5;

    /** Of a variable's control at each lead, by central differences. */
    public double[] derivative(String variable, int param) {
        double nudge = NUDGE * (centre[param] == 0 ? 1 : Math.abs(centre[param]));
        double[] up = moved(variable, param, nudge);
        double[] down = moved(variable, param, -nudge);
        return Statistics.tabulate(up.length, lead -> (up[lead] - down[lead]) / (2 * nudge));
    }

    private double[] moved(String variable, int param, double change) {
        double[] point = centre.clone();
        point[param] += change;
        return control.apply(point)[variables.indexOf(variable)];
    }
}
