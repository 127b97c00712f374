package org.auspex.runtime.methods.arima;

import java.util.Arrays;
import java.util.Optional;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.QuasiNewton;
import org.auspex.runtime.numerics.optimise.SumOfSquares;
import org.auspex.runtime.statespace.arma.ArmaProcess;
import org.auspex.runtime.statespace.arma.Whitener;

/**
 * The exact Gaussian likelihood of a regression with ARIMA errors, with the variance and the regression coefficients
 * concentrated out.
 *
 * <p>The optimiser's point holds the inverse hyperbolic tangents of the partial autocorrelations for autoregressive parts,
 * so every point is stationary, and plain coefficients for moving-average parts. The likelihood is unchanged when a
 * moving-average root is inverted, so a root on the unit circle is an ordinary interior optimum.
 */
final class Likelihood implements SumOfSquares {
    private final Order order;
    private final ArmaProcess process;
    private final Whitener whitener;
    private final double[][] innovations;
    private final double[] coefficients;
    private double logDeterminant;

    /** {@code columns} are the series, then the regressors. */
    Likelihood(Order order, double[][] columns) {
        this.order = order;
        this.process = order.newProcess();
        this.whitener = Whitener.of(process, order.differencing(), columns);
        this.innovations = new double[columns.length][whitener.count()];
        this.coefficients = new double[order.size()];
    }

    @Override
    public int residualCount() {
        return whitener.count();
    }

    @Override
    public double evaluate(double[] point, double[] residuals) {
        toCoefficients(order, point, coefficients);
        if (!whiten(coefficients)) {
            return Double.NaN;
        }
        if (innovations.length == 2) {
            takeOut(innovations[1], innovations[0]);
        } else if (innovations.length > 2) {
            // Each regressor is taken out of the later ones, and out of the series.
            double[][] seriesLast = new double[innovations.length][];
            Arrays.setAll(seriesLast, j -> innovations[(j + 1) % innovations.length]);
            Rows.orthogonalise(seriesLast);
        }
        double scale = Math.exp(logDeterminant / (2 * residuals.length));
        double[] errors = innovations[0];
        double sum = 0;
        for (int t = 0; t < residuals.length; t++) {
            residuals[t] = scale * errors[t];
            sum += residuals[t] * residuals[t];
        }
        return sum;
    }

    /** {@link Rows#orthogonalise} for the usual case of a constant alone, with both sums in one loop. */
    private static void takeOut(double[] regressor, double[] series) {
        double squares = 0;
        double products = 0;
        for (int t = 0; t < series.length; t++) {
            squares += regressor[t] * regressor[t];
            products += regressor[t] * series[t];
        }
        if (squares != 0) {
            Rows.add(series, -(products / squares), regressor);
        }
    }

    private boolean whiten(double[] arma) {
        logDeterminant = order.load(arma, process) ? whitener.whiten(innovations) : Double.NaN;
        return !Double.isNaN(logDeterminant);
    }

    static void toCoefficients(Order order, double[] point, double[] into) {
        System.arraycopy(point, 0, into, 0, into.length);
        unfold(into, 0, order.p());
        unfold(into, order.p() + order.q(), order.seasonalP());
    }

    private static void unfold(double[] values, int offset, int count) {
        for (int i = offset; i < offset + count; i++) {
            // The hyperbolic tangent, by way of the exponential, which the JVM computes several times as fast.
            values[i] = 1 - 2 / (Math.exp(2 * values[i]) + 1);
        }
        Polynomials.fromPartials(values, offset, count);
    }

    /** The log-likelihood that belongs to a sum from {@link #evaluate}. */
    double logLikelihood(double sum) {
        int n = whitener.count();
        return -0.5 * n * (Math.log(2 * Math.PI * Math.max(sum / n, QuasiNewton.EXACT)) + 1);
    }

    /**
     * Generalised least squares at given ARMA coefficients.
     *
     * @param squares the sum of the squared standardised innovations
     */
    record Profile(double[] slopes, LeastSquares design, double squares, double logLikelihood) {}

    /** Empty if the coefficients are not stationary. */
    Optional<Profile> profile(double[] arma) {
        if (!whiten(arma)) {
            return Optional.empty();
        }
        LeastSquares design = new LeastSquares(Arrays.copyOfRange(innovations, 1, innovations.length));
        double[] errors = innovations[0];
        double[] slopes = design.solve(errors);
        for (int j = 0; j < slopes.length; j++) {
            for (int t = 0; t < errors.length; t++) {
                errors[t] -= slopes[j] * innovations[j + 1][t];
            }
        }
        double squares = Statistics.dot(errors, errors);
        return Optional.of(new Profile(
                slopes, design, squares, logLikelihood(squares * Math.exp(logDeterminant / errors.length))));
    }
}
