package org.auspex.runtime.numerics;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, and expectations under it. */
public final class Gaussian {
    private static final double ROOT_TWO = Math.sqrt(2);

    /** A trapezoid rule on this grid is exact to rounding for smooth functions such as exp(2z). */
    private static final double GRID_STEP = 0.25;

    private static final int GRID_HALF = 32;
    private static final double[] WEIGHTS = weights();

    private Gaussian() {}

    public static double cdf(double z) {
        return 0.5 * Erf.erfc(-z / ROOT_TWO);
    }

    public static double quantile(double probability) {
        return ROOT_TWO * Erf.erfInv(2 * probability - 1);
    }

    /** The mean of max(0, z + Z). */
    public static double positivePart(double z) {
        return z * cdf(z) + Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }

    /** The mean and standard deviation of a distribution. */
    public record Moments(double mean, double sd) {}

    /** The moments of f(Z), by the trapezoid rule on [-8, 8]. */
    public static Moments moments(DoubleUnaryOperator f) {
        double[] values = Statistics.tabulate(WEIGHTS.length, i -> f.applyAsDouble((i - GRID_HALF) * GRID_STEP));
        double centre = values[GRID_HALF];
        double shift = 0;
        for (int i = 0; i < values.length; i++) {
            shift += WEIGHTS[i] * (values[i] - centre);
        }
        double variance = 0;
        for (int i = 0; i < values.length; i++) {
            double deviation = values[i] - centre - shift;
            variance += WEIGHTS[i] * deviation * deviation;
        }
        return new Moments(centre + shift, Math.sqrt(variance));
    }

    private static double[] weights() {
        double[] density =
                Statistics.tabulate(2 * GRID_HALF + 1, i -> Math.exp(-0.5 * Math.pow((i - GRID_HALF) * GRID_STEP, 2)));
        double total = Statistics.sum(density);
        return Statistics.tabulate(density.length, i -> density[i] / total);
    }
}
