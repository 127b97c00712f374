package org.auspex.runtime.numerics;

/** Gaussian elimination with partial pivoting, for the square systems of Newton's method and of implicit steps. */
public final class Elimination {
    /** The upper triangle, and below it the factor by which each row was reduced. */
    private final double[][] a;

    private final int[] pivots;

    /** Takes the matrix over. Zeros are passed by, so a banded matrix costs no more than its size. */
    public Elimination(double[][] a) {
        this.a = a;
        int n = a.length;
        pivots = new int[n];
        for (int k = 0; k < n; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                pivot = Math.abs(a[i][k]) > Math.abs(a[pivot][k]) ? i : pivot;
            }
            pivots[k] = pivot;
            double[] row = a[pivot];
            a[pivot] = a[k];
            a[k] = row;
            for (int i = k + 1; i < n; i++) {
                double factor = a[i][k] / row[k];
                a[i][k] = factor;
                for (int j = factor == 0 ? n : k + 1; j < n; j++) {
                    a[i][j] -= factor * row[j];
                }
            }
        }
    }

    /** Leaves the solution of {@code a x = b} in b, and spoils a. It is not finite if a is singular. */
    public static void solveInPlace(double[][] a, double[] b) {
        new Elimination(a).solve(b);
    }

    /** Replaces a right side by its solution. */
    public void solve(double[] b) {
        int n = b.length;
        for (int k = 0; k < n; k++) {
            double value = b[pivots[k]];
            b[pivots[k]] = b[k];
            b[k] = value;
        }
        for (int i = 1; i < n; i++) {
            for (int k = 0; k < i; k++) {
                b[i] -= a[i][k] * b[k];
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
