package org.auspex.runtime.statespace.arma;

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

    /** The fast filter for complete columns, and the cheaper of two exact ones when the first column has gaps. */
    static Whitener of(ArmaProcess process, double[] differencing, double[][] columns) {
        double gaps = columns[0].length - Statistics.present(columns[0]).length;
        if (gaps == 0) {
            return new Chandrasekhar(process, differencing, columns);
        }
        DenseKalman dense = new DenseKalman(process, differencing, columns);
        // The work of one step, roughly; and the pulses must fit in memory.
        boolean few = gaps * (process.dimension() + gaps + 2 * columns.length) < dense.size() * (dense.size() + 4.0)
                && gaps * columns[0].length <= FewGaps.MOST_CELLS;
        return few && dense.isPinnedDown() ? new FewGaps(process, differencing, columns, dense) : dense;
    }
}
