package org.auspex.runtime.numerics.series;

import org.auspex.runtime.numerics.Statistics;

/**
 * The autoregression that has given autocorrelations.
 *
 * @param coefficients from lag 1
 * @param variance of its errors, as a share of the series' own
 */
public record YuleWalker(double[] coefficients, double variance) {
    public static final YuleWalker WHITE_NOISE = new YuleWalker(new double[0], 1);

    public int order() {
        return coefficients.length;
    }

    /** The next order, by the recursion of Durbin and Levinson. The correlations start at lag 0. */
    public YuleWalker longer(double[] correlations) {
        int k = order();
        double unexplained = correlations[k + 1];
        for (int j = 0; j < k; j++) {
            unexplained -= coefficients[j] * correlations[k - j];
        }
        double partial = unexplained / variance;
        return new YuleWalker(
                Statistics.tabulate(k + 1, j -> j == k ? partial : coefficients[j] - partial * coefficients[k - 1 - j]),
                variance * (1 - partial * partial));
    }

    /** The spectral density over the series' variance, at a frequency in cycles a step. */
    public double density(double frequency) {
        double real = 1;
        double imaginary = 0;
        for (int lag = 1; lag <= order(); lag++) {
            real -= coefficients[lag - 1] * Math.cos(2 * Math.PI * frequency * lag);
            imaginary += coefficients[lag - 1] * Math.sin(2 * Math.PI * frequency * lag);
        }
        return variance / (real * real + imaginary * imaginary);
    }
}
