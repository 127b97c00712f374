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
 * interleaved in one array and are shifted in one loop, because r is small and the cost of a loop is mostly its start. That loop is bound by its stores, so
 * it takes two steps at once where it can, with the same arithmetic.
 */
final class Chandrasekhar implements Whitener {
    /** L decays geometrically; it is cut off here, before it reaches the subnormal numbers, which are slow. */
    private static final double NEGLIGIBLE = 1e-30;

    /** The determinant is multiplied up to here, to spare logarithms. */
    private static final double LARGE = 1e100;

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
        return filter(innovations, count);
    }

    /** The part of the state that bears only on times from {@code horizon} on is not kept up. Splitting this method costs a sixth of its speed. */
    private double filter(double[][] innovations, int horizon) {
        double[] all = packed;
        double[] first = columns[0];
        double[] second = columns[Math.min(1, columns.length - 1)];
        double[] firstInnovations = innovations[0];
        double[] secondInnovations = innovations[Math.min(1, columns.length - 1)];
        int[] lags = process.arLags();
        int lagCount = process.arLagCount();
        double[] ar = process.ar();
        int last = STRIDE * (dimension - 1);
        double f = start();
        double logDeterminant = 0;
        double product = 1;
        int t = 0;
        while (t < count) {
            double inverse = 1 / f;
            double root = Math.sqrt(inverse);
            double error = first[t] - all[FIRST];
            double secondError = second[t] - all[SECOND];
            errors[t] = error;
            firstInnovations[t] = error * root;
            secondInnovations[t] = secondError * root;
            product *= f;
            if (product > LARGE) {
                logDeterminant += Math.log(product);
                product = 1;
            }
            double firstShare = error * inverse;
            double secondShare = secondError * inverse;
            double ratio = ratio(all[INCREMENT], inverse);
            f -= ratio * all[INCREMENT];

            continueState();
            if (t + 1 == count || otherStates.length > 0) {
                for (int c = 0; c < otherStates.length; c++) {
                    innovations[c + 2][t] = root * advance(otherStates[c], columns[c + 2][t], inverse);
                }
                shift(ratio, firstShare, secondShare);
                t++;
                continue;
            }

            // The next step too. What the shift between them would store is computed where it is needed.
            t++;
            double nextInverse = 1 / f;
            root = Math.sqrt(nextInverse);
            error = first[t] - (all[STRIDE + FIRST] + firstShare * all[GAIN]);
            secondError = second[t] - (all[STRIDE + SECOND] + secondShare * all[GAIN]);
            errors[t] = error;
            firstInnovations[t] = error * root;
            secondInnovations[t] = secondError * root;
            product *= f;
            if (product > LARGE) {
                logDeterminant += Math.log(product);
                product = 1;
            }
            double nextFirstShare = error * nextInverse;
            double nextSecondShare = secondError * nextInverse;
            double increment = all[STRIDE + INCREMENT] - ratio * all[GAIN];
            double nextRatio = ratio(increment, nextInverse);
            f -= nextRatio * increment;

            double lastIncrement = 0;
            double lastFirst = 0;
            double lastSecond = 0;
            for (int k = 0; k < lagCount; k++) {
                double weight = ar[lags[k]];
                int at = STRIDE * (dimension - lags[k]);
                lastIncrement -= weight * (all[at + STRIDE + INCREMENT] - ratio * all[at + GAIN]);
                lastFirst -= weight * (all[at + STRIDE + FIRST] + firstShare * all[at + GAIN]);
                lastSecond -= weight * (all[at + STRIDE + SECOND] + secondShare * all[at + GAIN]);
            }
            lastIncrement = Math.abs(lastIncrement) < NEGLIGIBLE ? 0 : lastIncrement;
            double gain = all[GAIN] - ratio * all[STRIDE + INCREMENT];
            int end = STRIDE * Math.min(dimension - 1, horizon - 1 - t);
            for (int i = 0; i < end; i += STRIDE) {
                double earlierGain = all[i + STRIDE + GAIN];
                double earlierIncrement = all[i + 2 * STRIDE + INCREMENT];
                double shifted = earlierIncrement - ratio * earlierGain;
                all[i + GAIN] = gain - nextRatio * shifted;
                all[i + INCREMENT] = shifted - nextRatio * gain;
                all[i + FIRST] = all[i + 2 * STRIDE + FIRST] + firstShare * earlierGain + nextFirstShare * gain;
                all[i + SECOND] = all[i + 2 * STRIDE + SECOND] + secondShare * earlierGain + nextSecondShare * gain;
                gain = earlierGain - ratio * earlierIncrement;
            }
            all[last + GAIN] = gain - nextRatio * lastIncrement;
            all[last + INCREMENT] = lastIncrement - nextRatio * gain;
            all[last + FIRST] = lastFirst + nextFirstShare * gain;
            all[last + SECOND] = lastSecond + nextSecondShare * gain;
            t++;
        }
        // In exact arithmetic f never falls below 1.
        return f > 0.999 ? logDeterminant + Math.log(product) : Double.NaN;
    }

    private static double ratio(double increment, double inverse) {
        return Math.abs(increment) < NEGLIGIBLE ? 0 : increment * inverse;
    }

    /** Sets the entries beyond the state's end, which a shift draws in. */
    private void continueState() {
        double[] all = packed;
        int end = STRIDE * dimension;
        int[] lags = process.arLags();
        double increment = 0;
        double first = 0;
        double second = 0;
        for (int k = 0; k < process.arLagCount(); k++) {
            double weight = process.ar()[lags[k]];
            int at = end - STRIDE * lags[k];
            increment -= weight * all[at + INCREMENT];
            first -= weight * all[at + FIRST];
            second -= weight * all[at + SECOND];
        }
        all[end + INCREMENT] = Math.abs(increment) < NEGLIGIBLE ? 0 : increment;
        all[end + FIRST] = first;
        all[end + SECOND] = second;
    }

    private void shift(double ratio, double firstShare, double secondShare) {
        double[] all = packed;
        for (int i = 0; i < STRIDE * dimension; i += STRIDE) {
            double gain = all[i + GAIN];
            double shifted = all[i + STRIDE + INCREMENT];
            all[i + GAIN] = gain - ratio * shifted;
            all[i + INCREMENT] = shifted - ratio * gain;
            all[i + FIRST] = all[i + STRIDE + FIRST] + firstShare * gain;
            all[i + SECOND] = all[i + STRIDE + SECOND] + secondShare * gain;
        }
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
        filter(new double[columns.length][count], count + dimension);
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
