package org.auspex.runtime.methods.smoothing;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.QuasiNewton;

/**
 * Brown's method: a polynomial fitted by least squares in which a value j steps old has weight (1 - alpha)^j. The sums
 * are carried exactly, so no starting values are needed.
 */
public record Brown(Optional<Integer> degree, Optional<Double> alpha) implements Method {
    private static final int HIGHEST_DEGREE = 2;

    @Override
    public String title() {
        return "brown";
    }

    @Override
    public Fit fit(History history) {
        Optional<Fit> plain = ExactPattern.find(history)
                .filter(pattern ->
                        alpha.isEmpty() && !pattern.isSeasonal() && (!pattern.isSloped() || degree.orElse(1) > 0))
                .map(pattern -> pattern);
        if (plain.isEmpty() && degree.isEmpty() && alpha.isEmpty()) {
            plain = RandomWalk.ifTooShort(history);
        }
        return plain.orElseGet(() -> estimate(Adjusted.of(history, Optional.of(Form.Component.NONE))));
    }

    private record Choice(int degree, double rate) {}

    private Fit estimate(Adjusted data) {
        Choice choice = data.history().search(this, Choice.class, () -> choose(data));
        return describe(data, choice.degree, choice.rate);
    }

    /** Degrees are compared by their one-step errors on the values that all of them can predict. */
    private Choice choose(Adjusted data) {
        int highest = degree.orElse(
                Math.max(0, Math.min(HIGHEST_DEGREE, data.history().count() - 3)));
        data.history().require(highest + (alpha.isEmpty() ? 3 : 1), "`brown` of degree " + highest);
        int bestDegree = degree.orElse(0);
        QuasiNewton.Minimum best = new QuasiNewton.Minimum(new double[] {alpha.orElse(0.5)}, Double.POSITIVE_INFINITY);
        for (int candidate = bestDegree; candidate <= highest; candidate++) {
            int size = candidate + 1;
            QuasiNewton.Minimum found = data.minimise(
                    point -> Optional.of(new Discounted(size, 1 - point[0])),
                    data.positionOf(highest + 1),
                    new double[] {alpha.orElse(0.01)},
                    new double[] {alpha.orElse(0.99)},
                    List.of(new double[] {0.1}, new double[] {0.6}));
            if (found.sum() < best.sum() * (1 - 1e-9)) {
                best = found;
                bestDegree = candidate;
            }
        }
        return new Choice(bestDegree, best.point()[0]);
    }

    private Fit describe(Adjusted data, int chosen, double rate) {
        Discounted end = new Discounted(chosen + 1, 1 - rate);
        Arrays.stream(data.values()).forEach(end::learn);
        double[] polynomial = Statistics.tabulate(chosen + 1, k -> data.scale() * end.solve()[k]);
        return new SmootherFit(
                        "Brown's smoothing of degree " + chosen,
                        Estimates.withoutCovariance(
                                List.of("alpha", "level", "slope", "curvature").subList(0, chosen + 2),
                                DoubleStream.concat(DoubleStream.of(rate), Arrays.stream(polynomial))
                                        .toArray()),
                        List.of(data.label() + " = " + Equations.linear(polynomial, List.of("", "h", "h^2"))
                                + " + e,   h steps after the last value"),
                        data,
                        new Discounted(chosen + 1, 1 - rate),
                        alpha.isEmpty() ? 1 : 0,
                        OptionalDouble.empty())
                .keptAs(new Brown(Optional.of(chosen), alpha));
    }

    /** Discounted sums of h^k and of y h^k, where h is the time of a value counted from the latest one. */
    private static final class Discounted implements Smoother {
        private final double discount;
        private final double[] moments;
        private final double[] products;
        private final double[] solution;
        private final double[][] normal;
        private int seen;

        Discounted(int size, double discount) {
            this.discount = discount;
            this.moments = new double[2 * size - 1];
            this.products = new double[size];
            this.solution = new double[size];
            this.normal = new double[size][size];
        }

        /** The normal equations, which are at most three. */
        double[] solve() {
            int size = products.length;
            System.arraycopy(products, 0, solution, 0, size);
            for (int i = 0; i < size; i++) {
                System.arraycopy(moments, i, normal[i], 0, size);
            }
            Cholesky.factor(normal, size, (rest, whole) -> rest);
            Cholesky.solve(normal, size, solution);
            return solution;
        }

        @Override
        public double predict() {
            return seen < products.length ? Double.NaN : Statistics.sum(solve());
        }

        @Override
        public void learn(double value) {
            age(moments);
            age(products);
            if (!Double.isNaN(value)) {
                moments[0]++;
                products[0] += value;
                seen++;
            }
        }

        /** Replaces h by h - 1 in each sum, by Pascal's rule, and discounts it. */
        private void age(double[] sums) {
            for (int pass = 1; pass < sums.length; pass++) {
                for (int k = sums.length - 1; k >= pass; k--) {
                    sums[k] -= sums[k - 1];
                }
            }
            for (int k = 0; k < sums.length; k++) {
                sums[k] *= discount;
            }
        }

        @Override
        public Smoother copy() {
            Discounted copy = new Discounted(products.length, discount);
            System.arraycopy(moments, 0, copy.moments, 0, moments.length);
            System.arraycopy(products, 0, copy.products, 0, products.length);
            copy.seen = seen;
            return copy;
        }
    }
}
