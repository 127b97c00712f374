package org.auspex.runtime.distribution;

import java.util.function.DoubleUnaryOperator;
import org.auspex.runtime.numerics.Statistics;

/** The distribution of one variable at one future time. What cannot be estimated is NaN. */
public interface Marginal {
    double mean();

    double sd();

    double quantile(double probability);

    /** P(X &lt;= x). */
    double cdf(double x);

    /**
     * The value at a standard normal score, used to integrate functions of X. It is the quantile at that score's
     * probability, except that Student's t stands in as the normal with the same variance: exp(T) has no mean.
     */
    double atScore(double z);

    /** The continuous ranked probability score: twice the quantile loss, averaged over all probabilities. */
    default double crps(double actual) {
        int parts = 200;
        return 2
                * Statistics.mean(Statistics.tabulate(
                        parts, i -> pinball((i + 0.5) / parts, quantile((i + 0.5) / parts), actual)));
    }

    static double pinball(double probability, double quantile, double actual) {
        return (actual - quantile) * (probability - (actual < quantile ? 1 : 0));
    }

    /** Whether it is known to be normal, or nearly, so that its mean and sd say all. */
    default boolean isBellShaped() {
        return false;
    }

    default double median() {
        return quantile(0.5);
    }

    /** A normal distribution; an sd of NaN gives a point forecast whose spread is unknown. */
    static Marginal normal(double mean, double sd) {
        return new LocationScale(mean, sd, Double.POSITIVE_INFINITY);
    }

    static Marginal student(double centre, double scale, double df) {
        return df > 0 ? new LocationScale(centre, scale, df) : normal(centre, Double.NaN);
    }

    /** The distribution of f(X), for an f that only rises or only falls. */
    default Marginal map(DoubleUnaryOperator monotone, boolean rising) {
        return new Mapped(this, monotone, rising, false);
    }

    /** The distribution of a + b X. */
    default Marginal mapLinear(DoubleUnaryOperator line) {
        return new Mapped(this, line, line.applyAsDouble(1) >= line.applyAsDouble(0), true);
    }

    /** The same, finding out which way f goes. */
    default Marginal through(DoubleUnaryOperator monotone) {
        return map(monotone, monotone.applyAsDouble(atScore(8)) >= monotone.applyAsDouble(atScore(-8)));
    }
}
