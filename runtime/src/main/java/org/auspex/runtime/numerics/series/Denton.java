package org.auspex.runtime.numerics.series;

/**
 * The smoothest values that have given means over consecutive blocks: they minimise the sum of squared first differences (Boot,
 * Feibes and Lisman, 1967; Denton's method without an indicator).
 *
 * <p>At the minimum the differences change by a constant within a block, from the difference s[j] across its start to s[j + 1]
 * across its end. A block of n then begins at mean - a s[j] - b s[j + 1] and ends at mean + b s[j] + a s[j + 1], with
 * a = (n - 1)(2n - 1) / 6n and b = (n² - 1) / 6n. That blocks join up is a tridiagonal system in s, which is 0 at both ends.
 */
public final class Denton {
    private Denton() {}

    /** The values of each block, which has at least one. A mean of NaN gives NaN, and parts the blocks on its two sides. */
    public static double[][] smooth(double[] means, int[] lengths) {
        int blocks = means.length;
        double[] ratio = new double[blocks + 1];
        double[] s = new double[blocks + 1];
        for (int j = 1; j < blocks; j++) {
            double rise = means[j] - means[j - 1];
            if (!Double.isNaN(rise)) {
                double pivot = 1 + a(lengths[j - 1]) + a(lengths[j]) - b(lengths[j - 1]) * ratio[j - 1];
                ratio[j] = b(lengths[j]) / pivot;
                s[j] = (rise - b(lengths[j - 1]) * s[j - 1]) / pivot;
            }
        }
        double[][] values = new double[blocks][];
        for (int j = blocks - 1; j >= 0; j--) {
            s[j] -= ratio[j] * s[j + 1];
            int n = lengths[j];
            double first = means[j] - a(n) * s[j] - b(n) * s[j + 1];
            values[j] = new double[n];
            for (int k = 0; k < n; k++) {
                values[j][k] = first + k * s[j] + (s[j + 1] - s[j]) * k * (k + 1.0) / (2.0 * n);
            }
        }
        return values;
    }

    private static double a(double n) {
        return (n - 1) * (2 * n - 1) / (6 * n);
    }

    private static double b(double n) {
        return (n * n - 1) / (6 * n);
    }
}
