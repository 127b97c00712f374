package org.auspex.runtime.methods.sde;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;

/** The complete rows of a history, each as a step of the noise from the row before it. */
final class Transitions {
    private final Sde model;
    private final History history;
    private final int[] rows;
    private final double[][] terms;

    /**
     * One value, given those before it.
     *
     * @param slopes the derivatives of the mean with respect to all coefficients
     */
    record Step(double mean, double variance, double[] slopes) {
        Step withVariance(double other) {
            return new Step(mean, other, slopes);
        }
    }

    Transitions(Sde model, History history) {
        this.model = model;
        this.history = history;
        this.rows = IntStream.range(0, history.length())
                .filter(row -> Double.isFinite(history.values()[row] + Statistics.sum(termsAt(history, row))))
                .toArray();
        this.terms = Arrays.stream(rows).mapToObj(row -> termsAt(history, row)).toArray(double[][]::new);
        if (rows.length < model.freeCount() + 2) {
            throw Problem.inData("this trend with its noise needs at least "
                            + Wording.count(model.freeCount() + 2, "complete row") + ", and there are " + rows.length)
                    .failure();
        }
    }

    static double[] termsAt(History history, int row) {
        return Statistics.tabulate(history.regressors().length, k -> history.regressors()[k][row]);
    }

    Sde model() {
        return model;
    }

    History history() {
        return history;
    }

    /** A value for each complete row, laid over the history. */
    double[] onRows(IntToDoubleFunction ofRow) {
        double[] all = Statistics.filled(history.length(), Double.NaN);
        IntStream.range(0, size()).forEach(i -> all[row(i)] = ofRow.applyAsDouble(i));
        return all;
    }

    int size() {
        return rows.length;
    }

    int row(int i) {
        return rows[i];
    }

    /** Number -1 is where the noise starts. */
    double position(int i) {
        return history.firstPosition() + (i < 0 ? -1 : rows[i]);
    }

    /** The position of the history's last time, which need not be a complete row. */
    double end() {
        return history.firstPosition() + history.length() - 1.0;
    }

    double value(int i) {
        return history.values()[rows[i]];
    }

    double deviation(double[] coefficients, int i, double[] gradient) {
        return i < 0 ? 0 : value(i) - model.trend(coefficients, position(i), terms[i], gradient);
    }

    /** The mean at a later position given row {@code i}, with its slopes; the variance is left at zero. */
    Step meanAfter(double[] coefficients, int i, double t, double[] termsThen) {
        double[] slopes = new double[coefficients.length];
        double[] earlier = new double[coefficients.length];
        double persistence = model.law(coefficients).persistence(t - position(i));
        double carried = persistence * deviation(coefficients, i, earlier);
        double mean = model.trend(coefficients, t, termsThen, slopes) + carried;
        Arrays.setAll(slopes, j -> slopes[j] - persistence * earlier[j]);
        slopes[model.trendSize()] = -(t - position(i)) * carried;
        return new Step(mean, 0, slopes);
    }

    Step meanOf(double[] coefficients, int i) {
        return meanAfter(coefficients, i - 1, position(i), terms[i]);
    }

    double variance(NoiseLaw law, int i) {
        return law.variance(position(i - 1), position(i));
    }

    /** The value of row {@code i} less its mean, in units of its sd. */
    double standardised(double[] coefficients, int i) {
        double error = value(i) - meanOf(coefficients, i).mean();
        return error == 0 ? 0 : error / Math.sqrt(variance(model.law(coefficients), i));
    }
}
