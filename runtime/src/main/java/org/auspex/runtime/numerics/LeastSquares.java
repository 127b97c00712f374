package org.auspex.runtime.numerics;

import java.util.Arrays;

/**
 * Least squares by Householder QR, on columns scaled to unit length. Columns are taken in order, and one that the
 * earlier ones already explain is dropped; Commons Math's rank-revealing QR reorders by norm and so cannot say which
 * of two collinear regressors came second.
 */
public final class LeastSquares {
    /** The share of a column's length that must be new. NIST's Filip problem, the hardest accepted, has 5e-8. */
    private static final double INDEPENDENCE = 1e-10;

    private final int columnCount;
    private final double[] scales;
    private final int[] kept;

    /** For each kept column: its part of R above the diagonal, then its Householder vector. */
    private final double[][] factors;

    private final double[] diagonal;

    /** Factorises a design given as columns of equal length. */
    public LeastSquares(double[][] columns) {
        columnCount = columns.length;
        scales = new double[columnCount];
        factors = new double[columnCount][];
        diagonal = new double[columnCount];
        int[] order = new int[columnCount];
        int rank = 0;
        for (int j = 0; j < columnCount; j++) {
            scales[j] = length(columns[j], 0);
            if (!(scales[j] > 0)) {
                continue;
            }
            double[] column = columns[j].clone();
            for (int i = 0; i < column.length; i++) {
                column[i] /= scales[j];
            }
            reflect(column, rank);
            double rest = length(column, rank);
            if (rest > INDEPENDENCE) {
                diagonal[rank] = column[rank] > 0 ? -rest : rest;
                column[rank] -= diagonal[rank];
                factors[rank] = column;
                order[rank++] = j;
            }
        }
        kept = Arrays.copyOf(order, rank);
    }

    public int rank() {
        return kept.length;
    }

    public boolean isKept(int column) {
        return Arrays.binarySearch(kept, column) >= 0;
    }

    /** The coefficients; that of a dropped column is 0. */
    public double[] solve(double[] response) {
        double[] rotated = response.clone();
        reflect(rotated, kept.length);
        return backSubstitute(rotated);
    }

    /** A matrix F, one row for each column of the design, with F F' equal to the inverse of X'X. */
    public double[][] inverseFactor() {
        double[][] factor = new double[columnCount][kept.length];
        for (int k = 0; k < kept.length; k++) {
            double[] unit = new double[kept.length];
            unit[k] = 1;
            double[] column = backSubstitute(unit);
            for (int j = 0; j < columnCount; j++) {
                factor[j][k] = column[j];
            }
        }
        return factor;
    }

    /** The inverse of X'X, with zeros for dropped columns. */
    public double[][] unscaledCovariance() {
        double[][] factor = inverseFactor();
        return Matrices.timesTransposed(factor, factor);
    }

    /** The orthonormal columns Q of X = Q R; the coefficients are {@code inverseFactor() * Q'y}. */
    public double[][] basis() {
        double[][] basis = new double[kept.length][];
        for (int k = 0; k < kept.length; k++) {
            basis[k] = new double[factors[k].length];
            basis[k][k] = 1;
            for (int step = k; step >= 0; step--) {
                reflectOnce(basis[k], step);
            }
        }
        return basis;
    }

    private double[] backSubstitute(double[] rotated) {
        double[] coefficients = new double[columnCount];
        for (int k = kept.length - 1; k >= 0; k--) {
            double value = rotated[k] / diagonal[k];
            for (int i = 0; i < k; i++) {
                rotated[i] -= value * factors[k][i];
            }
            coefficients[kept[k]] = value / scales[kept[k]];
        }
        return coefficients;
    }

    private void reflect(double[] vector, int steps) {
        for (int step = 0; step < steps; step++) {
            reflectOnce(vector, step);
        }
    }

    /** Applies I - 2vv'/v'v, where v'v = -2 v[step] diagonal[step]. */
    private void reflectOnce(double[] vector, int step) {
        double[] v = factors[step];
        double projection = 0;
        for (int i = step; i < v.length; i++) {
            projection += v[i] * vector[i];
        }
        projection /= diagonal[step] * v[step];
        for (int i = step; i < v.length; i++) {
            vector[i] += projection * v[i];
        }
    }

    private static double length(double[] vector, int from) {
        double sum = 0;
        for (int i = from; i < vector.length; i++) {
            sum += vector[i] * vector[i];
        }
        return Math.sqrt(sum);
    }
}
