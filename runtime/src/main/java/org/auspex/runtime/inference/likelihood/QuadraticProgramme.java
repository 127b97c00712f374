package org.auspex.runtime.inference.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/** The step that gains most on a {@link Quadratic} within linear limits, by a primal active-set method from the step 0. */
public final class QuadraticProgramme {
    /** Added to a diagonal of ones, so that a direction without information still has a solution. */
    private static final double RIDGE = 1e-10;

    private QuadraticProgramme() {}

    /** Each of the rows, times the step, may be at most its slack, which is not negative. */
    public static double[] solve(Quadratic model, List<double[]> rows, double[] slacks) {
        int n = model.gradient().length;
        double[] units = Statistics.tabulate(
                n, j -> model.information()[j][j] > 1e-200 ? 1 / Math.sqrt(model.information()[j][j]) : 1);
        double[][] scaling = new double[n][n];
        IntStream.range(0, n).forEach(j -> scaling[j][j] = units[j]);
        Quadratic scaled = model.along(scaling);
        IntStream.range(0, n).forEach(j -> scaled.information()[j][j] += RIDGE);
        double[][] limits = new double[rows.size()][];
        double[] room = new double[rows.size()];
        for (int i = 0; i < limits.length; i++) {
            double[] row = Matrices.times(scaling, rows.get(i));
            double length = Math.max(Double.MIN_NORMAL, Statistics.magnitude(row));
            limits[i] = Statistics.tabulate(n, j -> row[j] / length);
            room[i] = Math.max(0, slacks[i]) / length;
        }
        return Matrices.times(scaling, search(scaled, limits, room));
    }

    private static double[] search(Quadratic model, double[][] limits, double[] room) {
        int n = model.gradient().length;
        double[] point = new double[n];
        List<Integer> active = new ArrayList<>();
        for (int iteration = 0; iteration < 5 * (n + limits.length) + 1; iteration++) {
            double[] solution = stationary(model.after(point), limits, active);
            double[] move = Arrays.copyOf(solution, n);
            if (!Double.isFinite(Statistics.sum(solution))) {
                break;
            }
            double share = 1;
            int blocking = -1;
            for (int i = 0; i < limits.length && active.size() < n; i++) {
                double approach = Statistics.dot(limits[i], move);
                double left = Math.max(0, room[i] - Statistics.dot(limits[i], point));
                if (!active.contains(i) && approach > 1e-13 * Statistics.magnitude(move) && left < share * approach) {
                    share = left / approach;
                    blocking = i;
                }
            }
            Rows.add(point, share, move);
            double[] multipliers = Arrays.copyOfRange(solution, n, solution.length);
            if (blocking >= 0) {
                active.add(blocking);
            } else if (multipliers.length > 0 && multipliers[Statistics.leastIndex(multipliers)] < 0) {
                active.remove(Statistics.leastIndex(multipliers));
            } else {
                break;
            }
        }
        return point;
    }

    /** The best move along the active limits, followed by their multipliers. */
    private static double[] stationary(Quadratic model, double[][] limits, List<Integer> active) {
        int n = model.gradient().length;
        int size = n + active.size();
        double[][] matrix = new double[size][size];
        for (int j = 0; j < n; j++) {
            System.arraycopy(model.information()[j], 0, matrix[j], 0, n);
            for (int k = 0; k < active.size(); k++) {
                matrix[j][n + k] = limits[active.get(k)][j];
                matrix[n + k][j] = matrix[j][n + k];
            }
        }
        double[] solution = Arrays.copyOf(model.gradient(), size);
        Elimination.solveInPlace(matrix, solution);
        return solution;
    }
}
