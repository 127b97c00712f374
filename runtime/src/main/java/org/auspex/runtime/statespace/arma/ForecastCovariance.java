package org.auspex.runtime.statespace.arma;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The covariance P of a state that holds a value and its forecasts. The transition shifts the state and continues it by
 * an autoregression, so T P T' is P moved up its diagonal, with one new column. Only the upper triangle is kept.
 */
final class ForecastCovariance {
    private final double[] ar;
    private final int[] lags;
    private final double[] weights;
    private final int size;

    /** With one more row and column, for the forecast that enters next. */
    private final double[][] rows;

    private final double[] first;

    /** {@code weights} are the effects of one shock on the state. */
    ForecastCovariance(double[][] start, double[] ar, double[] weights) {
        this.ar = ar;
        this.lags = IntStream.range(1, ar.length).filter(lag -> ar[lag] != 0).toArray();
        this.weights = weights;
        this.size = start.length;
        this.rows = new double[size + 1][size + 1];
        this.first = new double[size + 1];
        for (int i = 0; i < size; i++) {
            System.arraycopy(start[i], i, rows[i], i, size - i);
        }
    }

    /** The covariances of the present value with the state. They change with every step. */
    double[] ofPresent() {
        return rows[0];
    }

    /** Moves a state on, once {@code share} times a gain is added to it. Its last place is for working. */
    void advance(double[] state, double[] gain, double share) {
        for (int i = 0; i < size; i++) {
            state[i] += share * gain[i];
        }
        state[size] = continued(state);
        System.arraycopy(state, 1, state, 0, size);
    }

    private double continued(double[] sequence) {
        double value = 0;
        for (int lag : lags) {
            value -= ar[lag] * sequence[size - lag];
        }
        return value;
    }

    /** Observes the present value with a gain k that is not this matrix's own: P + f k k' - g k' - k g'. */
    void correct(double[] gain) {
        System.arraycopy(rows[0], 0, first, 0, size);
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                rows[i][j] += (first[0] * gain[i] - first[i]) * gain[j] - gain[i] * first[j];
            }
        }
    }

    /** T (P - g g' / f) T' + w w', where g is the first row and f its first entry; without g if nothing is observed. */
    void advance(boolean observed) {
        Arrays.fill(first, 0);
        for (int lag : lags) {
            subtractRow(size - lag, ar[lag]);
        }
        for (int i = 0; i < size; i++) {
            rows[i][size] = first[i];
        }
        rows[size][size] = continued(first);
        double inverse = observed ? 1 / rows[0][0] : 0;
        System.arraycopy(rows[0], 1, first, 0, size);
        for (int i = 0; i < size; i++) {
            shift(rows[i + 1], rows[i], i, inverse * first[i], weights[i]);
        }
    }

    private void subtractRow(int row, double factor) {
        for (int j = 0; j < row; j++) {
            first[j] -= factor * rows[j][row];
        }
        double[] rest = rows[row];
        for (int j = row; j < size; j++) {
            first[j] -= factor * rest[j];
        }
    }

    private void shift(double[] source, double[] target, int from, double known, double shock) {
        for (int j = from; j < size; j++) {
            target[j] = source[j + 1] - known * first[j] + shock * weights[j];
        }
    }
}
