package org.auspex.runtime.statespace.arma;

import java.util.Arrays;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Statistics;

/**
 * The exact Kalman filter of a differenced series in O(n r) (Morf, Sidhu and Kailath, 1974; Mélard, 1984).
 *
 * <p>The state is the present value and its forecasts. Started from the stationary covariance, each step changes that
 * covariance by a matrix of rank one, -L L' / f, so only L, the gain and the innovation variance f are carried. The
 * transition is a shift. The gain, L and the states of the first two columns (the series and, usually, its constant) lie
 * interleaved in one array and are shifted in one loop, because r is small and the cost of a loop is mostly its start.
 */
final class Chandrasekhar implements Whitener {
    /** L decays geometrically; it is cut off here, before it reaches the subnormal numbers, which are slow. */
    private static final double NEGLIGIBLE = 1e-30;

    private static final int GAIN = 0;
    private static final int INCREMENT = 1;
    private static final int FIRST = 2;
    private static final int SECOND = 3;
    private static final int STRIDE = 4;

    private final ArmaProcess process;
    private final double[] differencing;
    private final double[] original;
    private final double[][] columns;
    private final double[] packed;
    private final double[][] otherStates;
    private final double[] errors;
    private final int dimension;
    private final int count;

    Chandrasekhar(ArmaProcess process, double[] differencing, double[][] undifferenced) {
        this.process = process;
        this.differencing = differencing;
        this.original = undifferenced[0];
        this.columns = Arrays.stream(undifferenced)
                .map(column -> Polynomials.apply(differencing, column))
                .toArray(double[][]::new);
        this.count = columns[0].length;
        this.dimension = process.dimension();
        this.packed = new double[STRIDE * (dimension + 1)];
        this.otherStates = new double[Math.max(0, columns.length - 2)][dimension + 1];
        this.errors = new double[count];
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double whiten(double[][] innovations) {
        double[] all = packed;
        int end = STRIDE * dimension;
        int[] lags = process.arLags();
        int lagCount = process.arLagCount();
        double[] ar = process.ar();
        int second = Math.min(1, columns.length - 1);
        double f = start();
        double logDeterminant = 0;
        double product = 1;
        for (int t = 0; t < count; t++) {
            double inverse = 1 / f;
            double root = Math.sqrt(inverse);
            double error = columns[0][t] - all[FIRST];
            double secondError = columns[second][t] - all[SECOND];
            errors[t] = error;
            innovations[0][t] = error * root;
            innovations[second][t] = secondError * root;
            for (int c = 0; c < otherStates.length; c++) {
                innovations[c + 2][t] = root * advance(otherStates[c], columns[c + 2][t], inverse);
            }
            product *= f;
            if (product > 1e100) {
                logDeterminant += Math.log(product);
                product = 1;
            }
            double ratio = Math.abs(all[INCREMENT]) < NEGLIGIBLE ? 0 : all[INCREMENT] * inverse;
            f -= ratio * all[INCREMENT];
            double nextIncrement = 0;
            double nextFirst = 0;
            double nextSecond = 0;
            for (int k = 0; k < lagCount; k++) {
                double weight = ar[lags[k]];
                int at = end - STRIDE * lags[k];
                nextIncrement -= weight * all[at + INCREMENT];
                nextFirst -= weight * all[at + FIRST];
                nextSecond -= weight * all[at + SECOND];
            }
            all[end + INCREMENT] = Math.abs(nextIncrement) < NEGLIGIBLE ? 0 : nextIncrement;
            all[end + FIRST] = nextFirst;
            all[end + SECOND] = nextSecond;
            double firstShare = error * inverse;
            double secondShare = secondError * inverse;
            for (int i = 0; i < end; i += STRIDE) {
                double gain = all[i + GAIN];
                double shifted = all[i + STRIDE + INCREMENT];
                all[i + GAIN] = gain - ratio * shifted;
                all[i + INCREMENT] = shifted - ratio * gain;
                all[i + FIRST] = all[i + STRIDE + FIRST] + firstShare * gain;
                all[i + SECOND] = all[i + STRIDE + SECOND] + secondShare * gain;
            }
        }
        // In exact arithmetic f never falls below 1.
        return f > 0.999 ? logDeterminant + Math.log(product) : Double.NaN;
    }

    /** Sets the stationary start, and returns the first innovation's variance. */
    private double start() {
        double[] covariances = process.covariances();
        Arrays.fill(packed, 0);
        for (int i = 0; i < dimension; i++) {
            packed[STRIDE * i + GAIN] = covariances[i + 1];
            packed[STRIDE * i + INCREMENT] = covariances[i + 1];
        }
        for (double[] state : otherStates) {
            Arrays.fill(state, 0);
        }
        return covariances[0];
    }

    /** One step for a further column; returns its error. */
    private double advance(double[] state, double value, double inverse) {
        double error = value - state[0];
        state[dimension] = process.continued(state, dimension);
        for (int i = 0; i < dimension; i++) {
            state[i] = state[i + 1] + error * inverse * packed[STRIDE * i + GAIN];
        }
        return error;
    }

    /** The variances are those of a long history: sums of the squared weights of future shocks. */
    @Override
    public Extrapolation extrapolate(int steps) {
        whiten(new double[columns.length][count]);
        int used = differencing.length - 1;
        double[] ahead = new double[Math.max(steps, dimension)];
        Arrays.setAll(ahead, i -> i < dimension ? packed[STRIDE * i + FIRST] : process.continued(ahead, i));
        double[] path = Arrays.copyOf(original, original.length + steps);
        double[] weights = Polynomials.ratio(process.ma(), Polynomials.product(process.ar(), differencing), steps);
        double[] variances = new double[steps];
        for (int step = 0; step < steps; step++) {
            int t = original.length + step;
            path[t] = ahead[step];
            for (int lag = 1; lag <= used; lag++) {
                path[t] -= differencing[lag] * path[t - lag];
            }
            variances[step] = (step == 0 ? 0 : variances[step - 1]) + weights[step] * weights[step];
        }
        return new Extrapolation(
                Statistics.tabulate(original.length, t -> t < used ? Double.NaN : errors[t - used]),
                Arrays.copyOfRange(path, original.length, path.length),
                variances);
    }
}
