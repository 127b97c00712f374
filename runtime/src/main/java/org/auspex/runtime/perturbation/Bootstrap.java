package org.auspex.runtime.perturbation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;

/** Estimates made again from the fitted values plus resampled residuals. All equations take their errors from one time. */
public final class Bootstrap {
    private Bootstrap() {}

    /** Estimates all coefficients from other left sides, one for each equation on its own rows. */
    @FunctionalInterface
    public interface Refit {
        double[] from(double[][] responses);
    }

    /** For one equation, b + (X'X)^-1 X'(y - Xb): exact for a regression, and one Gauss-Newton step for a curve. */
    public static Optional<Refit> ofRegression(Estimates estimates) {
        if (estimates.equations().size() != 1) {
            return Optional.empty();
        }
        EquationFit fit = estimates.equations().get(0);
        return Optional.of(responses -> {
            double[] fitted = fitted(fit);
            double[] errors = Statistics.tabulate(fitted.length, i -> responses[0][i] - fitted[i]);
            double[] move = Matrices.times(
                    fit.factor(),
                    Matrices.times(
                            Matrices.transpose(fit.factor()),
                            Matrices.times(fit.equation().columns(), errors)));
            double[] values = estimates.values().clone();
            for (int column = 0; column < move.length; column++) {
                values[fit.equation().coefficients()[column]] += move[column];
            }
            return values;
        });
    }

    private static double[] fitted(EquationFit fit) {
        return Statistics.tabulate(fit.residuals().length, i -> fit.equation().response()[i] - fit.residuals()[i]);
    }

    /** A replicate that cannot be estimated is NaN, so that its members count as diverged. */
    static List<double[]> replicates(Estimates estimates, Refit refit, int count, Seed seed, Workers workers) {
        List<EquationFit> fits = estimates.equations();
        double[] sd = fits.stream().mapToDouble(EquationFit::sigma).toArray();
        if (!Double.isFinite(Statistics.sum(sd))) {
            throw Problem.inData("the data are too few to say how uncertain the parameters are")
                    .failure();
        }
        double[][] pool = NoiseDraws.pool(
                fits.stream().map(fit -> fit.equation().spread(fit.residuals())).toArray(double[][]::new), sd);
        return workers.map(count, replicate -> {
            int[] donors = seed.child(replicate)
                    .generator()
                    .ints(fits.get(0).equation().times().length(), 0, pool.length)
                    .toArray();
            double[][] responses = new double[fits.size()][];
            Arrays.setAll(responses, i -> {
                double[] fitted = fitted(fits.get(i));
                int[] rows = fits.get(i).equation().rows();
                return Statistics.tabulate(rows.length, row -> fitted[row] + pool[donors[rows[row]]][i]);
            });
            return Failure.attempt(() -> refit.from(responses))
                    .orElseGet(() -> Statistics.filled(estimates.values().length, Double.NaN));
        });
    }
}
