package org.auspex.runtime.model.forecast;

import java.util.Arrays;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** The distribution of an ensemble's members at one time, without those that have diverged. */
public final class Sample implements Marginal {
    private final double[] sorted;
    private final double mean;
    private final double sd;

    public Sample(double[] members) {
        sorted = Statistics.present(members);
        mean = Statistics.mean(sorted);
        sd = Statistics.sd(sorted);
        Arrays.sort(sorted);
    }

    private Sample(Sample members, double mean) {
        this.sorted = members.sorted;
        this.mean = mean;
        this.sd = members.sd;
    }

    /** The same, where the mean is known better than the members tell it. */
    public Sample withMean(double exact) {
        return new Sample(this, exact);
    }

    double[] sorted() {
        return sorted;
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double sd() {
        return sd;
    }

    @Override
    public double quantile(double probability) {
        return Statistics.quantileOfSorted(sorted, probability);
    }

    @Override
    public double cdf(double x) {
        int low = 0;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] <= x) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return Double.isNaN(x) ? x : (double) low / sorted.length;
    }

    @Override
    public double atScore(double z) {
        return quantile(Gaussian.cdf(z));
    }

    /** Whether one member in a thousand makes most of the variance; in a normal sample, those make about 1%. */
    public boolean restsOnFew() {
        return sorted.length >= 100 && shareOfFarthest(Math.max(1, sorted.length / 1000)) > 0.5;
    }

    /** The share of the variance that comes from the given number of values farthest from the mean. */
    public double shareOfFarthest(int few) {
        double[] squares =
                Statistics.sorted(Statistics.tabulate(sorted.length, i -> (sorted[i] - mean) * (sorted[i] - mean)));
        return Statistics.sum(Arrays.copyOfRange(squares, squares.length - few, squares.length))
                / Statistics.sum(squares);
    }
}
