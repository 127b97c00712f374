package org.auspex.runtime.methods.autoregression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.methods.univariate.Multivariate;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** The series of an optimal autoregression together: one solution for all, and deviations from it that go together as they did. */
record VectorPaths(OptimalAr.Solution solution, List<OptimalArFit> fits) implements Multivariate.Joint {

    /** The equations have the same terms, so the covariance of two's coefficients is that of either, scaled by their errors. */
    @Override
    public Estimates estimates() {
        double[][] data = solution.data();
        double[][] coefficients = solution.recurrence().coefficients();
        int order = solution.recurrence().order();
        double[][] errors = IntStream.range(0, fits.size())
                .mapToObj(v -> Statistics.present(Statistics.tabulate(
                        data.length - order,
                        t -> 0 * Statistics.sum(data[t + order])
                                + data[t + order][v]
                                - Statistics.dot(coefficients[v], Recurrence.terms(data, t + order, order)))))
                .toArray(double[][]::new);
        int terms = coefficients[0].length;
        double[][] covariance = new double[fits.size() * terms][];
        Arrays.setAll(
                covariance,
                a -> Statistics.tabulate(
                        covariance.length,
                        b -> solution.covariances()[a / terms][a % terms][b % terms]
                                * Statistics.dot(errors[a / terms], errors[b / terms])
                                / Math.max(Double.MIN_NORMAL, Statistics.dot(errors[a / terms], errors[a / terms]))));
        return Estimates.withCovariance(
                fits.stream().flatMap(fit -> fit.estimates().names().stream()).toList(),
                Arrays.stream(coefficients).flatMapToDouble(Arrays::stream).toArray(),
                covariance);
    }

    @Override
    public double[][] scores() {
        double edge = 0.5 / solution.data().length;
        return IntStream.range(0, fits.size())
                .mapToObj(v -> Statistics.tabulate(solution.data().length, t -> {
                    double deviation = solution.data()[t][v] - solution.trend()[t][v];
                    return Double.isNaN(deviation)
                            ? deviation
                            : Gaussian.quantile(Math.max(
                                    edge,
                                    Math.min(1 - edge, fits.get(v).deviation().cdf(deviation))));
                }))
                .toArray(double[][]::new);
    }

    @Override
    public void simulate(List<Trajectory> paths, double[] coefficients, double[] shocks) {
        int width = fits.size();
        int terms = coefficients.length / width;
        int first = solution.state().length;
        double[][] rows = new Recurrence(IntStream.range(0, width)
                        .mapToObj(v -> Arrays.copyOfRange(coefficients, v * terms, (v + 1) * terms))
                        .toArray(double[][]::new))
                .solve(
                        solution.state(),
                        first + fits.get(0).overhang() + paths.get(0).length(),
                        true);
        for (int v = 0; v < width; v++) {
            Trajectory path = paths.get(v);
            for (int step = 0; step < path.length(); step++) {
                double shock = shocks[shocks.length - (path.length() - step) * width + v];
                path.set(
                        step,
                        rows[first + fits.get(v).overhang() + step][v]
                                + (shock == 0 ? 0 : fits.get(v).deviation().atScore(shock)));
            }
        }
    }
}
