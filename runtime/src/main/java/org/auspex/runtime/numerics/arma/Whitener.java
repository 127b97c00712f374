package org.auspex.runtime.numerics.arma;

import org.auspex.runtime.numerics.Statistics;

/**
 * Turns series that follow an ARIMA process into uncorrelated innovations. It is made for some columns, and run again
 * for each trial point of the process.
 */
public interface Whitener {
    /** The number of innovations: the observed values, less those that differencing uses up. */
    int count();

    /**
     * Sets each column's innovations, standardised to the variance of the process's shocks.
     *
     * @return the logarithm of the determinant of the covariance matrix; NaN if the filter broke down
     */
    double whiten(double[][] innovations);

    /** Filters the first column, and forecasts it. */
    Extrapolation extrapolate(int steps);

    /**
     * What the filter expects of a series.
     *
     * @param errors of the one-step forecasts, for each time of the series; NaN where there is none
     * @param variances of the forecasts, for shocks of variance 1
     */
    record Extrapolation(double[] errors, double[] forecasts, double[] variances) {}

    /** The fast filter for complete columns, and the dense one when the first column has gaps. */
    static Whitener of(ArmaProcess process, double[] differencing, double[][] columns) {
        boolean complete = Statistics.present(columns[0]).length == columns[0].length;
        return complete
                ? new Chandrasekhar(process, differencing, columns)
                : new DenseKalman(process, differencing, columns);
    }
}
