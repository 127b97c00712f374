package org.auspex.runtime.numerics;

/** Gaussian elimination with partial pivoting, for the small square systems of Newton's method. */
public final class Elimination {
    private Elimination() {}

    /** Leaves the solution of {@code a x = b} in b, and spoils a. It is not finite if a is singular. */
    public static void solveInPlace(double[][] a, double[] b) {
        int n = b.length;
        for (int k = 0; k < n; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                pivot = Math.abs(a[i][k]) > Math.abs(a[pivot][k]) ? i : pivot;
            }
            double[] row = a[pivot];
            a[pivot] = a[k];
            a[k] = row;
            double value = b[pivot];
            b[pivot] = b[k];
            b[k] = value;
            for (int i = k + 1; i < n; i++) {
                double factor = a[i][k] / row[k];
                for (int j = k + 1; j < n; j++) {
                    a[i][j] -= factor * row[j];
                }
                b[i] -= factor * value;
            }
        }
        for (int k = n - 1; k >= 0; k--) {
            for (int j = k + 1; j < n; j++) {
                b[k] -= a[k][j] * b[j];
            }
            b[k] /= a[k][k];
        }
    }
}
