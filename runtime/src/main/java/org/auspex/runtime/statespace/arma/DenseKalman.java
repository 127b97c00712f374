package org.auspex.runtime.statespace.arma;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Statistics;

/**
 * The Kalman filter with its whole covariance matrix, in O(n r²). It handles gaps, and is the oracle of the fast filter.
 *
 * <p>The state is the undifferenced value and its forecasts, which is the shortest there is: the differences are part
 * of the autoregression. What they leave open starts diffuse and is handled exactly (Koopman, 1997): an observation that
 * only pins it down yields no innovation.
 */
final class DenseKalman implements Whitener {
    private static final double DIFFUSE = 1e-8;

    private final ArmaProcess process;
    private final double[] differencing;
    private final double[][] columns;
    private final int size;
    private final double[][] states;
    private final double[] errors;
    private final int count;

    /** The gains of the observations that pin the start down, by time. They do not depend on the coefficients. */
    private final Map<Integer, double[]> pins = new HashMap<>();

    private int lastPin = -1;
    private double logDiffuseDeterminant;

    DenseKalman(ArmaProcess process, double[] differencing, double[][] columns) {
        this.process = process;
        this.differencing = differencing;
        this.columns = columns;
        this.size = Math.max(process.ar().length + differencing.length - 2, process.ma().length);
        this.states = new double[columns.length][size + 1];
        this.errors = new double[columns[0].length];
        this.count = Math.max(0, Statistics.present(columns[0]).length - (differencing.length - 1));
        findPins();
    }

    /** The diffuse part is spanned by the sequences that differencing takes to zero. */
    private void findPins() {
        int unknown = differencing.length - 1;
        double[][] open = new double[size][unknown];
        for (int i = 0; i < unknown; i++) {
            open[i][i] = 1;
        }
        integrate(open, unknown);
        ForecastCovariance diffuse =
                new ForecastCovariance(Matrices.timesTransposed(open, open), differencing, new double[size]);
        for (int t = 0; t < errors.length && pins.size() < unknown; t++) {
            double[] gain = diffuse.ofPresent();
            boolean pinning = !Double.isNaN(columns[0][t]) && gain[0] > DIFFUSE;
            if (pinning) {
                pins.put(t, Statistics.tabulate(size, i -> gain[i] / gain[0]));
                lastPin = t;
                logDiffuseDeterminant += Math.log(gain[0]);
            }
            diffuse.advance(pinning);
        }
    }

    /** False if some season is never observed. */
    boolean isPinnedDown() {
        return pins.size() == differencing.length - 1;
    }

    /** What the likelihood leaves out for the observations that pin the start down; 0 if they are the first ones. */
    double logDiffuseDeterminant() {
        return logDiffuseDeterminant;
    }

    /** The length of the state. */
    int size() {
        return size;
    }

    /** Undoes the differencing down each column, from a row on. */
    private void integrate(double[][] matrix, int from) {
        for (int i = from; i < size; i++) {
            for (int lag = 1; lag <= i && lag < differencing.length; lag++) {
                for (int j = 0; differencing[lag] != 0 && j < matrix[i].length; j++) {
                    matrix[i][j] -= differencing[lag] * matrix[i - lag][j];
                }
            }
        }
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double whiten(double[][] innovations) {
        return filter(start(), innovations);
    }

    /** The stationary covariance of the differences and their forecasts, summed up on both sides. */
    private ForecastCovariance start() {
        double[] known = process.covariances();
        double[] weights = Polynomials.ratio(process.ma(), process.ar(), size);
        double[][] stationary = new double[size][size];
        Arrays.setAll(stationary[0], lag -> lag < known.length ? known[lag] : process.continued(stationary[0], lag));
        for (int i = 1; i < size; i++) {
            stationary[i][0] = stationary[0][i];
            for (int j = 1; j < size; j++) {
                stationary[i][j] = stationary[i - 1][j - 1] - weights[i - 1] * weights[j - 1];
            }
        }
        integrate(stationary, 0);
        double[][] summed = Matrices.transpose(stationary);
        integrate(summed, 0);
        double[] ar = Polynomials.product(process.ar(), differencing);
        return new ForecastCovariance(summed, ar, Polynomials.ratio(process.ma(), ar, size));
    }

    private double filter(ForecastCovariance covariance, double[][] innovations) {
        for (double[] state : states) {
            Arrays.fill(state, 0);
        }
        double logDeterminant = 0;
        double product = 1;
        int row = 0;
        for (int t = 0; t < errors.length; t++) {
            errors[t] = Double.NaN;
            double[] pin = t <= lastPin ? pins.get(t) : null;
            double f = covariance.ofPresent()[0];
            if (Double.isNaN(columns[0][t])) {
                skip(covariance);
            } else if (pin != null) {
                pinDown(covariance, t, pin);
            } else if (row < count && f > 0) {
                observe(covariance, t, innovations, row++);
                product *= f;
            } else {
                // Some season is never observed, so the differenced series does not exist.
                return Double.NaN;
            }
            if (product > 1e100) {
                logDeterminant += Math.log(product);
                product = 1;
            }
        }
        return logDeterminant + Math.log(product);
    }

    private void skip(ForecastCovariance covariance) {
        for (double[] state : states) {
            covariance.advance(state, covariance.ofPresent(), 0);
        }
        covariance.advance(false);
    }

    private void pinDown(ForecastCovariance covariance, int t, double[] gain) {
        for (int c = 0; c < states.length; c++) {
            covariance.advance(states[c], gain, columns[c][t] - states[c][0]);
        }
        covariance.correct(gain);
        covariance.advance(false);
    }

    private void observe(ForecastCovariance covariance, int t, double[][] innovations, int row) {
        double[] gain = covariance.ofPresent();
        double inverse = 1 / gain[0];
        double root = Math.sqrt(inverse);
        errors[t] = columns[0][t] - states[0][0];
        for (int c = 0; c < states.length; c++) {
            double error = columns[c][t] - states[c][0];
            innovations[c][row] = error * root;
            covariance.advance(states[c], gain, error * inverse);
        }
        covariance.advance(true);
    }

    @Override
    public Extrapolation extrapolate(int steps) {
        ForecastCovariance covariance = start();
        filter(covariance, new double[columns.length][count]);
        double[] forecasts = new double[steps];
        double[] variances = new double[steps];
        for (int step = 0; step < steps; step++) {
            forecasts[step] = states[0][0];
            variances[step] = covariance.ofPresent()[0];
            skip(covariance);
        }
        return new Extrapolation(errors.clone(), forecasts, variances);
    }
}
