package org.auspex.runtime.distribution;

import org.auspex.runtime.numerics.Gaussian;

/**
 * A normal distribution whose negative part is moved onto zero, with a given mean and sd. Far from zero it is the normal itself;
 * near zero it has the long upper tail of intermittent demand.
 */
public final class CensoredNormal extends QuantileCurve {
    /** Beyond this many sds from zero, censoring changes nothing or leaves nothing. */
    private static final double FAR = 8;

    private final double mean;
    private final double location;
    private final double scale;

    private CensoredNormal(double mean, double location, double scale) {
        this.mean = mean;
        this.location = location;
        this.scale = scale;
    }

    public static Marginal of(double mean, double sd) {
        if (mean <= 0 || mean >= FAR * sd) {
            return mean <= 0 || sd == 0 ? Marginal.normal(mean, 0) : new CensoredNormal(mean, mean, sd);
        }
        // The sd over the mean falls as z, the location over the scale, rises.
        double low = -FAR;
        double high = FAR;
        for (int step = 0; step < 45; step++) {
            double z = (low + high) / 2;
            if (standardSd(z) / Gaussian.positivePart(z) > sd / mean) {
                low = z;
            } else {
                high = z;
            }
        }
        double scale = mean / Gaussian.positivePart(high);
        return new CensoredNormal(mean, high * scale, scale);
    }

    /** The sd of max(0, z + Z), whose second moment is z times its mean plus P(z + Z > 0). */
    private static double standardSd(double z) {
        double mean = Gaussian.positivePart(z);
        return Math.sqrt(Math.max(0, (z - mean) * mean + Gaussian.cdf(z)));
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double sd() {
        return scale * standardSd(location / scale);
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
