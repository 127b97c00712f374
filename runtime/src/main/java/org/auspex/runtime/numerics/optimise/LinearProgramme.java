package org.auspex.runtime.numerics.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The two-phase simplex method on a dense tableau, with Bland's rule against cycling. Commons Math's solver is not used,
 * since it returns wrong optima on degenerate problems as small as x1 - x2 + x3 + m <= 0, x1 + x2 + x3 = 1.
 */
public final class LinearProgramme {
    private static final double TOLERANCE = 1e-10;

    /** {@code factors . x} is at most the limit, or equal to it. */
    public record Restriction(double[] factors, boolean equal, double limit) {}

    /** Columns are the unknowns, a slack for each row, an artificial unknown for each row, and the right side. */
    private final double[][] tableau;

    private final int[] basis;
    private final int real;
    private final int side;

    private LinearProgramme(int unknowns, List<Restriction> rows) {
        real = unknowns + rows.size();
        side = real + rows.size();
        tableau = new double[rows.size()][side + 1];
        basis = new int[rows.size()];
        for (int i = 0; i < basis.length; i++) {
            Restriction row = rows.get(i);
            double sign = row.limit < 0 ? -1 : 1;
            for (int j = 0; j < unknowns; j++) {
                tableau[i][j] = sign * row.factors[j];
            }
            tableau[i][unknowns + i] = row.equal ? 0 : sign;
            tableau[i][real + i] = 1;
            tableau[i][side] = sign * row.limit;
            basis[i] = real + i;
        }
    }

    /** The x >= 0 at which a bounded objective is greatest; empty if no x meets the restrictions. */
    public static Optional<double[]> maximise(double[] objective, List<Restriction> rows) {
        LinearProgramme programme = new LinearProgramme(objective.length, rows);
        if (!programme.findVertex()) {
            return Optional.empty();
        }
        programme.climb(Arrays.copyOf(objective, programme.side));
        double[] point = new double[programme.side];
        for (int i = 0; i < programme.basis.length; i++) {
            point[programme.basis[i]] = programme.tableau[i][programme.side];
        }
        return Optional.of(Arrays.copyOf(point, objective.length));
    }

    private boolean findVertex() {
        climb(IntStream.range(0, side).mapToDouble(j -> j < real ? 0 : -1).toArray());
        for (int i = 0; i < basis.length; i++) {
            if (basis[i] >= real && tableau[i][side] > 10 * TOLERANCE) {
                return false;
            }
            // An artificial unknown left in the basis at zero could grow again; in a redundant row it cannot.
            for (int j = 0; j < real && basis[i] >= real; j++) {
                if (Math.abs(tableau[i][j]) > 1e-7) {
                    pivot(i, j);
                }
            }
        }
        return true;
    }

    private void climb(double[] gains) {
        for (int column = 0; column < real; column++) {
            double gain = gains[column];
            for (int i = 0; i < basis.length; i++) {
                gain -= gains[basis[i]] * tableau[i][column];
            }
            int row = gain > TOLERANCE ? leaving(column) : -1;
            if (row >= 0) {
                pivot(row, column);
                column = -1;
            }
        }
    }

    private int leaving(int column) {
        int best = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < basis.length; i++) {
            double ratio = tableau[i][column] > 10 * TOLERANCE
                    ? Math.max(0, tableau[i][side]) / tableau[i][column]
                    : Double.NaN;
            if (ratio < least - 1e-13 || (ratio <= least + 1e-13 && basis[i] < basis[best])) {
                best = i;
                least = ratio;
            }
        }
        return best;
    }

    private void pivot(int row, int column) {
        double[] own = tableau[row];
        double pivot = own[column];
        Arrays.setAll(own, j -> own[j] / pivot);
        for (int i = 0; i < basis.length; i++) {
            double factor = i == row ? 0 : tableau[i][column];
            for (int j = 0; factor != 0 && j <= side; j++) {
                tableau[i][j] -= factor * own[j];
            }
        }
        basis[row] = column;
    }
}
