package org.auspex.runtime.numerics.series;

import java.util.Arrays;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/**
 * Seasonal-trend decomposition by loess (Cleveland, Cleveland, McRae and Terpenning, 1990), and its extension to several
 * periods (Bandara, Hyndman and Bergmeir, 2021). The remainder is NaN where the series is.
 *
 * @param seasonals one component for each period
 */
public record Stl(double[] trend, double[][] seasonals, double[] remainder) {
    private static final int ROBUST_PASSES = 15;
    private static final int GAP_PASSES = 4;

    /** The seasonal window for the i-th shortest period, counted from 0. */
    public static int usualWindow(int i) {
        return 11 + 4 * i;
    }

    /** Needs two full cycles of each period. Gaps are bridged, then refilled from the decomposition a few times. */
    public static Stl of(double[] values, int[] periods, int[] windows, boolean robust) {
        boolean complete = Statistics.present(values).length == values.length;
        double[] filled = complete ? values : bridged(values, periods[periods.length - 1]);
        Stl result = ofComplete(filled, periods, windows, robust);
        for (int pass = 0; pass < GAP_PASSES && !complete; pass++) {
            for (int t = 0; t < values.length; t++) {
                filled[t] -= Double.isNaN(values[t]) ? result.remainder[t] : 0;
            }
            result = ofComplete(filled, periods, windows, robust);
        }
        for (int t = 0; t < values.length; t++) {
            result.remainder[t] = Double.isNaN(values[t]) ? Double.NaN : result.remainder[t];
        }
        return result;
    }

    /** Interpolates what is left once each season's mean is taken out. */
    private static double[] bridged(double[] values, int period) {
        double[] means = Interpolation.linear(Statistics.tabulate(
                period, season -> Statistics.mean(Statistics.present(cycle(values, season, period)))));
        double[] rest = Interpolation.linear(Statistics.tabulate(values.length, t -> values[t] - means[t % period]));
        return Statistics.tabulate(
                values.length, t -> Double.isNaN(values[t]) ? rest[t] + means[t % period] : values[t]);
    }

    private static Stl ofComplete(double[] values, int[] periods, int[] windows, boolean robust) {
        int n = values.length;
        double[] adjusted = values.clone();
        double[][] seasonals = new double[periods.length][n];
        double[] trend = new double[n];
        for (int round = 0; round < (periods.length > 1 ? 2 : 1); round++) {
            for (int i = 0; i < periods.length; i++) {
                for (int t = 0; t < n; t++) {
                    adjusted[t] += seasonals[i][t];
                }
                single(adjusted, periods[i], windows[i], robust, seasonals[i], trend);
                for (int t = 0; t < n; t++) {
                    adjusted[t] -= seasonals[i][t];
                }
            }
        }
        return new Stl(trend, seasonals, Statistics.tabulate(n, t -> adjusted[t] - trend[t]));
    }

    private static void single(
            double[] values, int period, int window, boolean robust, double[] seasonal, double[] trend) {
        int n = values.length;
        Loess trendSmoother = new Loess(odd((int) Math.ceil(1.5 * period / (1 - 1.5 / window))), 1);
        double[] even = Statistics.filled(n, 1);
        double[] weights = even;
        Arrays.fill(trend, 0);
        for (int pass = 0; pass < (robust ? ROBUST_PASSES + 1 : 2); pass++) {
            if (robust && pass > 0) {
                weights = bisquare(Statistics.tabulate(n, t -> Math.abs(values[t] - trend[t] - seasonal[t])));
            }
            double[] cycles = smoothCycles(
                    Statistics.tabulate(n, t -> values[t] - trend[t]), weights, period, new Loess(window, 0));
            double[] lowPass = new Loess(odd(period), 1)
                    .smooth(runningMean(runningMean(runningMean(cycles, period), period), 3), even);
            Arrays.setAll(seasonal, t -> cycles[t + period] - lowPass[t]);
            System.arraycopy(
                    trendSmoother.smooth(Statistics.tabulate(n, t -> values[t] - seasonal[t]), weights),
                    0,
                    trend,
                    0,
                    n);
        }
    }

    /** Smooths each season's own values, and extends them by one cycle at both ends. */
    private static double[] smoothCycles(double[] detrended, double[] weights, int period, Loess smoother) {
        double[] extended = new double[detrended.length + 2 * period];
        for (int season = 0; season < period; season++) {
            double[] own = cycle(detrended, season, period);
            double[] ownWeights = cycle(weights, season, period);
            double[] smooth = smoother.smooth(own, ownWeights);
            extended[season] = smoother.at(own, ownWeights, -1, smooth[0]);
            for (int k = 0; k < own.length; k++) {
                extended[season + (k + 1) * period] = smooth[k];
            }
            extended[season + (own.length + 1) * period] =
                    smoother.at(own, ownWeights, own.length, smooth[own.length - 1]);
        }
        return extended;
    }

    private static double[] cycle(double[] values, int season, int period) {
        return Statistics.tabulate((values.length - season + period - 1) / period, k -> values[season + k * period]);
    }

    private static double[] runningMean(double[] values, int length) {
        double[] means = new double[values.length - length + 1];
        double sum = 0;
        for (int t = 0; t < values.length; t++) {
            sum += values[t] - (t >= length ? values[t - length] : 0);
            if (t >= length - 1) {
                means[t - length + 1] = sum / length;
            }
        }
        return means;
    }

    private static double[] bisquare(double[] sizes) {
        double limit = 6 * Statistics.median(sizes);
        return Statistics.tabulate(sizes.length, t -> bisquare(sizes[t], limit));
    }

    private static double bisquare(double size, double limit) {
        if (size <= 0.001 * limit) {
            return 1;
        }
        return size > 0.999 * limit ? 0 : Math.pow(1 - Math.pow(size / limit, 2), 2);
    }

    private static int odd(int length) {
        return Math.max(3, length | 1);
    }

    /** 1 - Var(remainder) / Var(component + remainder), from 0 to 1 (Wang, Smith and Hyndman, 2006). */
    public double strength(double[] component) {
        double both = Statistics.centredSquares(
                Statistics.present(Statistics.tabulate(remainder.length, t -> component[t] + remainder[t])));
        double noise = Math.pow(1e-12 * Statistics.magnitude(trend), 2) * remainder.length;
        return both > noise ? Math.max(0, 1 - Statistics.centredSquares(Statistics.present(remainder)) / both) : 0;
    }
}
