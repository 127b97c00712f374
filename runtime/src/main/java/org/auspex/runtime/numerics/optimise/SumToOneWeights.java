package org.auspex.runtime.numerics.optimise;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** Weights that sum to one and make a combination of some columns as small as can be. */
public final class SumToOneWeights {
    private SumToOneWeights() {}

    /**
     * Minimises |E w|² exactly. The minimiser of |E u|² + (1 - sum u)² is a multiple of the answer, so this is least
     * squares; without negative weights, by the active set method of Lawson and Hanson (1974).
     */
    public static double[] leastSquares(double[][] errors, boolean nonnegative) {
        double size = Math.sqrt(Arrays.stream(errors)
                .mapToDouble(column -> Statistics.dot(column, column))
                .filter(squares -> squares > 0)
                .min()
                .orElse(1));
        int rows = errors[0].length;
        double[][] columns = Arrays.stream(errors)
                .map(column -> Statistics.tabulate(rows + 1, i -> i < rows ? column[i] / size : 1))
                .toArray(double[][]::new);
        double[] target = Statistics.tabulate(rows + 1, i -> i < rows ? 0 : 1);
        return normalised(nonnegative ? nonnegative(columns, target) : new LeastSquares(columns).solve(target));
    }

    public static double[] normalised(double[] weights) {
        double total = Statistics.sum(weights);
        return Statistics.tabulate(weights.length, i -> weights[i] / total);
    }

    private static double[] nonnegative(double[][] columns, double[] target) {
        double[] x = new double[columns.length];
        boolean[] free = new boolean[columns.length];
        double[][] rows = Matrices.transpose(columns);
        for (int round = 0; round < 3 * columns.length + 3; round++) {
            double[] fitted = Matrices.times(rows, x);
            double[] residuals = Statistics.tabulate(target.length, i -> target[i] - fitted[i]);
            double[] slopes = Statistics.tabulate(
                    x.length,
                    j -> free[j]
                            ? 0
                            : -Statistics.dot(columns[j], residuals)
                                    / Math.sqrt(Statistics.dot(columns[j], columns[j])));
            int entering = Statistics.leastIndex(slopes);
            if (slopes[entering] > -1e-13) {
                break;
            }
            free[entering] = true;
            boolean settled = false;
            while (!settled) {
                settled = advance(
                        x,
                        free,
                        new LeastSquares(IntStream.range(0, x.length)
                                        .mapToObj(j -> free[j] ? columns[j] : new double[target.length])
                                        .toArray(double[][]::new))
                                .solve(target));
            }
        }
        return x;
    }

    /** Moves towards a solution as far as no weight goes negative, and binds the one that gets to zero; true if it arrives. */
    private static boolean advance(double[] x, boolean[] free, double[] solution) {
        double[] reach = Statistics.tabulate(
                x.length, j -> free[j] && solution[j] <= 0 ? shareToZero(x[j], solution[j]) : Double.NaN);
        int blocking = Statistics.leastIndex(reach);
        if (Double.isNaN(reach[blocking])) {
            System.arraycopy(solution, 0, x, 0, x.length);
            return true;
        }
        Arrays.setAll(x, j -> j == blocking ? 0 : Math.max(0, x[j] + reach[blocking] * (solution[j] - x[j])));
        free[blocking] = false;
        return false;
    }

    /** How much of the way to a target that is not positive a weight goes before it is zero. */
    private static double shareToZero(double weight, double target) {
        return weight == 0 ? 0 : weight / (weight - target);
    }

    /**
     * Minimises any cost over weights that are not negative, by a pattern search from equal weights and from the best
     * single column. Beside moves between pairs it tries scattered directions, which get past the kinks of absolute errors.
     */
    public static double[] search(int size, ToDoubleFunction<double[]> cost) {
        double[][] corners = Matrices.identity(size);
        double[] corner = corners[
                Statistics.leastIndex(Arrays.stream(corners).mapToDouble(cost).toArray())];
        return Stream.of(Statistics.filled(size, 1.0 / size), corner)
                .map(start -> descend(start, cost))
                .min(Comparator.comparingDouble(cost))
                .orElseThrow();
    }

    private static double[] descend(double[] start, ToDoubleFunction<double[]> cost) {
        int size = start.length;
        double[] best = start;
        double least = cost.applyAsDouble(best);
        double step = 0.5;
        for (int round = 0; round < 400 && step > 1e-7; round++) {
            double before = least;
            for (int move = 0; move < size * size + 8 * size; move++) {
                int to = move / size;
                int from = move % size;
                double[] direction = to < size
                        ? transfer(size, from, to)
                        : new Seed(round).child(move).normals(size);
                double[] trial = best.clone();
                double length = step;
                Arrays.setAll(trial, j -> Math.max(0, trial[j] + length * direction[j]));
                double value = Statistics.sum(trial) > 0 ? cost.applyAsDouble(normalised(trial)) : Double.NaN;
                if (value < least - 1e-12 * Math.abs(least)) {
                    best = normalised(trial);
                    least = value;
                }
            }
            step /= least < before ? 1 : 2;
        }
        return best;
    }

    private static double[] transfer(int size, int from, int to) {
        double[] direction = new double[size];
        direction[from]--;
        direction[to]++;
        return direction;
    }
}
