package org.auspex.runtime.model.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;

/**
 * A covariance of estimates that does not take the errors to be alike (White, 1980; MacKinnon and White, 1985), or to be
 * independent either (Newey and West, 1987). An estimate's error is a sum of terms, one for each time; the covariance adds up
 * their products, over nearby times with Bartlett's weights.
 *
 * @param lags 0 for unequal variances alone; when empty, 4 (n / 100)^(2/9)
 * @param correction that of HC0 to HC3: none, by the degrees of freedom, by the root of 1 - leverage, by 1 - leverage
 */
public record Sandwich(OptionalInt lags, int correction) {

    private int lagsFor(int rows) {
        return lags.orElse((int) (4 * Math.pow(rows / 100.0, 2.0 / 9)));
    }

    public String summary(Estimates estimates) {
        int count = lagsFor(rowsOf(estimates.equations()));
        return count == 0
                ? "heteroskedasticity-consistent (HC" + correction + ")"
                : "Newey-West, " + Wording.count(count, "lag");
    }

    private static int rowsOf(List<EquationFit> fits) {
        return fits.stream().mapToInt(fit -> fit.residuals().length).max().orElse(0);
    }

    /** Of least squares. */
    public double[][] covariance(List<EquationFit> fits, double[][] directions) {
        return covariance(fits, directions, Optional.empty(), Matrices.identity(fits.size()));
    }

    /** {@code instruments} is an orthonormal basis on the equations' rows, and {@code whitening} mixes the equations. */
    public double[][] covariance(
            List<EquationFit> fits, double[][] directions, Optional<double[][]> instruments, double[][] whitening) {
        int times = fits.get(0).equation().times().length();
        LeastSquares qr = new LeastSquares(Arrays.stream(directions)
                .map(direction -> stacked(fits, whitening, fit -> {
                    double[] column = fit.equation().along(direction);
                    return instruments
                            .map(basis -> Matrices.times(Matrices.transpose(basis), Matrices.times(basis, column)))
                            .orElse(column);
                }))
                .toArray(double[][]::new));
        double[] errors = stacked(
                fits,
                whitening,
                fit -> Arrays.stream(fit.residuals())
                        .map(error -> correction == 1 ? error * Math.sqrt(fit.residuals().length / fit.df()) : error)
                        .toArray());
        double[][] basis = qr.basis();
        double[][] terms = new double[basis.length][times];
        for (int row = 0; row < errors.length; row++) {
            double rest = 1;
            for (double[] column : basis) {
                rest -= column[row] * column[row];
            }
            // A row that has a term to itself is fitted exactly, and tells nothing of its variance.
            double weight = rest > 1e-10 ? Math.pow(rest, -Math.max(0, correction - 1) / 2.0) : 0;
            for (int k = 0; k < basis.length; k++) {
                terms[k][row % times] += basis[k][row] * errors[row] * weight;
            }
        }
        int count = lagsFor(rowsOf(fits));
        double[][] smoothed = new double[terms.length][times];
        for (int k = 0; k < terms.length; k++) {
            for (int t = 0; t < times; t++) {
                for (int s = Math.max(0, t - count); s <= Math.min(times - 1, t + count); s++) {
                    smoothed[k][t] += (1 - Math.abs(s - t) / (count + 1.0)) * terms[k][s];
                }
            }
        }
        double[][] factor = Matrices.times(Matrices.transpose(directions), qr.inverseFactor());
        return Matrices.timesTransposed(
                Matrices.timesTransposed(factor, Matrices.timesTransposed(terms, smoothed)), factor);
    }

    /** By equation, then time, with zeros where a row is missing. */
    private static double[] stacked(
            List<EquationFit> fits, double[][] whitening, Function<EquationFit, double[]> part) {
        double[][] parts = fits.stream()
                .map(fit -> Arrays.stream(fit.equation().spread(part.apply(fit)))
                        .map(x -> Double.isNaN(x) ? 0 : x)
                        .toArray())
                .toArray(double[][]::new);
        return Arrays.stream(Matrices.times(whitening, parts))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
