package org.auspex.runtime.distribution;

/** The distribution of simulated counts, whose quantiles would otherwise fall between two of them. */
public record WholeCounts(Marginal simulated) implements Marginal {
    @Override
    public double mean() {
        return simulated.mean();
    }

    @Override
    public double sd() {
        return simulated.sd();
    }

    @Override
    public double quantile(double probability) {
        return Math.rint(simulated.quantile(probability));
    }

    @Override
    public double cdf(double x) {
        return simulated.cdf(x);
    }

    @Override
    public double atScore(double z) {
        return Math.rint(simulated.atScore(z));
    }

    @Override
    public double crps(double actual) {
        return simulated.crps(actual);
    }
}
