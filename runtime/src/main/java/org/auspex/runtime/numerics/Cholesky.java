package org.auspex.runtime.numerics;

import java.util.function.DoubleBinaryOperator;

/** Cholesky's factoring of a dense matrix, in place, so that a search can repeat it without making arrays. */
public final class Cholesky {
    private Cholesky() {}

    /**
     * Turns the lower triangle of the first rows into L, with L L' the matrix. A column whose pivot is 0 is 0.
     *
     * @param pivot gives the square of a pivot, from what the earlier columns leave of a diagonal entry and from the entry itself
     */
    public static void factor(double[][] matrix, int size, DoubleBinaryOperator pivot) {
        for (int a = 0; a < size; a++) {
            double[] row = matrix[a];
            for (int b = 0; b <= a; b++) {
                double[] other = matrix[b];
                double value = row[b];
                for (int k = 0; k < b; k++) {
                    value -= row[k] * other[k];
                }
                if (b == a) {
                    row[a] = Math.sqrt(pivot.applyAsDouble(value, row[a]));
                } else {
                    row[b] = other[b] == 0 ? 0 : value / other[b];
                }
            }
        }
    }

    /** Replaces a right side by the solution of L L' x = b. */
    public static void solve(double[][] lower, int size, double[] b) {
        for (int a = 0; a < size; a++) {
            double value = b[a];
            for (int k = 0; k < a; k++) {
                value -= lower[a][k] * b[k];
            }
            b[a] = value / lower[a][a];
        }
        for (int a = size - 1; a >= 0; a--) {
            double value = b[a];
            for (int k = a + 1; k < size; k++) {
                value -= lower[k][a] * b[k];
            }
            b[a] = value / lower[a][a];
        }
    }
}
