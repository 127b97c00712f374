package org.auspex.runtime.distribution;

import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Tails;

/** Student's t, or the normal when the degrees of freedom are infinite. */
record LocationScale(double mean, double scale, double df) implements Marginal {
    @Override
    public boolean isBellShaped() {
        return true;
    }

    private boolean isNormal() {
        return Double.isInfinite(df);
    }

    @Override
    public double sd() {
        if (isNormal() || scale == 0) {
            return scale;
        }
        return df > 2 ? scale * Math.sqrt(df / (df - 2)) : Double.NaN;
    }

    @Override
    public double quantile(double probability) {
        if (probability == 0.5) {
            return mean;
        }
        return mean + scale * (isNormal() ? Gaussian.quantile(probability) : Tails.studentQuantile(probability, df));
    }

    @Override
    public double cdf(double x) {
        if (scale == 0) {
            return x >= mean ? 1 : 0;
        }
        double z = (x - mean) / scale;
        if (Double.isNaN(z)) {
            return z;
        }
        return isNormal() ? Gaussian.cdf(z) : Tails.studentCdf(z, df);
    }

    @Override
    public double crps(double actual) {
        if (!isNormal() || !(scale > 0)) {
            return Marginal.super.crps(actual);
        }
        double z = (actual - mean) / scale;
        return scale * (z * (2 * Gaussian.cdf(z) - 1) + (Math.sqrt(2) * Math.exp(-z * z / 2) - 1) / Math.sqrt(Math.PI));
    }

    @Override
    public double atScore(double z) {
        if (z == 0) {
            return mean;
        }
        return mean + z * (df > 2 ? sd() : scale);
    }
}
