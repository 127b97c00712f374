package org.auspex.runtime.distribution;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Gaussian;

/** A value drawn from one of some distributions, each with a probability. */
public record Mixture(List<Marginal> parts, double[] weights) implements Marginal {
    private double average(ToDoubleFunction<Marginal> summary) {
        double sum = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] == 0 ? 0 : weights[i] * summary.applyAsDouble(parts.get(i));
        }
        return sum;
    }

    @Override
    public double mean() {
        return average(Marginal::mean);
    }

    @Override
    public double sd() {
        double mean = mean();
        return Math.sqrt(average(part -> part.sd() * part.sd() + Math.pow(part.mean() - mean, 2)));
    }

    @Override
    public double cdf(double x) {
        return average(part -> part.cdf(x));
    }

    /** It lies between the parts' own quantiles. */
    @Override
    public double quantile(double probability) {
        double[] own = IntStream.range(0, weights.length)
                .filter(i -> weights[i] > 0)
                .mapToDouble(i -> parts.get(i).quantile(probability))
                .sorted()
                .toArray();
        double highest = own[own.length - 1];
        if (Double.isNaN(highest)) {
            return probability == 0.5 ? mean() : highest;
        }
        return cdf(own[0]) >= probability
                ? own[0]
                : QuantileCurve.boundary(highest, own[0], x -> cdf(x) >= probability);
    }

    @Override
    public double atScore(double z) {
        return quantile(Math.max(QuantileCurve.FAR_TAIL, Math.min(1 - QuantileCurve.FAR_TAIL, Gaussian.cdf(z))));
    }
}
