package org.auspex.runtime.numerics;

/** Summaries that a few wild values do not move. The values must all be present. */
public final class Robust {
    private static final int MOST_ITERATIONS = 500;

    private Robust() {}

    /** The median of the absolute deviations from a centre. */
    public static double mad(double[] values, double centre) {
        return Statistics.median(Statistics.tabulate(values.length, i -> Math.abs(values[i] - centre)));
    }

    /** A standard deviation from the MAD; from the mean absolute deviation when over half the values are equal. */
    public static double scale(double[] values) {
        double centre = Statistics.median(values);
        double mad = mad(values, centre);
        return mad > 0
                ? mad / Gaussian.quantile(0.75)
                : Math.sqrt(Math.PI / 2)
                        * Statistics.mean(Statistics.tabulate(values.length, i -> Math.abs(values[i] - centre)));
    }

    /** Tukey's biweight: the mean with weights (1 - u²)², u = (x - b) / (c MAD), iterated with the MAD taken around b. */
    public static double biweight(double[] values, double c) {
        double centre = Statistics.median(values);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double reach = c * mad(values, centre);
            double total = 0;
            double pull = 0;
            for (double value : values) {
                double u = (value - centre) / reach;
                double weight = Math.abs(u) < 1 ? (1 - u * u) * (1 - u * u) : 0;
                total += weight;
                pull += weight * (value - centre);
            }
            if (!(Math.abs(pull / total) > 1e-14 * reach)) {
                break;
            }
            centre += pull / total;
        }
        return centre;
    }
}
