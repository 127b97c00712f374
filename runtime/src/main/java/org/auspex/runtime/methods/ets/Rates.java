package org.auspex.runtime.methods.ets;

import org.auspex.runtime.numerics.Statistics;

/**
 * The smoothing parameters; in options, NaN stands for one that is to be estimated.
 *
 * @param relative whether beta and gamma are in Holt's and Winters's form, as shares of alpha and of 1 - alpha
 */
public record Rates(double alpha, double beta, double gamma, double phi, boolean relative) {
    public static final Rates FREE = new Rates(Double.NaN, Double.NaN, Double.NaN, Double.NaN, false);

    boolean allFree() {
        return Statistics.present(new double[] {alpha, beta, gamma, phi}).length == 0;
    }
}
