package org.auspex.runtime.numerics.series;

import java.util.function.IntToDoubleFunction;
import org.auspex.runtime.numerics.Statistics;

/** Sample autocorrelations, and tests built on them. A pair with a missing value is left out. */
public final class Autocorrelation {
    private Autocorrelation() {}

    /** Lags 0 to {@code lags} of the usual estimator: products around the overall mean, over the sum of squares. */
    public static double[] of(double[] values, int lags) {
        double[] covariances = Statistics.tabulate(lags + 1, crossCovariance(values, values));
        return Statistics.tabulate(lags + 1, lag -> covariances[lag] / covariances[0]);
    }

    /** For a lag k of either sign, the covariance of x[t + k] and y[t], with divisor (pairs + |k|) as in R. */
    public static IntToDoubleFunction crossCovariance(double[] x, double[] y) {
        double meanX = Statistics.mean(Statistics.present(x));
        double meanY = Statistics.mean(Statistics.present(y));
        return lag -> {
            double sum = 0;
            int pairs = 0;
            for (int t = Math.max(0, -lag); t < y.length && t + lag < x.length; t++) {
                double product = (x[t + lag] - meanX) * (y[t] - meanY);
                if (!Double.isNaN(product)) {
                    sum += product;
                    pairs++;
                }
            }
            return pairs == 0 ? Double.NaN : sum / (pairs + Math.abs(lag));
        };
    }

    /** Ljung and Box (1978): n (n + 2) times the sum of r[k]² / (n - k), from lag 1 on. */
    public static double ljungBox(double[] correlations, int count) {
        double sum = 0;
        for (int lag = 1; lag < correlations.length; lag++) {
            sum += correlations[lag] * correlations[lag] / (count - lag);
        }
        return count * (count + 2.0) * sum;
    }

    /**
     * The statistic of Kwiatkowski, Phillips, Schmidt and Shin (1992) for stationarity around a level, with a Bartlett
     * window of 3 sqrt(n) / 13 lags. It is NaN for a constant.
     */
    public static double kpss(double[] complete) {
        return kpss(complete, (int) (3 * Math.sqrt(complete.length) / 13));
    }

    /** The same with a window of this many lags. */
    public static double kpss(double[] complete, int lags) {
        int n = complete.length;
        IntToDoubleFunction covariance = crossCovariance(complete, complete);
        double longRun = covariance.applyAsDouble(0);
        for (int lag = 1; lag <= lags; lag++) {
            longRun += 2 * (1 - lag / (lags + 1.0)) * covariance.applyAsDouble(lag);
        }
        double mean = Statistics.mean(complete);
        double partial = 0;
        double squares = 0;
        for (double value : complete) {
            partial += value - mean;
            squares += partial * partial;
        }
        return squares / ((double) n * n * longRun);
    }
}
