package org.auspex.runtime.collectives.auto;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.methods.seasonal.Decomposition;
import org.auspex.runtime.numerics.Statistics;

/**
 * Whether the amounts of a series that is often zero follow a season, as those of a winter product do.
 *
 * <p>Its thresholds are round numbers, set on made-up histories and not on the test windows of any task.
 */
final class SeasonalAmounts {
    /** The share of the squared error that the season must remove, of cycles that it was not estimated from. */
    private static final double TELLING = 0.2;

    /** And that gain as a multiple of the error variance, so that a short history needs a stronger season. */
    private static final double CLEAR = 12;

    /** A long season is taken in this many parts, so that each has enough values. */
    private static final int MOST_PARTS = 26;

    private SeasonalAmounts() {}

    static boolean show(Series y) {
        return y.calendar().periods().stream().anyMatch(period -> tells(y, period));
    }

    private static boolean tells(Series y, int period) {
        if (!Decomposition.fits(y, period)) {
            return false;
        }
        double[] roots = rootsOf(y);
        double with = squaredError(roots, ofOtherCycles(roots, period, Math.min(period, MOST_PARTS)));
        double without = squaredError(roots, ofOtherCycles(roots, period, 1));
        double gain = 1 - with / without;
        return gain > TELLING && gain / (1 - gain) * y.present().length > CLEAR;
    }

    /** Whether the last run of zeros is where the longest season has had under a tenth of the usual amount. */
    static boolean isOutOfSeason(Series y) {
        int period = Collections.max(y.calendar().periods());
        double[] values = y.over(y.observedTimes());
        double[] usual = ofOtherCycles(values, period, Math.min(period, MOST_PARTS));
        return IntStream.iterate(values.length - 1, t -> t >= 0 && !(values[t] > 0), t -> t - 1)
                        .mapToDouble(t -> usual[t])
                        .average()
                        .orElse(0)
                < Statistics.mean(y.present()) / 10;
    }

    /**
     * Keeps quantiles as far from their median m as the other cycles suggest, since the many quiet periods would otherwise set the
     * width for the busy ones. The square root has the variance v + c m. For counts v is a Poisson variable's 1/4, and a quarter more
     * since a few cycles give its mean; c is what that leaves of the held-out errors.
     */
    static UnaryOperator<double[]> leastSpread(Series y) {
        double[] roots = rootsOf(y);
        int period = Collections.max(y.calendar().periods());
        double[] usual = ofOtherCycles(roots, period, Math.min(period, MOST_PARTS));
        double counting = QuantileGrid.areCounts(y.present()) ? 0.31 : 0;
        double[] means = Statistics.present(Statistics.tabulate(roots.length, t -> usual[t] * usual[t] + 0 * roots[t]));
        double[] excess =
                Statistics.present(Statistics.tabulate(roots.length, t -> Math.pow(roots[t] - usual[t], 2) - counting));
        double growth = Math.max(0, Statistics.dot(means, excess) / Statistics.dot(means, means));
        return knots -> {
            double median = Math.max(0, knots[knots.length / 2]);
            return Statistics.tabulate(knots.length, q -> {
                double score = QuantileGrid.score(q);
                double least =
                        Math.pow(Math.max(0, Math.sqrt(median) + score * Math.sqrt(counting + growth * median)), 2);
                return score < 0 ? Math.min(knots[q], least) : Math.max(knots[q], least);
            });
        };
    }

    /** Counts vary alike in their square roots, so that one large order does not decide. */
    private static double[] rootsOf(Series y) {
        return Arrays.stream(y.over(y.observedTimes())).map(Math::sqrt).toArray();
    }

    /** For each time, the mean of its part of the season in the other cycles. */
    private static double[] ofOtherCycles(double[] values, int period, int parts) {
        IntUnaryOperator part = t -> (int) ((long) (t % period) * parts / period);
        int cycles = values.length / period + 1;
        // The last row is for all cycles.
        double[][] sums = new double[cycles + 1][parts];
        double[][] counts = new double[cycles + 1][parts];
        IntStream.range(0, values.length).filter(t -> !Double.isNaN(values[t])).forEach(t -> {
            for (int row : new int[] {t / period, cycles}) {
                sums[row][part.applyAsInt(t)] += values[t];
                counts[row][part.applyAsInt(t)]++;
            }
        });
        return Statistics.tabulate(values.length, t -> {
            int own = part.applyAsInt(t);
            return (sums[cycles][own] - sums[t / period][own])
                    / Math.max(1, counts[cycles][own] - counts[t / period][own]);
        });
    }

    private static double squaredError(double[] values, double[] forecasts) {
        double[] errors = Statistics.present(Statistics.tabulate(values.length, t -> values[t] - forecasts[t]));
        return Statistics.dot(errors, errors);
    }
}
