package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** A density that is constant between consecutive edges. */
public record Binned(double[] edges, double[] probabilities) implements Marginal {
    /** The histogram of some values in bins of one width; a single point if they are all the same. */
    public static Marginal histogram(double[] values, int bins) {
        double[] sorted = Statistics.sorted(values);
        double width = (sorted[sorted.length - 1] - sorted[0]) / bins;
        if (!(width > 0)) {
            return Marginal.normal(sorted[0], 0);
        }
        double[] shares = new double[bins];
        Arrays.stream(sorted)
                .forEach(value ->
                        shares[Math.min(bins - 1, (int) ((value - sorted[0]) / width))] += 1.0 / sorted.length);
        return new Binned(Statistics.tabulate(bins + 1, i -> sorted[0] + i * width), shares);
    }

    public Binned shifted(double by) {
        return new Binned(Statistics.tabulate(edges.length, i -> edges[i] + by), probabilities);
    }

    private double middle(int bin) {
        return (edges[bin] + edges[bin + 1]) / 2;
    }

    private double width(int bin) {
        return edges[bin + 1] - edges[bin];
    }

    private double expectation(IntToDoubleFunction inBin) {
        return Statistics.dot(probabilities, Statistics.tabulate(probabilities.length, inBin));
    }

    @Override
    public double mean() {
        return expectation(this::middle);
    }

    @Override
    public double sd() {
        double mean = mean();
        return Math.sqrt(expectation(bin -> Math.pow(middle(bin) - mean, 2) + width(bin) * width(bin) / 12));
    }

    @Override
    public double quantile(double probability) {
        double left = probability;
        double end = edges[0];
        for (int bin = 0; bin < probabilities.length; bin++) {
            if (probabilities[bin] > 0) {
                if (left <= probabilities[bin]) {
                    return edges[bin] + left / probabilities[bin] * width(bin);
                }
                left -= probabilities[bin];
                end = edges[bin + 1];
            }
        }
        return end;
    }

    @Override
    public double cdf(double x) {
        if (x >= edges[edges.length - 1]) {
            return 1;
        }
        return expectation(bin -> x <= edges[bin] ? 0 : Math.min(1, (x - edges[bin]) / width(bin)));
    }

    @Override
    public double atScore(double z) {
        return quantile(Gaussian.cdf(z));
    }
}
