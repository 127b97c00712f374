package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/**
 * A count whose mean is itself uncertain: a mixture of one family's distributions.
 *
 * @param arguments the family's two, for each part
 * @param weights of the parts; they add up to 1
 * @param per what the count is divided by: n for a share of n, and otherwise 1
 */
public record CountMixture(Family family, double[][] arguments, double[] weights, double per) implements Marginal {
    private static final double SPACING = 0.5;
    private static final int EACH_SIDE = 10;

    /** From the arguments at each standard normal score, by the trapezoid rule. */
    public static CountMixture over(Family family, DoubleFunction<double[]> atScore, double per) {
        double[] scores = Statistics.tabulate(2 * EACH_SIDE + 1, i -> SPACING * (i - EACH_SIDE));
        double[] heights = Arrays.stream(scores).map(z -> Math.exp(-z * z / 2)).toArray();
        double total = Statistics.sum(heights);
        return new CountMixture(
                family,
                Arrays.stream(scores).mapToObj(atScore).toArray(double[][]::new),
                Arrays.stream(heights).map(height -> height / total).toArray(),
                per);
    }

    private double expected(DoubleBinaryOperator ofPart) {
        return Statistics.dot(
                weights,
                Statistics.tabulate(weights.length, i -> ofPart.applyAsDouble(arguments[i][0], arguments[i][1])));
    }

    @Override
    public double mean() {
        return expected(family::mean) / per;
    }

    @Override
    public double sd() {
        double mean = expected(family::mean);
        return Math.sqrt(expected((a, b) -> family.variance(a, b) + Math.pow(family.mean(a, b) - mean, 2))) / per;
    }

    /** It jumps exactly at each value, since events tell {@code <} from {@code <=} by the next number down. */
    @Override
    public double cdf(double x) {
        if (!Double.isFinite(x)) {
            return Math.max(0, Math.signum(x));
        }
        double nearest = Math.rint(x * per);
        double count = nearest / per > x ? nearest - 1 : nearest;
        return count < 0 ? 0 : 1 - expected((a, b) -> 1 - family.cdf(count, a, b));
    }

    /** The least count that has the probability, by bisection within Cantelli's bounds. */
    @Override
    public double quantile(double probability) {
        double p = Math.max(1e-9, Math.min(1 - 1e-9, probability));
        double low = Math.max(-1, Math.floor((mean() - sd() * Math.sqrt((1 - p) / p)) * per) - 1);
        double high = Math.ceil((mean() + sd() * Math.sqrt(p / (1 - p))) * per);
        while (high - low > Math.max(1, 1e-12 * high)) {
            double middle = Math.floor((low + high) / 2);
            if (cdf(middle / per) >= p) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high / per;
    }

    @Override
    public double atScore(double z) {
        return quantile(Gaussian.cdf(z));
    }
}
