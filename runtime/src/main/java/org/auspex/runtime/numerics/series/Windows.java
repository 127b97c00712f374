package org.auspex.runtime.numerics.series;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Statistics;

/** Smoothers that slide a window along a series. A missing value stays missing, and is left out of its neighbours' windows. */
public final class Windows {
    private Windows() {}

    /**
     * The value at a position of the polynomial fitted by weighted least squares to the values from {@code from} to
     * {@code to}; the degree is lowered if they are too few. NaN if there are none.
     */
    public static double localPolynomial(
            double[] values, int from, int to, int position, int degree, IntToDoubleFunction weight) {
        int[] rows = IntStream.rangeClosed(Math.max(0, from), Math.min(values.length - 1, to))
                .filter(t -> !Double.isNaN(values[t]) && weight.applyAsDouble(t) > 0)
                .toArray();
        double[] roots = Statistics.tabulate(rows.length, i -> Math.sqrt(weight.applyAsDouble(rows[i])));
        double[][] powers = new double[degree + 1][];
        Arrays.setAll(
                powers,
                k -> k == 0 ? roots : Statistics.tabulate(rows.length, i -> powers[k - 1][i] * (rows[i] - position)));
        return rows.length == 0
                ? Double.NaN
                : new LeastSquares(powers).solve(Statistics.tabulate(rows.length, i -> roots[i] * values[rows[i]]))[0];
    }

    /**
     * A moving average, or local polynomial. An even centred window takes one more value and halves the outer weights.
     *
     * @param fitEnds whether positions without a whole window use the nearest whole one; otherwise they are NaN
     */
    public static double[] movingAverage(double[] values, int window, int degree, boolean trailing, boolean fitEnds) {
        int width = trailing ? window - 1 : window / 2 * 2;
        return Statistics.tabulate(values.length, t -> {
            int wanted = t - (trailing ? width : width / 2);
            int from = Math.max(0, Math.min(values.length - 1 - width, wanted));
            if (Double.isNaN(values[t]) || (from != wanted && !fitEnds)) {
                return Double.NaN;
            }
            return localPolynomial(
                    values,
                    from,
                    from + width,
                    t,
                    degree,
                    i -> width == window && (i == from || i == from + width) ? 0.5 : 1);
        });
    }

    /** Weights 1/4, 1/2, 1/4; a value without both neighbours is copied. */
    public static double[] hamming(double[] values) {
        return Statistics.tabulate(
                values.length,
                t -> t == 0 || t == values.length - 1 || Double.isNaN(values[t - 1] + values[t + 1])
                        ? values[t]
                        : (values[t - 1] + 2 * values[t] + values[t + 1]) / 4);
    }

    /**
     * A running median of the values that are present. Towards the ends the window shrinks, and the end itself follows
     * Tukey's rule: the median of the value, its smoothed neighbour, and the line through the next two.
     */
    public static double[] runningMedian(double[] values, int window) {
        double[] kept = Statistics.present(values);
        int n = kept.length;
        int half = Math.min(window / 2, (n - 1) / 2);
        double[] inner = Statistics.tabulate(n, t -> t < half || t >= n - half ? kept[t] : medianAround(kept, t, half));
        double[] smooth = Statistics.tabulate(
                n, t -> t < half || t >= n - half ? medianAround(inner, t, Math.min(t, n - 1 - t)) : inner[t]);
        if (half > 0) {
            smooth[0] = Statistics.median(new double[] {kept[0], smooth[1], 3 * smooth[1] - 2 * smooth[2]});
            smooth[n - 1] =
                    Statistics.median(new double[] {kept[n - 1], smooth[n - 2], 3 * smooth[n - 2] - 2 * smooth[n - 3]});
        }
        double[] result = values.clone();
        for (int t = 0, i = 0; t < result.length; t++) {
            result[t] = Double.isNaN(values[t]) ? Double.NaN : smooth[i++];
        }
        return result;
    }

    /**
     * The median of the values that are present within {@code half} places either side; NaN where there is none. Unlike
     * {@link #runningMedian} it does not follow the values at the ends, and it keeps its window sorted as it slides.
     */
    public static double[] slidingMedian(double[] values, int half) {
        double[] medians = new double[values.length];
        double[] window = new double[2 * half + 1];
        int size = 0;
        for (int t = -half; t < values.length; t++) {
            if (t > half && !Double.isNaN(values[t - half - 1])) {
                int at = Arrays.binarySearch(window, 0, size, values[t - half - 1]);
                size--;
                System.arraycopy(window, at + 1, window, at, size - at);
            }
            if (t + half < values.length && !Double.isNaN(values[t + half])) {
                int found = Arrays.binarySearch(window, 0, size, values[t + half]);
                int at = found < 0 ? -found - 1 : found;
                System.arraycopy(window, at, window, at + 1, size - at);
                window[at] = values[t + half];
                size++;
            }
            if (t >= 0) {
                medians[t] = size == 0 ? Double.NaN : (window[(size - 1) / 2] + window[size / 2]) / 2;
            }
        }
        return medians;
    }

    private static double medianAround(double[] values, int centre, int half) {
        return Statistics.median(Arrays.copyOfRange(values, centre - half, centre + half + 1));
    }

    /**
     * Keeps the frequencies below a cutoff, in cycles a step, by a sinc kernel under Potter's P310 window (Otnes and
     * Enochson, 1978). The straight line through the data is set aside meanwhile, and the rest is mirrored at the ends.
     */
    public static double[] lowPass(double[] values, double cutoff, int half) {
        int n = values.length;
        double slope = Statistics.slope(values);
        double[] rest = Interpolation.linear(Statistics.tabulate(n, t -> values[t] - slope * t));
        double[] potter = {0.35577019, 2 * 0.2436983, 2 * 0.07211497, 2 * 0.00630165};
        double[] kernel = Statistics.tabulate(
                half + 1,
                k -> (k == 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * k) / (Math.PI * k))
                        * Statistics.sum(
                                Statistics.tabulate(potter.length, j -> potter[j] * Math.cos(Math.PI * j * k / half))));
        double total = 2 * Statistics.sum(kernel) - kernel[0];
        return Statistics.tabulate(n, t -> {
            double sum = 0;
            for (int k = -half; k <= half; k++) {
                int folded = Math.floorMod(t + k, 2 * (n - 1));
                sum += kernel[Math.abs(k)] * rest[folded < n ? folded : 2 * (n - 1) - folded];
            }
            return Double.isNaN(values[t]) ? Double.NaN : sum / total + slope * t;
        });
    }
}
