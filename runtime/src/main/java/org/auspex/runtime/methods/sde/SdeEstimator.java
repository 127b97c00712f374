package org.auspex.runtime.methods.sde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.methods.trend.Trend;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.NonlinearLeastSquares;

/**
 * Maximum likelihood on the first rows. For a given reversion and growth, the trend is weighted least squares (reweighted
 * towards least absolute errors for Laplace steps) and the diffusion has a closed form, so only those two are searched.
 */
final class SdeEstimator {
    private static final int REWEIGHTINGS = 25;
    private static final int FIRST_BATCH = 16;

    private final Transitions data;
    private final Sde model;
    private final int count;
    private final int first;
    private double[] best;
    private double least = Double.POSITIVE_INFINITY;

    SdeEstimator(Transitions data, int count) {
        this.data = data;
        this.model = data.model();
        this.count = count;
        this.first = model.trendSize();
        History whole = data.history();
        int length = data.row(count - 1) + 1;
        History seen = new History(
                whole.label(),
                whole.times().between(whole.times().first(), whole.times().first() + length - 1),
                Arrays.copyOf(whole.values(), length),
                whole.firstPosition(),
                new double[0][]);
        this.best = Arrays.copyOf(
                model.shape().map(shape -> Trend.start(seen, shape)).orElse(new double[0]), first + Sde.NOISE.size());
    }

    double[] maximise() {
        double[] given = model.given();
        double[] reversions = model.isFree(first)
                ? new double[] {0, 0.003, 0.02, 0.1, 0.4, 1.5, NoiseLaw.MOST_REVERSION}
                : new double[] {given[0]};
        double[] growths = model.isFree(first + 2) ? new double[] {0, 1, 2.5} : new double[] {given[2]};
        Arrays.stream(growths)
                .forEach(growth -> Arrays.stream(reversions).forEach(reversion -> cost(reversion, growth)));
        if (least == Double.POSITIVE_INFINITY) {
            throw Problem.inData(
                            "this trend cannot be fitted to `" + data.history().label() + "`")
                    .hint("try another `trend:`")
                    .failure();
        }
        // Reversion is information about the mean, and growth about the variance, so each hardly moves the other's best
        // value.
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; round < 12 && least < before - 1e-7 && Double.isFinite(least); round++) {
            before = least;
            if (model.isFree(first)) {
                double growth = best[first + 2];
                search(root -> cost(root * root, growth), Math.sqrt(NoiseLaw.MOST_REVERSION), Math.sqrt(best[first]));
            }
            if (model.isFree(first + 2)) {
                double reversion = best[first];
                search(growth -> cost(reversion, growth), NoiseLaw.MOST_GROWTH, best[first + 2]);
            }
        }
        return best;
    }

    private static void search(DoubleUnaryOperator cost, double upper, double start) {
        new BrentOptimizer(1e-6, 1e-6)
                .optimize(
                        new MaxEval(1000),
                        new UnivariateObjectiveFunction(cost::applyAsDouble),
                        GoalType.MINIMIZE,
                        new SearchInterval(0, upper, Math.min(upper, start)));
    }

    /** Minus the greatest log-likelihood at a reversion and a growth; the best point so far is remembered. */
    private double cost(double reversion, double growth) {
        double[] point = best.clone();
        point[first] = reversion;
        point[first + 2] = growth;
        NoiseLaw unit = new NoiseLaw(reversion, 1, growth);
        double[] sd = Statistics.tabulate(count, i -> Math.sqrt(data.variance(unit, i)));
        double[] weights = Statistics.tabulate(count, i -> 1 / sd[i]);
        Supplier<double[]> standardised = () -> Statistics.tabulate(
                count, i -> (data.value(i) - data.meanOf(point, i).mean()) / sd[i]);
        for (int pass = 0; first > 0 && pass < (model.steps() == Steps.NORMAL ? 1 : REWEIGHTINGS); pass++) {
            if (pass > 0) {
                double[] robust = Steps.towardsLeastAbsolute(standardised.get());
                Arrays.setAll(weights, i -> robust[i] / sd[i]);
            }
            fitTrend(point, weights);
        }
        double[] errors = standardised.get();
        boolean exact =
                IntStream.range(0, count).allMatch(i -> Math.abs(errors[i] * sd[i]) <= 1e-12 * Math.abs(data.value(i)));
        if (model.isFree(first + 1)) {
            point[first + 1] = exact ? 0 : model.steps().variance(errors, count);
        } else {
            point[first + 1] = model.given()[1];
        }
        double scale = Math.sqrt(point[first + 1]);
        double cost = scale == 0
                ? Double.NEGATIVE_INFINITY
                : Statistics.sum(Statistics.tabulate(
                        count, i -> Math.log(scale * sd[i]) + model.steps().cost(errors[i] / scale)));
        // A tie goes to the earlier point, which may lie exactly on a boundary.
        if (cost < least - 1e-10) {
            least = cost;
            best = point;
        }
        return Double.isNaN(cost) ? Double.MAX_VALUE : cost;
    }

    private void fitTrend(double[] point, double[] weights) {
        double[] residuals = new double[count];
        double[][] slopes = new double[count][];
        NonlinearLeastSquares.Residuals problem = (trend, errors, jacobian) -> {
            System.arraycopy(trend, 0, point, 0, first);
            for (int i = 0; i < count; i++) {
                Transitions.Step step = data.meanOf(point, i);
                double weight = weights[i];
                errors[i] = weight * (data.value(i) - step.mean());
                jacobian[i] = Statistics.tabulate(first, j -> weight * step.slopes()[j]);
            }
        };
        double[] start = Arrays.copyOf(point, first);
        if (model.shape().filter(shape -> !shape.isLinear()).isPresent()) {
            System.arraycopy(
                    NonlinearLeastSquares.solve(problem, count, start, 1e-10, 100)
                            .point(),
                    0,
                    point,
                    0,
                    first);
            return;
        }
        problem.at(start, residuals, slopes);
        double[] move = new LeastSquares(Matrices.transpose(slopes)).solve(residuals);
        IntStream.range(0, first).forEach(j -> point[j] += move[j]);
    }

    /**
     * The estimates after each row from the first batch on. Each row takes one scoring step. The early steps' errors would
     * never be forgotten, so the full maximum replaces them whenever the count has doubled: the cost of a row stays constant.
     */
    static List<double[]> recursively(Transitions data) {
        List<double[]> track = new ArrayList<>();
        int refresh =
                Math.min(data.size(), Math.max(FIRST_BATCH, 3 * data.model().freeCount()));
        for (; refresh <= data.size(); refresh *= 2) {
            double[] point = new SdeEstimator(data, refresh).maximise();
            Information information = new Information(data, point, refresh);
            track.add(point);
            for (int i = refresh; i < Math.min(data.size(), 2 * refresh - 1); i++) {
                point = information.step(point, i);
                track.add(point);
            }
        }
        return track;
    }
}
