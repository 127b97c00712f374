package org.auspex.runtime.numerics;

import java.util.Arrays;

/** Matrix products as sums of whole rows, which the JIT turns into vector instructions. */
public final class Rows {
    private Rows() {}

    /** Adds a multiple of one row to another. */
    public static void add(double[] target, double factor, double[] row) {
        for (int i = 0; i < row.length; i++) {
            target[i] += factor * row[i];
        }
    }

    /** Adds a multiple of {@code weights} times a matrix to a row. */
    public static void add(double[] target, double factor, double[] weights, double[][] matrix) {
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] != 0) {
                add(target, factor * weights[i], matrix[i]);
            }
        }
    }

    /** A' B, for matrices with the same rows, of which there is at least one. */
    public static double[][] crossProduct(double[][] a, double[][] b) {
        double[][] product = new double[a[0].length][b[0].length];
        for (int row = 0; row < a.length; row++) {
            for (int i = 0; i < product.length; i++) {
                if (a[row][i] != 0) {
                    add(product[i], a[row][i], b[row]);
                }
            }
        }
        return product;
    }

    public static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    /** For each of some groups, the rows that are in it, given the group of each row. */
    public static int[][] byGroup(int[] groups, int count) {
        int[] sizes = new int[count];
        Arrays.stream(groups).forEach(group -> sizes[group]++);
        int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
        for (int row = groups.length - 1; row >= 0; row--) {
            members[groups[row]][--sizes[groups[row]]] = row;
        }
        return members;
    }

    /**
     * Takes each row out of all the later ones, in place, by the modified method of Gram and Schmidt. Unlike {@link LeastSquares},
     * it leaves residuals that are smooth in the rows, as a search needs. A row of which only rounding is left is passed by.
     *
     * @return the triangle T, with the old rows equal to T times the new ones scaled to unit length
     */
    public static double[][] orthogonalise(double[][] rows) {
        double[][] triangle = new double[rows.length][rows.length];
        for (int k = 0; k < rows.length; k++) {
            double squares = Statistics.dot(rows[k], rows[k]);
            double explained = Statistics.dot(triangle[k], triangle[k]);
            triangle[k][k] = Math.sqrt(squares);
            for (int i = k + 1; i < rows.length && !(squares <= 1e-28 * explained); i++) {
                double share = Statistics.dot(rows[k], rows[i]) / squares;
                triangle[i][k] = share * triangle[k][k];
                add(rows[i], -share, rows[k]);
            }
        }
        return triangle;
    }
}
