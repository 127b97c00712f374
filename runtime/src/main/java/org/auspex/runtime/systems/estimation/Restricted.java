package org.auspex.runtime.systems.estimation;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.inference.likelihood.Curvature;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Givens;

/**
 * Estimates of a system's regressions under limits and priors. The estimator's own sampling distribution stands in for the
 * likelihood, as in Theil and Goldberger's mixed estimation; equations that are not linear are linearised again until it settles.
 */
final class Restricted {
    private static final int MOST_ROUNDS = 200;

    private Restricted() {}

    /** {@code plain} estimates the equations, as linearised at a point, under the equalities alone. */
    static Estimates estimate(
            Givens givens,
            double[] start,
            Function<double[], Estimates> plain,
            Function<double[], List<LinearEquation>> tangentAt) {
        double[][] directions = givens.allowed().directions();
        double[] point = givens.region().near(start).orElseThrow();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Scoring.Objective posterior = posterior(givens, plain.apply(point));
            double[] from = point;
            double[] best = new Scoring(
                            givens.region(),
                            new BitSet(),
                            Statistics.tabulate(from.length, j -> Math.max(1, Math.abs(from[j]))))
                    .maximise(posterior, from, 1e-14, MOST_ROUNDS)
                    .point();
            if (posterior.value(best) - posterior.value(from) < 1e-12) {
                return Estimates.ofEquations(
                        givens.params(),
                        best,
                        Curvature.of(posterior.around(best, 0), directions).covariance(),
                        tangentAt.apply(best),
                        directions);
            }
            // Whole steps can swing about the solution for ever.
            point = round < 10 ? best : Statistics.tabulate(best.length, j -> (from[j] + best[j]) / 2);
        }
        throw Problem.inData("the search for estimates within the limits did not settle")
                .hint("give starting values, like `param a = 0.5`")
                .failure();
    }

    private static Scoring.Objective posterior(Givens givens, Estimates plain) {
        int size = plain.values().length;
        int[] free = IntStream.range(0, givens.allowed().directions().length)
                .map(givens.allowed()::freeCoordinate)
                .toArray();
        double[][] inverse = Matrices.inverseOfPositive(
                Matrices.select(plain.covariance().orElseThrow().get(), free));
        if (Double.isNaN(inverse[0][0])) {
            throw Problem.inData(
                            "limits and priors need estimates with standard errors, and these data do not give them")
                    .hint("fix a param with `==`, or leave a term out")
                    .failure();
        }
        Quadratic peak = Quadratic.zero(size);
        for (int a = 0; a < free.length; a++) {
            for (int b = 0; b < free.length; b++) {
                peak.information()[free[a]][free[b]] = inverse[a][b];
            }
        }
        return new Scoring.Objective() {
            @Override
            public double value(double[] point) {
                return around(point, 0).value();
            }

            @Override
            public Quadratic around(double[] point, double value) {
                return peak.after(Statistics.tabulate(size, j -> point[j] - plain.values()[j]))
                        .plus(1, givens.priorAround(point));
            }
        };
    }
}
