package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.optimise.NonlinearLeastSquares;

/** A function of the position {@code t} with some parameters. */
public interface Curve {
    List<String> names();

    /** The value; fills in its derivatives with respect to the parameters. */
    double at(double[] parameters, double t, double[] gradient);

    /** The right side of the fitted equation. */
    String text(double[] parameters);

    default double[] gradient(double[] parameters, double t) {
        double[] gradient = new double[parameters.length];
        at(parameters, t, gradient);
        return gradient;
    }

    /** Non-linear least squares on the values themselves; {@code values[0]} is at position {@code first}. */
    default NonlinearLeastSquares.Solution fit(double[] values, int first, double[] start) {
        int[] rows = IntStream.range(0, values.length)
                .filter(i -> !Double.isNaN(values[i]))
                .toArray();
        return NonlinearLeastSquares.solve(
                (point, residuals, jacobian) ->
                        Arrays.setAll(residuals, i -> values[rows[i]] - at(point, first + rows[i], jacobian[i])),
                rows.length,
                start,
                1e-13,
                300);
    }
}
