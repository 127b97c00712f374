package org.auspex.runtime.distribution;

import org.auspex.runtime.data.Memo;
import org.auspex.runtime.numerics.Statistics;

/** A distribution that a cap or a floor has cut. The usual sum for a mean is coarse at that corner, and would draw a search for the best cap to its own nodes. */
public final class Capped extends QuantileCurve {
    private static final int PARTS = 2000;
    private static final double REACH = 8;
    private static final double[] WEIGHTS = Statistics.tabulate(PARTS + 1, k -> Math.exp(-score(k) * score(k) / 2));
    private final Marginal inner;
    private final Memo<Double> mean;

    public Capped(Marginal inner) {
        this.inner = inner;
        this.mean = new Memo<>(() -> {
            double centre = inner.atScore(0);
            return centre
                    + Statistics.dot(
                                    WEIGHTS, Statistics.tabulate(WEIGHTS.length, k -> inner.atScore(score(k)) - centre))
                            / Statistics.sum(WEIGHTS);
        });
    }

    private static double score(int k) {
        return REACH * (2.0 * k / PARTS - 1);
    }

    @Override
    public double mean() {
        return Double.isNaN(mean.get()) ? inner.mean() : mean.get();
    }

    @Override
    public double quantile(double probability) {
        return inner.quantile(probability);
    }

    @Override
    public double atScore(double z) {
        return inner.atScore(z);
    }

    @Override
    public double cdf(double x) {
        return inner.cdf(x);
    }
}
