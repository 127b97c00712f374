package org.auspex.runtime.model.forecast;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.likelihood.Family;

/**
 * A count whose mean is itself uncertain: a mixture of one family's distributions.
 *
 * @param arguments the family's two, for each part
 * @param weights of the parts; they add up to 1
 * @param unit what one more of the count is worth, as 1 / n is for a share of n
 */
public record CountMixture(Family family, double[][] arguments, double[] weights, double unit) implements Marginal {
    private static final double SPACING = 0.5;
    private static final int EACH_SIDE = 10;

    /** From the arguments at each standard normal score, by the trapezoid rule. */
    public static CountMixture over(Family family, DoubleFunction<double[]> atScore, double unit) {
        double[] scores = Statistics.tabulate(2 * EACH_SIDE + 1, i -> SPACING * (i - EACH_SIDE));
        double[] heights = Arrays.stream(scores).map(z -> Math.exp(-z * z / 2)).toArray();
        double total = Statistics.sum(heights);
        return new CountMixture(
                family,
                Arrays.stream(scores).mapToObj(atScore).toArray(double[][]::new),
                Arrays.stream(heights).map(height -> height / total).toArray(),
                unit);
    }

    private double expected(DoubleBinaryOperator ofPart) {
        return Statistics.dot(
                weights,
                Statistics.tabulate(weights.length, i -> ofPart.applyAsDouble(arguments[i][0], arguments[i][1])));
    }

    @Override
    public double mean() {
        return unit * expected(family::mean);
    }

    @Override
    public double sd() {
        double mean = expected(family::mean);
        return unit * Math.sqrt(expected((a, b) -> family.variance(a, b) + Math.pow(family.mean(a, b) - mean, 2)));
    }

    @Override
    public double cdf(double x) {
        return Double.isFinite(x)
                ? expected((a, b) -> family.cdf(Math.floor(x / unit + 1e-9), a, b))
                : Math.max(0, Math.signum(x));
    }

    /** The least count that has the probability, by bisection within Cantelli's bounds. */
    @Override
    public double quantile(double probability) {
        double p = Math.max(1e-9, Math.min(1 - 1e-9, probability));
        double low = Math.max(-1, Math.floor((mean() - sd() * Math.sqrt((1 - p) / p)) / unit) - 1);
        double high = Math.ceil((mean() + sd() * Math.sqrt(p / (1 - p))) / unit);
        while (high - low > Math.max(1, 1e-12 * high)) {
            double middle = Math.floor((low + high) / 2);
            if (cdf(unit * middle) >= p) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return unit * high;
    }

    @Override
    public double atScore(double z) {
        return quantile(Gaussian.cdf(z));
    }
}
