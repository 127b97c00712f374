package org.auspex.runtime.collectives.reconciliation;

import org.auspex.runtime.model.forecast.Marginal;
import org.auspex.runtime.model.forecast.QuantileCurve;
import org.auspex.runtime.numerics.Gaussian;

/**
 * A normal distribution whose negative part is moved onto zero, and which is shifted down so that it keeps its mean. Far from
 * zero it is the normal itself.
 */
final class CensoredNormal extends QuantileCurve {
    private final double mean;
    private final double location;
    private final double scale;

    private CensoredNormal(double mean, double location, double scale) {
        this.mean = mean;
        this.location = location;
        this.scale = scale;
    }

    static Marginal withMean(double mean, double scale) {
        if (mean <= 0 || scale == 0) {
            return Marginal.normal(mean, 0);
        }
        // The mean is convex in the location and at least as large, so Newton's steps from there only fall.
        double target = mean / scale;
        double z = target;
        for (int step = 0; step < 200 && Gaussian.positivePart(z) - target > 1e-13 * target; step++) {
            z -= (Gaussian.positivePart(z) - target) / Gaussian.cdf(z);
        }
        return new CensoredNormal(mean, z * scale, scale);
    }

    @Override
    public double mean() {
        return mean;
    }

    /** The second moment is location times mean, plus scale² times the probability of lying above zero. */
    @Override
    public double sd() {
        return Math.sqrt(Math.max(0, (location - mean) * mean + scale * scale * Gaussian.cdf(location / scale)));
    }

    @Override
    public double quantile(double probability) {
        return atScore(Gaussian.quantile(probability));
    }

    @Override
    public double atScore(double z) {
        return Math.max(0, location + scale * z);
    }

    @Override
    public double cdf(double x) {
        return x < 0 ? 0 : Gaussian.cdf((x - location) / scale);
    }
}
