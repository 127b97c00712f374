package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** The distribution of an ensemble's members at one time, without those that have diverged. */
public final class Sample implements Marginal {
    /** It is sorted when a quantile is first asked for, which those who want only the paths never do. */
    private final Memo<double[]> sorted;

    private final double mean;
    private final DoubleSupplier sd;

    public Sample(double[] members) {
        double[] present = Statistics.present(members);
        mean = Statistics.mean(present);
        double spread = Statistics.sd(present);
        sd = () -> spread;
        sorted = new Memo<>(() -> {
            Arrays.sort(present);
            return present;
        });
    }

    private Sample(Sample members, double mean) {
        this.sorted = members.sorted;
        this.mean = mean;
        this.sd = members.sd;
    }

    /** One whose mean is known, and whose members are made when more is asked. */
    public Sample(Supplier<double[]> members, double mean) {
        Memo<Sample> made = new Memo<>(() -> new Sample(members.get()));
        this.sorted = new Memo<>(() -> made.get().sorted());
        this.mean = mean;
        this.sd = () -> made.get().sd();
    }
    /** That of some members with a known mean. If they are all counts, so are its quantiles. */
    public static Marginal of(double[] members, double mean) {
        Sample sample = new Sample(members).withMean(mean);
        return QuantileGrid.areCounts(sample.sorted()) ? new WholeCounts(sample) : sample;
    }

    /** Members moved and stretched to a distribution's mean and sd. Unlike their ranks, this keeps the small differences of paired ones. */
    public static double[] matched(double[] members, Marginal marginal) {
        double[] present = Statistics.present(members);
        double centre = Statistics.mean(present);
        double stretch = Statistics.sd(present) > 0 ? marginal.sd() / Statistics.sd(present) : 0;
        double mean = marginal.mean();
        return Statistics.tabulate(members.length, i -> mean + stretch * (members[i] - centre));
    }

    /** The same, where the mean is known better than the members tell it. */
    public Sample withMean(double exact) {
        return new Sample(this, exact);
    }

    public double[] sorted() {
        return sorted.get();
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double sd() {
        return sd.getAsDouble();
    }

    @Override
    public double quantile(double probability) {
        return Statistics.quantileOfSorted(sorted(), probability);
    }

    @Override
    public double cdf(double x) {
        double[] sorted = sorted();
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
        return sorted().length >= 100 && shareOfFarthest(Math.max(1, sorted().length / 1000)) > 0.5;
    }

    /** The share of the variance that comes from the given number of values farthest from the mean. */
    public double shareOfFarthest(int few) {
        double[] values = sorted();
        double[] squares = Statistics.tabulate(values.length, i -> (values[i] - mean) * (values[i] - mean));
        double farthest = 0;
        for (int low = 0, high = squares.length - 1, taken = 0; taken < few; taken++) {
            farthest += squares[squares[low] > squares[high] ? low++ : high--];
        }
        return farthest / Statistics.sum(squares);
    }
}
