package org.auspex.runtime.model.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;

/**
 * {@code response = offset + sum of coefficient * column + error}, on the rows where nothing is missing.
 *
 * @param variable what the equation determines
 * @param rows the position in {@code times} of each complete row
 * @param coefficients for each column, the number of its coefficient among all those estimated together
 */
public record LinearEquation(
        String variable,
        Timeline times,
        int[] rows,
        double[] response,
        double[] offset,
        int[] coefficients,
        double[][] columns) {
    /** Keeps the complete rows of arrays that cover all of {@code times}. */
    public static LinearEquation ofCompleteRows(
            String variable,
            Timeline times,
            double[] response,
            double[] offset,
            int[] coefficients,
            double[][] columns) {
        int[] rows = IntStream.range(0, response.length)
                .filter(row -> Double.isFinite(response[row] + offset[row])
                        && Arrays.stream(columns).allMatch(column -> Double.isFinite(column[row])))
                .toArray();
        UnaryOperator<double[]> pick = values -> Statistics.tabulate(rows.length, i -> values[rows[i]]);
        return new LinearEquation(
                variable,
                times,
                rows,
                pick.apply(response),
                pick.apply(offset),
                coefficients,
                Arrays.stream(columns).map(pick).toArray(double[][]::new));
    }

    /** The first column that is a constant other than zero, or -1. */
    public int interceptColumn() {
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            if (column.length > 0 && column[0] != 0 && Arrays.stream(column).allMatch(x -> x == column[0])) {
                return j;
            }
        }
        return -1;
    }

    /** The right side at each complete row. */
    public double[] predicted(double[] allCoefficients) {
        double[] predicted = offset.clone();
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < predicted.length; i++) {
                predicted[i] += allCoefficients[coefficients[j]] * columns[j][i];
            }
        }
        return predicted;
    }

    /** How the right side changes as the coefficients move in a direction. */
    public double[] along(double[] direction) {
        double[] change = new double[rows.length];
        for (int j = 0; j < columns.length; j++) {
            double weight = direction[coefficients[j]];
            for (int i = 0; weight != 0 && i < change.length; i++) {
                change[i] += weight * columns[j][i];
            }
        }
        return change;
    }

    public boolean isMovedBy(double[] direction) {
        return Arrays.stream(coefficients).anyMatch(j -> direction[j] != 0);
    }

    /** The number of directions that move this equation alone among those given. */
    public long ownDirections(double[][] directions, List<LinearEquation> all) {
        return Arrays.stream(directions)
                .filter(direction -> isMovedBy(direction) && movedCount(direction, all) == 1)
                .count();
    }

    static long movedCount(double[] direction, List<LinearEquation> all) {
        return all.stream().filter(equation -> equation.isMovedBy(direction)).count();
    }

    public double[] residuals(double[] allCoefficients) {
        double[] predicted = predicted(allCoefficients);
        return Statistics.tabulate(predicted.length, i -> response[i] - predicted[i]);
    }

    /** The residuals, or zeros if they are all mere rounding error. */
    public double[] cleanResiduals(double[] allCoefficients) {
        double[] residuals = residuals(allCoefficients);
        return Statistics.magnitude(residuals) <= 1e-13 * Statistics.magnitude(response)
                ? new double[residuals.length]
                : residuals;
    }

    /** Values of the complete rows, put back among NaN at their own times. */
    public double[] spread(double[] ofRows) {
        double[] all = Statistics.filled(times.length(), Double.NaN);
        for (int i = 0; i < rows.length; i++) {
            all[rows[i]] = ofRows[i];
        }
        return all;
    }

    public LinearEquation withResponse(double[] other) {
        return new LinearEquation(variable, times, rows, other, offset, coefficients, columns);
    }

    /** With each row multiplied by a factor. */
    public LinearEquation scaledBy(double[] factors) {
        UnaryOperator<double[]> scale = values -> Statistics.tabulate(rows.length, i -> factors[i] * values[i]);
        return new LinearEquation(
                variable,
                times,
                rows,
                scale.apply(response),
                scale.apply(offset),
                coefficients,
                Arrays.stream(columns).map(scale).toArray(double[][]::new));
    }
}
