package org.auspex.runtime.numerics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The few operations on row-major matrices that estimators share. */
public final class Matrices {
    private Matrices() {}

    public static double[][] identity(int size) {
        double[][] result = new double[size][size];
        for (int i = 0; i < size; i++) {
            result[i][i] = 1;
        }
        return result;
    }

    /** An entry of the identity. */
    public static double kronecker(int row, int column) {
        return row == column ? 1 : 0;
    }

    public static double[][] transpose(double[][] a) {
        double[][] result = new double[a.length == 0 ? 0 : a[0].length][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < result.length; j++) {
                result[j][i] = a[i][j];
            }
        }
        return result;
    }

    public static double[] times(double[][] a, double[] x) {
        return Statistics.tabulate(a.length, i -> Statistics.dot(a[i], x));
    }

    /** A B'. */
    public static double[][] timesTransposed(double[][] a, double[][] b) {
        double[][] result = new double[a.length][];
        Arrays.setAll(result, i -> times(b, a[i]));
        return result;
    }

    public static double[][] times(double[][] a, double[][] b) {
        return timesTransposed(a, transpose(b));
    }

    public static double[][] scaled(double[][] a, double factor) {
        double[][] result = new double[a.length][];
        Arrays.setAll(result, i -> Statistics.tabulate(a[i].length, j -> factor * a[i][j]));
        return result;
    }

    /** The rows and columns at the given indices. */
    public static double[][] select(double[][] a, int[] indices) {
        double[][] result = new double[indices.length][];
        Arrays.setAll(result, i -> Statistics.tabulate(indices.length, j -> a[indices[i]][indices[j]]));
        return result;
    }

    /** The inverse of a symmetric matrix; all NaN unless it is positive definite. */
    public static double[][] inverseOfPositive(double[][] a) {
        double[][] lower = Rows.copy(a);
        Cholesky.factor(lower, a.length, (rest, whole) -> rest > 0 ? rest : Double.NaN);
        double[][] inverse = identity(a.length);
        Arrays.stream(inverse).forEach(column -> Cholesky.solve(lower, a.length, column));
        return inverse;
    }

    public static double[] eigenvalues(double[][] symmetric) {
        return decompose(symmetric).getRealEigenvalues();
    }

    /** The lower triangle L with L L' equal to a covariance; a column is zero where nothing is left to vary. */
    public static double[][] cholesky(double[][] covariance) {
        double[][] lower = Rows.copy(covariance);
        Cholesky.factor(lower, lower.length, (rest, whole) -> rest > 1e-13 * whole ? rest : 0);
        IntStream.range(0, lower.length).forEach(i -> Arrays.fill(lower[i], i + 1, lower.length, 0));
        return lower;
    }

    /** The greatest modulus of an eigenvalue. */
    public static double spectralRadius(double[][] a) {
        EigenDecomposition parts = new EigenDecomposition(new Array2DRowRealMatrix(a, false));
        return Statistics.magnitude(Statistics.tabulate(
                a.length, i -> StrictMath.hypot(parts.getRealEigenvalue(i), parts.getImagEigenvalue(i))));
    }

    /** The eigenvectors of a symmetric matrix, as columns. */
    public static double[][] eigenvectors(double[][] symmetric) {
        return decompose(symmetric).getV().getData();
    }

    /**
     * A matrix L with L L' equal to a covariance that may be singular; it has one column for each dimension that
     * varies. The work is done on correlations, so that variances of very different sizes are all kept.
     */
    public static double[][] root(double[][] covariance) {
        int size = covariance.length;
        if (size == 0) {
            return new double[0][0];
        }
        double[] sd = Statistics.tabulate(size, i -> Math.sqrt(Math.max(0, covariance[i][i])));
        double[][] correlation = new double[size][];
        Arrays.setAll(
                correlation,
                i -> Statistics.tabulate(size, j -> sd[i] == 0 || sd[j] == 0 ? 0 : covariance[i][j] / sd[i] / sd[j]));
        EigenDecomposition eigen = decompose(correlation);
        double[] variances = eigen.getRealEigenvalues();
        int[] kept = IntStream.range(0, size)
                .filter(k -> variances[k] > 1e-14 * size)
                .toArray();
        double[][] vectors = eigen.getV().getData();
        double[][] root = new double[size][];
        Arrays.setAll(
                root,
                i -> Statistics.tabulate(
                        kept.length, k -> sd[i] * vectors[i][kept[k]] * Math.sqrt(variances[kept[k]])));
        return root;
    }

    /** Commons Math takes its general path unless the matrix is symmetric to the last digits. */
    private static EigenDecomposition decompose(double[][] a) {
        double[][] symmetric = new double[a.length][];
        Arrays.setAll(symmetric, i -> Statistics.tabulate(a.length, j -> (a[i][j] + a[j][i]) / 2));
        return new EigenDecomposition(new Array2DRowRealMatrix(symmetric, false));
    }

    public static double[] select(double[] values, int[] indices) {
        return Statistics.tabulate(indices.length, k -> values[indices[k]]);
    }
}
