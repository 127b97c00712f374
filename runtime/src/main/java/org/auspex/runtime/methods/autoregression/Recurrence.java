package org.auspex.runtime.methods.autoregression;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * A linear difference equation for some series. A state is their last values, oldest first, one row a time.
 *
 * @param coefficients by series: the constant, then for each lag from 1 a factor for each series
 */
record Recurrence(double[][] coefficients) {
    int width() {
        return coefficients.length;
    }

    int order() {
        return (coefficients[0].length - 1) / width();
    }

    /** One, and then the rows before a time, nearest first. */
    static double[] terms(double[][] rows, int time, int order) {
        int width = rows[0].length;
        return Statistics.tabulate(
                1 + order * width, j -> j == 0 ? 1 : rows[time - 1 - (j - 1) / width][(j - 1) % width]);
    }

    /** A state followed by its solution, {@code length} rows in all. Without the constant if it is not {@code forced}. */
    double[][] solve(double[][] state, int length, boolean forced) {
        double[][] rows = Arrays.copyOf(state, length);
        for (int time = order(); time < length; time++) {
            double[] terms = terms(rows, time, order());
            terms[0] = forced ? 1 : 0;
            rows[time] = Matrices.times(coefficients, terms);
        }
        return rows;
    }

    /** A state followed by its solution without the constant, to which a row of impulses is added at each step. */
    double[][] driven(double[][] state, double[][] impulses) {
        double[][] rows = Arrays.copyOf(state, order() + impulses.length);
        for (int time = order(); time < rows.length; time++) {
            double[] terms = terms(rows, time, order());
            terms[0] = 0;
            rows[time] = Matrices.times(coefficients, terms);
            Rows.add(rows[time], 1, impulses[time - order()]);
        }
        return rows;
    }

    /**
     * Least squares understates persistence. For the companion matrix A its bias is -S M (X'X)^-1 (Pope, 1990), where S is the
     * errors' covariance and M the sum over j of (1 + j mod 2 + tr A^(j+1)) A'^j, here cut at the number of rows. As much of it is
     * removed as leaves the equation stable (Kilian, 1998). The constants are left as they are.
     *
     * @param covariance of all the coefficients, series by series
     */
    Recurrence withoutBias(double[][] covariance, int rows) {
        if (largestRoot() >= 1) {
            return this;
        }
        int width = width();
        int order = order();
        int terms = 1 + order * width;
        double[] traces = new double[rows + 1];
        double[][][] responses = new double[width][][];
        for (int i = 0; i < order * width; i++) {
            double[][] unit = new double[order][width];
            unit[i / width][i % width] = 1;
            double[][] response = solve(unit, order + rows, false);
            for (int j = 0; j <= rows; j++) {
                traces[j] += response[j + i / width][i % width];
            }
            // The units of the latest row come last, and stay.
            responses[i % width] = response;
        }
        double[][] corrections = new double[width][terms];
        for (int w = 0; w < width; w++) {
            double[] sums = new double[terms];
            for (int j = 0; j < rows; j++) {
                Rows.add(sums, 1 + j % 2 + traces[j + 1], terms(responses[w], order + j, order));
            }
            for (int v = 0; v < width; v++) {
                for (int a = 1; a < terms; a++) {
                    for (int b = 1; b < terms; b++) {
                        corrections[v][b] += sums[a] * covariance[v * terms + a][w * terms + b];
                    }
                }
            }
        }
        for (int twentieths = 20; twentieths > 0 && isComplete(corrections); twentieths--) {
            Recurrence corrected = new Recurrence(Rows.copy(coefficients));
            for (int v = 0; v < width; v++) {
                Rows.add(corrected.coefficients[v], twentieths / 20.0, corrections[v]);
            }
            if (corrected.largestRoot() < 1) {
                return corrected;
            }
        }
        return this;
    }

    /** For one series: the solution of {@code length} rows that ends in a state, found by solving for the longest lag. */
    double[][] endingIn(double[][] state, int length) {
        double[][] rows = new double[length][1];
        System.arraycopy(state, 0, rows, length - order(), order());
        for (int time = length - 1; time >= order(); time--) {
            double others = Statistics.dot(coefficients[0], terms(rows, time, order()));
            rows[time - order()][0] = (rows[time][0] - others) / coefficients[0][order()];
        }
        return rows;
    }

    /** The solution nearest to the data in weighted least squares. It is linear in its first state. */
    double[][] nearest(double[][] data, IntToDoubleFunction weight) {
        int width = width();
        double[][] guess = new double[order()][];
        Arrays.setAll(
                guess,
                time -> Arrays.stream(data[time])
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray());
        double[] roots = Statistics.tabulate(
                data.length * width,
                i -> Double.isNaN(data[i / width][i % width]) ? 0 : Math.sqrt(weight.applyAsDouble(i / width)));
        Function<double[][], double[]> weighted = rows ->
                Statistics.tabulate(roots.length, i -> roots[i] == 0 ? 0 : roots[i] * rows[i / width][i % width]);
        double[][] columns = new double[order() * width][];
        Arrays.setAll(columns, j -> {
            double[][] unit = new double[order()][width];
            unit[j / width][j % width] = 1;
            return weighted.apply(solve(unit, data.length, false));
        });
        double[] observed = weighted.apply(data);
        double[] guessed = weighted.apply(solve(guess, data.length, true));
        double[] move =
                new LeastSquares(columns).solve(Statistics.tabulate(roots.length, i -> observed[i] - guessed[i]));
        IntStream.range(0, move.length).forEach(j -> guess[j / width][j % width] += move[j]);
        return solve(guess, data.length, true);
    }

    /** Equation 8: the mean of the earlier complete states, each carried to the end. The running mean is carried instead. */
    Optional<double[][]> quasiOptimal(double[][] data) {
        int order = order();
        double[][] mean = new double[order][width()];
        int count = 0;
        for (int end = order; end < data.length; end++) {
            double[][] state = Arrays.copyOfRange(data, end - order, end);
            if (isComplete(state)) {
                count++;
                for (int i = 0; i < order * width(); i++) {
                    mean[i / width()][i % width()] +=
                            (state[i / width()][i % width()] - mean[i / width()][i % width()]) / count;
                }
            }
            mean = count == 0 ? mean : Arrays.copyOfRange(solve(mean, order + 1, true), 1, order + 1);
        }
        return count == 0 ? Optional.empty() : Optional.of(mean);
    }

    static boolean isComplete(double[][] rows) {
        return Arrays.stream(rows).allMatch(row -> !Double.isNaN(Statistics.sum(row)));
    }

    /** The greatest modulus among the eigenvalues of the companion matrix. */
    double largestRoot() {
        int size = order() * width();
        double[][] companion = new double[size][size];
        for (int i = 0; i < size; i++) {
            if (i < width()) {
                System.arraycopy(coefficients[i], 1, companion[i], 0, size);
            } else {
                companion[i][i - width()] = 1;
            }
        }
        return Matrices.spectralRadius(companion);
    }
}
