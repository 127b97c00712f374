package org.auspex.runtime.statespace.arma;

import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/**
 * The exact likelihood of a series with m gaps from the fast filter, in O(n m (r + m)). Each gap is filled with any value
 * and given a pulse as a regressor, like an additive outlier.
 *
 * <p>With Z the whitened pulses, integrating the missing values out leaves the part of the innovations that is orthogonal to
 * Z, and multiplies the determinant by that of Z'Z. Householder reflections give both.
 */
final class FewGaps implements Whitener {
    static final int MOST_CELLS = 2_000_000;

    /** A pulse lies on a ripple of this size, or its response would decay to the subnormal numbers, which are slow. */
    private static final double RIPPLE = 1e-60;

    private final DenseKalman dense;
    private final Chandrasekhar fast;
    private final int columnCount;

    /** The columns, then the pulses. */
    private final double[][] whitened;

    /** {@code dense} is the filter of the same columns, which must pin its start down. */
    FewGaps(ArmaProcess process, double[] differencing, double[][] columns, DenseKalman dense) {
        double[] series = columns[0];
        this.dense = dense;
        this.columnCount = columns.length;
        double[][] all = new double[columnCount + series.length - Statistics.present(series).length][];
        for (int c = 0; c < columnCount; c++) {
            double[] column = columns[c];
            all[c] = Interpolation.linear(
                    Statistics.tabulate(series.length, t -> Double.isNaN(series[t]) ? Double.NaN : column[t]));
        }
        double[] ripple = Statistics.tabulate(series.length, t -> RIPPLE * Math.sin(t));
        for (int t = 0, c = columnCount; t < series.length; t++) {
            if (Double.isNaN(series[t])) {
                all[c] = ripple.clone();
                all[c++][t] = 1;
            }
        }
        this.fast = new Chandrasekhar(process, differencing, all);
        this.whitened = new double[all.length][fast.count()];
    }

    @Override
    public int count() {
        return dense.count();
    }

    @Override
    public double whiten(double[][] innovations) {
        double logDeterminant = fast.whiten(whitened) - dense.logDiffuseDeterminant();
        int gaps = whitened.length - columnCount;
        for (int k = 0; k < gaps; k++) {
            double[] pulse = whitened[columnCount + k];
            double length = Math.sqrt(dot(pulse, pulse, k));
            logDeterminant += 2 * Math.log(length);
            // One sign serves unless it would cancel, so that the innovations are smooth in the coefficients.
            double signed = pulse[k] < -0.9 * length ? -length : length;
            pulse[k] += signed;
            for (int c = 0; c < whitened.length; c++) {
                if (c < columnCount || c > columnCount + k) {
                    subtract(whitened[c], dot(pulse, whitened[c], k) / (signed * pulse[k]), pulse, k);
                }
            }
        }
        for (int c = 0; c < columnCount; c++) {
            System.arraycopy(whitened[c], gaps, innovations[c], 0, count());
        }
        return logDeterminant;
    }

    private static double dot(double[] a, double[] b, int from) {
        double sum = 0;
        for (int t = from; t < a.length; t++) {
            sum += a[t] * b[t];
        }
        return sum;
    }

    private static void subtract(double[] target, double share, double[] source, int from) {
        for (int t = from; t < target.length; t++) {
            target[t] -= share * source[t];
        }
    }

    /** One-step errors need the filter that takes the values in their order. */
    @Override
    public Extrapolation extrapolate(int steps) {
        return dense.extrapolate(steps);
    }
}
