package org.auspex.runtime.methods.arima;

import java.util.List;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.QuasiNewton;
import org.auspex.runtime.statespace.arma.MovingAverages;

/**
 * One order, fitted.
 *
 * @param point the optimiser's point
 * @param logLikelihood of the standardised series; negative infinity if no point could be evaluated
 */
record Candidate(Order order, double[] point, double logLikelihood, double aicc) {
    /** Hyndman and Khandakar (2008) reject roots this near the unit circle, whose forecasts are unstable. */
    private static final double SAFE_RADIUS = 1.01;

    /** Beyond this a partial autocorrelation is 1 to seven digits. */
    private static final double FARTHEST = 8;

    private static final int MOST_ITERATIONS = 200;

    /** The best of the searches from some starts. */
    static Candidate fit(Order order, Design design, List<double[]> starts, double tolerance) {
        double[][] columns = design.columns(order.constant());
        Likelihood likelihood = new Likelihood(order, columns);
        QuasiNewton optimiser = new QuasiNewton(
                        likelihood,
                        Statistics.filled(order.size(), -FARTHEST),
                        Statistics.filled(order.size(), FARTHEST))
                .withLongestStep(0.5);
        QuasiNewton.Minimum best = starts.stream()
                .map(start -> optimiser.minimise(start, tolerance, MOST_ITERATIONS))
                .reduce(QuasiNewton.Minimum::better)
                .orElseThrow();
        double logLikelihood = likelihood.logLikelihood(best.sum());
        double[] point = best.point();
        order.parts().stream()
                .filter(part -> !part.autoregressive())
                .forEach(part -> MovingAverages.makeInvertible(point, part.offset(), part.order()));
        return new Candidate(
                order,
                point,
                logLikelihood,
                Criteria.aicc(logLikelihood, order.size() + columns.length, likelihood.residualCount()));
    }

    double[] coefficients() {
        double[] coefficients = new double[point.length];
        Likelihood.toCoefficients(order, point, coefficients);
        return coefficients;
    }

    boolean isSafe() {
        return order.rootsBeyond(coefficients(), SAFE_RADIUS);
    }

    /** What the order search minimises. */
    double score() {
        return isSafe() ? aicc : Double.POSITIVE_INFINITY;
    }
}
