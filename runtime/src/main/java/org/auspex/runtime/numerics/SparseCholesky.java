package org.auspex.runtime.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * L L' of a positive definite matrix that is mostly zeros, in the order given. It is left-looking: each column takes the updates
 * of the earlier columns that have an entry in its row (Davis, Direct Methods for Sparse Linear Systems, 2006).
 */
public final class SparseCholesky {
    /** A pivot that rounding has taken below this share of its diagonal entry is raised to it. */
    private static final double LEAST_PIVOT = 1e-14;

    /** Takes entries of one column. Those at the same row add up, and those above the diagonal are ignored. */
    public interface Entries {
        void add(int row, double value);
    }

    /** A symmetric matrix, column by column. */
    public interface Columns {
        void give(int column, Entries entries);
    }

    /** By column, from the diagonal down. */
    private final int[][] rows;

    private final double[][] values;

    public SparseCholesky(int size, Columns matrix) {
        rows = new int[size][];
        values = new double[size][];
        double[] work = new double[size];
        BitSet pattern = new BitSet(size);
        // Each finished column waits under the row of its next unused entry.
        int[] next = new int[size];
        Map<Integer, List<Integer>> waiting = new HashMap<>();
        for (int j = 0; j < size; j++) {
            int column = j;
            pattern.set(j);
            matrix.give(j, (row, value) -> {
                if (row >= column) {
                    work[row] += value;
                    pattern.set(row);
                }
            });
            double diagonal = work[j];
            List<Integer> earlier = Objects.requireNonNullElseGet(waiting.remove(j), ArrayList::new);
            for (int k : earlier) {
                double factor = values[k][next[k]];
                for (int p = next[k]; p < rows[k].length; p++) {
                    work[rows[k][p]] -= factor * values[k][p];
                    pattern.set(rows[k][p]);
                }
            }
            double pivot = Math.sqrt(Math.max(work[j], LEAST_PIVOT * diagonal));
            int[] own = pattern.stream().toArray();
            rows[j] = own;
            values[j] = Statistics.tabulate(own.length, p -> p == 0 ? pivot : work[own[p]] / pivot);
            Arrays.stream(own).forEach(row -> work[row] = 0);
            pattern.clear();
            earlier.add(j);
            for (int k : earlier) {
                if (++next[k] < rows[k].length) {
                    waiting.computeIfAbsent(rows[k][next[k]], unused -> new ArrayList<>())
                            .add(k);
                }
            }
        }
    }

    /** The solution X of A X = B. */
    public double[][] solve(double[][] b) {
        double[][] x = Rows.copy(b);
        for (int j = 0; j < x.length; j++) {
            divide(x[j], values[j][0]);
            for (int p = 1; p < rows[j].length; p++) {
                Rows.add(x[rows[j][p]], -values[j][p], x[j]);
            }
        }
        for (int j = x.length - 1; j >= 0; j--) {
            for (int p = 1; p < rows[j].length; p++) {
                Rows.add(x[j], -values[j][p], x[rows[j][p]]);
            }
            divide(x[j], values[j][0]);
        }
        return x;
    }

    private static void divide(double[] row, double divisor) {
        for (int i = 0; i < row.length; i++) {
            row[i] /= divisor;
        }
    }
}
