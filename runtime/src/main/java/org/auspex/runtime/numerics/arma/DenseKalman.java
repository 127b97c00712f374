package org.auspex.runtime.numerics.arma;

import java.util.Arrays;
import org.auspex.runtime.numerics.Statistics;

/**
 * The Kalman filter with its whole covariance matrix, in O(n r²). It handles gaps, and is the oracle of the fast filter.
 *
 * <p>The state is the stationary part with its forecasts, followed by the past values that differencing needs. Those
 * start diffuse and are handled exactly (Koopman, 1997): an observation that only pins them down yields no innovation.
 */
final class DenseKalman implements Whitener {
    private static final double DIFFUSE = 1e-8;

    private final ArmaProcess process;
    private final double[] differencing;
    private final double[][] columns;
    private final int stationary;
    private final int size;
    private final double[][] states;
    private final double[][] covariance;
    private final double[][] diffuse;
    private final double[] gain;
    private final double[] diffuseGain;
    private final double[] weights;
    private final double[] errors;
    private final int count;
    private int unknown;

    DenseKalman(ArmaProcess process, double[] differencing, double[][] columns) {
        this.process = process;
        this.differencing = differencing;
        this.columns = columns;
        this.stationary = process.dimension();
        this.size = stationary + differencing.length - 1;
        this.states = new double[columns.length][size];
        this.covariance = new double[size][size];
        this.diffuse = new double[size][size];
        this.gain = new double[size];
        this.diffuseGain = new double[size];
        this.weights = new double[stationary];
        this.errors = new double[columns[0].length];
        this.count = Math.max(0, Statistics.present(columns[0]).length - (differencing.length - 1));
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double whiten(double[][] innovations) {
        start();
        double logDeterminant = 0;
        int row = 0;
        for (int t = 0; t < errors.length; t++) {
            errors[t] = Double.NaN;
            if (!Double.isNaN(columns[0][t])) {
                double f = variance(covariance, gain);
                double fDiffuse = unknown > 0 ? variance(diffuse, diffuseGain) : 0;
                if (fDiffuse > DIFFUSE) {
                    pinDown(t, f, fDiffuse);
                } else if (row < count && f > 0) {
                    observe(t, f, innovations, row++);
                    logDeterminant += Math.log(f);
                } else {
                    // Some season is never observed, so the differenced series does not exist.
                    return Double.NaN;
                }
            }
            advance();
        }
        return logDeterminant;
    }

    private void start() {
        double[] ma = process.ma();
        double[] ar = process.ar();
        for (int k = 0; k < stationary; k++) {
            weights[k] = k < ma.length ? ma[k] : 0;
            for (int j = 1; j <= k && j < ar.length; j++) {
                weights[k] -= ar[j] * weights[k - j];
            }
        }
        for (int i = 0; i < size; i++) {
            Arrays.fill(covariance[i], 0);
            Arrays.fill(diffuse[i], 0);
            diffuse[i][i] = i < stationary ? 0 : 1;
        }
        for (int i = 0; i < stationary; i++) {
            for (int j = i; j < stationary; j++) {
                covariance[i][j] =
                        i == 0 ? process.covariances()[j] : covariance[i - 1][j - 1] - weights[i - 1] * weights[j - 1];
                covariance[j][i] = covariance[i][j];
            }
        }
        for (double[] state : states) {
            Arrays.fill(state, 0);
        }
        unknown = size - stationary;
    }

    /** The observation that a state implies. */
    private double measure(double[] state) {
        double value = state[0];
        for (int lag = 1; lag < differencing.length; lag++) {
            value -= differencing[lag] * state[stationary + lag - 1];
        }
        return value;
    }

    private double variance(double[][] matrix, double[] covarianceWithState) {
        for (int i = 0; i < size; i++) {
            covarianceWithState[i] = measure(matrix[i]);
        }
        return measure(covarianceWithState);
    }

    private void observe(int t, double f, double[][] innovations, int row) {
        errors[t] = columns[0][t] - measure(states[0]);
        for (int c = 0; c < states.length; c++) {
            double error = columns[c][t] - measure(states[c]);
            innovations[c][row] = error / Math.sqrt(f);
            addMultiple(states[c], gain, error / f);
        }
        for (int i = 0; i < size; i++) {
            addMultiple(covariance[i], gain, -gain[i] / f);
        }
    }

    private void pinDown(int t, double f, double fDiffuse) {
        for (int c = 0; c < states.length; c++) {
            addMultiple(states[c], diffuseGain, (columns[c][t] - measure(states[c])) / fDiffuse);
        }
        for (int i = 0; i < size; i++) {
            addMultiple(covariance[i], diffuseGain, (diffuseGain[i] * f / fDiffuse - gain[i]) / fDiffuse);
            addMultiple(covariance[i], gain, -diffuseGain[i] / fDiffuse);
            addMultiple(diffuse[i], diffuseGain, -diffuseGain[i] / fDiffuse);
        }
        unknown--;
    }

    private void advance() {
        for (double[] state : states) {
            transition(state);
        }
        sandwich(covariance);
        for (int i = 0; i < stationary; i++) {
            addMultiple(covariance[i], weights, weights[i]);
        }
        if (unknown > 0) {
            sandwich(diffuse);
        }
    }

    private void transition(double[] state) {
        double observed = measure(state);
        double furthest = process.continued(state, stationary);
        System.arraycopy(state, 1, state, 0, stationary - 1);
        state[stationary - 1] = furthest;
        if (size > stationary) {
            System.arraycopy(state, stationary, state, stationary + 1, size - stationary - 1);
            state[stationary] = observed;
        }
    }

    /** T P T', as the transition applied to the rows, and to the rows of the transpose. */
    private void sandwich(double[][] matrix) {
        for (int i = 0; i < size; i++) {
            transition(matrix[i]);
            for (int j = 0; j < i; j++) {
                double swapped = matrix[i][j];
                matrix[i][j] = matrix[j][i];
                matrix[j][i] = swapped;
            }
        }
        for (double[] row : matrix) {
            transition(row);
        }
    }

    private static void addMultiple(double[] target, double[] source, double factor) {
        for (int i = 0; i < source.length; i++) {
            target[i] += factor * source[i];
        }
    }

    @Override
    public Extrapolation extrapolate(int steps) {
        whiten(new double[columns.length][count]);
        double[] forecasts = new double[steps];
        double[] variances = new double[steps];
        for (int step = 0; step < steps; step++) {
            forecasts[step] = measure(states[0]);
            variances[step] = variance(covariance, gain);
            advance();
        }
        return new Extrapolation(errors.clone(), forecasts, variances);
    }
}
