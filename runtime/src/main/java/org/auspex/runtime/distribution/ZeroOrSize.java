package org.auspex.runtime.distribution;

import java.util.Arrays;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/**
 * Zero, or with some chance one of some equally likely sizes.
 *
 * @param sizes sorted
 */
public record ZeroOrSize(double chance, double[] sizes) implements Marginal {
    /** The past sizes keep their shape, and are scaled to the present mean size. */
    public static ZeroOrSize of(double chance, double size, double[] past) {
        double factor = size / Statistics.mean(past);
        return new ZeroOrSize(chance, Statistics.sorted(Statistics.tabulate(past.length, i -> factor * past[i])));
    }

    @Override
    public double mean() {
        return chance * Statistics.mean(sizes);
    }

    @Override
    public double sd() {
        return Math.sqrt(chance
                * (Statistics.centredSquares(sizes) / sizes.length
                        + (1 - chance) * Math.pow(Statistics.mean(sizes), 2)));
    }

    @Override
    public double quantile(double probability) {
        double share = (probability - (1 - chance)) / chance;
        return chance > 0 && (share > 0 || chance == 1)
                ? sizes[Math.min(sizes.length - 1, (int) (share * sizes.length))]
                : 0;
    }

    @Override
    public double cdf(double x) {
        return x < 0
                ? 0
                : 1 - chance * Arrays.stream(sizes).filter(size -> size > x).count() / sizes.length;
    }

    @Override
    public double atScore(double z) {
        return quantile(Gaussian.cdf(z));
    }
}
