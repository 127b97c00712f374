package org.auspex.runtime.numerics;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Summaries of plain arrays. Each is NaN when there are too few values for it. */
public final class Statistics {
    private Statistics() {}

    /** The values that are not NaN. */
    public static double[] present(double[] values) {
        double[] kept = new double[values.length];
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                kept[count++] = value;
            }
        }
        return count == kept.length ? kept : Arrays.copyOf(kept, count);
    }

    public static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    public static double[] tabulate(int length, IntToDoubleFunction function) {
        double[] values = new double[length];
        Arrays.setAll(values, function);
        return values;
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** Summed around the first value, so that the mean of a constant is that constant exactly. */
    public static double mean(double[] values) {
        if (values.length == 0) {
            return Double.NaN;
        }
        double anchor = Double.isFinite(values[0]) ? values[0] : 0;
        double sum = 0;
        for (double value : values) {
            sum += value - anchor;
        }
        return anchor + sum / values.length;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** The sum of squares around the mean. */
    public static double centredSquares(double[] values) {
        double mean = mean(values);
        double sum = 0;
        for (double value : values) {
            sum += (value - mean) * (value - mean);
        }
        return sum;
    }

    /** With divisor n - 1. */
    public static double sd(double[] values) {
        return values.length < 2 ? Double.NaN : Math.sqrt(centredSquares(values) / (values.length - 1));
    }

    /** The position of the first least value, ignoring NaN; 0 if there is none. */
    public static int leastIndex(double[] values) {
        int least = 0;
        for (int i = 1; i < values.length; i++) {
            least = values[i] < values[least] || (Double.isNaN(values[least]) && !Double.isNaN(values[i])) ? i : least;
        }
        return least;
    }

    /** Less their mean, and scaled to length 1; zeros for a constant. */
    public static double[] centredUnit(double[] values) {
        double mean = mean(values);
        double length = Math.sqrt(centredSquares(values));
        return tabulate(values.length, i -> length > 0 ? (values[i] - mean) / length : 0);
    }

    /** Pearson's correlation, over the pairs in which both are present. */
    public static double correlation(double[] x, double[] y) {
        double[] a = present(tabulate(x.length, i -> x[i] + 0 * y[i]));
        double[] b = present(tabulate(x.length, i -> y[i] + 0 * x[i]));
        return centredSquares(a) > 0 && centredSquares(b) > 0
                ? Math.max(-1, Math.min(1, dot(centredUnit(a), centredUnit(b))))
                : Double.NaN;
    }

    /** The least-squares slope of evenly spaced values, leaving out NaN. */
    public static double slope(double[] values) {
        double[] kept = present(values);
        double[] positions = present(tabulate(values.length, t -> Double.isNaN(values[t]) ? Double.NaN : t));
        double centre = mean(positions);
        double level = mean(kept);
        return sum(tabulate(kept.length, i -> (positions[i] - centre) * (kept[i] - level))) / centredSquares(positions);
    }

    /** The largest absolute value, ignoring NaN; 0 when there is none. */
    public static double magnitude(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Math.abs(value) > largest ? Math.abs(value) : largest;
        }
        return largest;
    }

    public static double[] sorted(double[] values) {
        double[] copy = values.clone();
        Arrays.sort(copy);
        return copy;
    }

    public static double median(double[] values) {
        return quantileOfSorted(sorted(values), 0.5);
    }

    /** Linear interpolation between order statistics: type 7 of Hyndman and Fan (1996), the default in R. */
    public static double quantileOfSorted(double[] sorted, double probability) {
        if (sorted.length == 0) {
            return Double.NaN;
        }
        double rank = probability * (sorted.length - 1);
        int below = (int) rank;
        return rank == below ? sorted[below] : sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
    }

    /** Sum (e[t] - e[t-1])^2 / sum e[t]^2; a pair with a gap in it is left out. */
    public static double durbinWatson(double[] residuals) {
        double[] changes = present(tabulate(Math.max(0, residuals.length - 1), i -> residuals[i + 1] - residuals[i]));
        double[] kept = present(residuals);
        return changes.length == 0 ? Double.NaN : dot(changes, changes) / dot(kept, kept);
    }
}
