package org.auspex.runtime.inference.likelihood;

import java.util.Arrays;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * A log-likelihood about a point, to second order.
 *
 * @param information minus the Hessian, or what stands in for it
 */
public record Quadratic(double value, double[] gradient, double[][] information) {

    public static Quadratic zero(int size) {
        return new Quadratic(0, new double[size], new double[size][size]);
    }

    public boolean isFinite() {
        return Double.isFinite(value + Statistics.sum(gradient))
                && Arrays.stream(information).allMatch(row -> Double.isFinite(Statistics.sum(row)));
    }

    public Quadratic plus(double factor, Quadratic other) {
        Quadratic sum = new Quadratic(value + factor * other.value, gradient.clone(), Rows.copy(information));
        Rows.add(sum.gradient, factor, other.gradient);
        for (int j = 0; j < gradient.length; j++) {
            Rows.add(sum.information[j], factor, other.information[j]);
        }
        return sum;
    }

    /** What a step is expected to gain. */
    public double gain(double[] step) {
        return Statistics.dot(gradient, step) - Statistics.dot(step, Matrices.times(information, step)) / 2;
    }

    /** The same parabola about the end of a step. */
    public Quadratic after(double[] step) {
        double[] slope = gradient.clone();
        Rows.add(slope, -1, Matrices.times(information, step));
        return new Quadratic(value + gain(step), slope, information);
    }

    /** In terms of the distances along some directions. */
    public Quadratic along(double[][] directions) {
        return new Quadratic(
                value,
                Matrices.times(directions, gradient),
                Matrices.timesTransposed(Matrices.timesTransposed(directions, information), directions));
    }
}
