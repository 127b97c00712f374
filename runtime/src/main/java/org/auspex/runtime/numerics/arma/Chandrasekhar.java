package org.auspex.runtime.numerics.arma;

import java.util.Arrays;
import org.auspex.runtime.numerics.Statistics;

/**
 * The exact Kalman filter of a differenced series in O(n r) (Morf, Sidhu and Kailath, 1974; Mélard, 1984).
 *
 * <p>The state is the present value and its forecasts. Started from the stationary covariance, each step changes that
 * covariance by a matrix of rank one, -L L' / f, so only L, the gain and the innovation variance f are carried. The
 * transition is a shift, which is done by sliding along long arrays instead of moving their contents.
 */
final class Chandrasekhar implements Whitener {
    /** Once f is this near its limit of 1, the gain no longer changes. */
    private static final double SETTLED = 1e-13;

    private final ArmaProcess process;
    private final double[] differencing;
    private final double[] original;
    private final double[][] columns;
    private final double[][] states;
    private final double[] gain;
    private final double[] increment;
    private final int count;

    Chandrasekhar(ArmaProcess process, double[] differencing, double[][] undifferenced) {
        this.process = process;
        this.differencing = differencing;
        this.original = undifferenced[0];
        this.columns = Arrays.stream(undifferenced).map(column -> Polynomials.apply(differencing, column)).toArray(double[][]::new);
        this.count = columns[0].length;
        this.gain = new double[process.dimension()];
        this.increment = new double[count + gain.length + 1];
        this.states = new double[columns.length][increment.length];
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double whiten(double[][] innovations) {
        int r = gain.length;
        double[] covariances = process.covariances();
        double f = covariances[0];
        System.arraycopy(covariances, 1, gain, 0, r);
        System.arraycopy(covariances, 1, increment, 0, r);
        for (double[] state : states) {
            Arrays.fill(state, 0, r, 0);
        }
        double logDeterminant = 0;
        double product = 1;
        double inverse = 1 / f;
        double root = Math.sqrt(inverse);
        for (int t = 0; t < count; t++) {
            for (int c = 0; c < states.length; c++) {
                double[] state = states[c];
                double error = columns[c][t] - state[t];
                innovations[c][t] = error * root;
                state[t + r] = process.continued(state, t + r);
                addMultiple(state, t + 1, error * inverse);
            }
            product *= f;
            if (product > 1e100) {
                logDeterminant += Math.log(product);
                product = 1;
            }
            if (Math.abs(f - 1) > SETTLED) {
                double ratio = increment[t] * inverse;
                f -= ratio * increment[t];
                increment[t + r] = process.continued(increment, t + r);
                rotate(t + 1, ratio);
                inverse = 1 / f;
                root = Math.sqrt(inverse);
            }
        }
        // In exact arithmetic f never falls below 1.
        return f > 0.999 ? logDeterminant + Math.log(product) : Double.NaN;
    }

    private void addMultiple(double[] state, int offset, double factor) {
        double[] gains = gain;
        for (int i = 0; i < gains.length; i++) {
            state[offset + i] += factor * gains[i];
        }
    }

    private void rotate(int offset, double ratio) {
        double[] gains = gain;
        double[] increments = increment;
        for (int i = 0; i < gains.length; i++) {
            double shifted = increments[offset + i];
            increments[offset + i] = shifted - ratio * gains[i];
            gains[i] -= ratio * shifted;
        }
    }

    /** The variances are those of a long history: sums of the squared weights of future shocks. */
    @Override
    public Extrapolation extrapolate(int steps) {
        whiten(new double[columns.length][count]);
        int used = differencing.length - 1;
        double[] ahead = Arrays.copyOf(states[0], count + Math.max(steps, gain.length));
        double[] errors = Statistics.tabulate(original.length, t -> t < used ? Double.NaN : columns[0][t - used] - ahead[t - used]);
        double[] path = Arrays.copyOf(original, original.length + steps);
        double[] weights = Polynomials.ratio(process.ma(), Polynomials.product(process.ar(), differencing), steps);
        double[] variances = new double[steps];
        for (int step = 0; step < steps; step++) {
            if (step >= gain.length) {
                ahead[count + step] = process.continued(ahead, count + step);
            }
            int t = original.length + step;
            path[t] = ahead[count + step];
            for (int lag = 1; lag <= used; lag++) {
                path[t] -= differencing[lag] * path[t - lag];
            }
            variances[step] = (step == 0 ? 0 : variances[step - 1]) + weights[step] * weights[step];
        }
        return new Extrapolation(errors, Arrays.copyOfRange(path, original.length, path.length), variances);
    }
}
