package org.auspex.runtime.methods.arima;

import java.util.Optional;
import org.auspex.runtime.numerics.Matrices;

/**
 * The covariance of the estimates, from the Hessian H of the concentrated log-likelihood by central differences.
 *
 * <p>With V the inverse of -H and J the derivative of the regression coefficients with respect to the ARMA ones, the
 * inverse of the full Hessian has the blocks V, J V, and s² (X'X)^-1 + J V J'.
 */
final class Curvature {
    private static final double STEP = 2e-4;

    private final Likelihood likelihood;
    private final double[] arma;

    private Curvature(Likelihood likelihood, double[] arma) {
        this.likelihood = likelihood;
        this.arma = arma;
    }

    /** In the order ARMA, then regression; NaN where the likelihood has no proper peak. */
    static double[][] covariance(Likelihood likelihood, double[] arma, Likelihood.Profile centre) {
        return new Curvature(likelihood, arma).covariance(centre);
    }

    private double[][] covariance(Likelihood.Profile centre) {
        int k = arma.length;
        int size = k + centre.slopes().length;
        double[][] information = new double[k][k];
        double[][] influence = new double[size][k];
        double[] along = new double[k];
        for (int i = 0; i < k; i++) {
            Optional<Likelihood.Profile> up = shifted(i, i, STEP);
            Optional<Likelihood.Profile> down = shifted(i, i, -STEP);
            along[i] = 2 * centre.logLikelihood() - height(up) - height(down);
            information[i][i] = along[i] / (STEP * STEP);
            influence[i][i] = 1;
            for (int j = k; j < size && up.isPresent() && down.isPresent(); j++) {
                influence[j][i] = (up.get().slopes()[j - k] - down.get().slopes()[j - k]) / (2 * STEP);
            }
            for (int j = 0; j < i; j++) {
                double diagonal =
                        2 * centre.logLikelihood() - height(shifted(i, j, STEP)) - height(shifted(i, j, -STEP));
                information[i][j] = (diagonal - along[i] - along[j]) / (2 * STEP * STEP);
                information[j][i] = information[i][j];
            }
        }
        double[][] covariance = k == 0
                ? new double[size][size]
                : Matrices.timesTransposed(
                        Matrices.times(influence, Matrices.inverseOfPositive(information)), influence);
        double[][] unscaled = centre.design().unscaledCovariance();
        for (int i = k; i < size; i++) {
            for (int j = k; j < size; j++) {
                covariance[i][j] += centre.squares() / likelihood.residualCount() * unscaled[i - k][j - k];
            }
        }
        return covariance;
    }

    private Optional<Likelihood.Profile> shifted(int i, int j, double step) {
        double[] point = arma.clone();
        point[i] = arma[i] + step;
        point[j] = arma[j] + step;
        return likelihood.profile(point);
    }

    private static double height(Optional<Likelihood.Profile> profile) {
        return profile.map(Likelihood.Profile::logLikelihood).orElse(Double.NaN);
    }
}
