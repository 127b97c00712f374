package org.auspex.runtime.methods.sde;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** The distribution of the noise's steps. */
public enum Steps {
    NORMAL,
    LAPLACE;

    Marginal around(double mean, double variance) {
        return this == NORMAL || !(variance > 0)
                ? Marginal.normal(mean, Math.sqrt(variance))
                : new Laplace(mean, Math.sqrt(variance / 2));
    }

    /** The Fisher information about the centre at unit variance: 3 - m in the paper. */
    double centreInformation() {
        return this == NORMAL ? 1 : 2;
    }

    /** The Fisher information about the logarithm of the variance. */
    double spreadInformation() {
        return this == NORMAL ? 0.5 : 0.25;
    }

    /** Minus the log-density of an error of unit variance. */
    double cost(double z) {
        return this == NORMAL ? (Math.log(2 * Math.PI) + z * z) / 2 : Math.log(2) / 2 + Math.sqrt(2) * Math.abs(z);
    }

    /** The derivative of the cost. */
    double pull(double z) {
        return this == NORMAL ? z : Math.sqrt(2) * Math.signum(z);
    }

    /** The variance of some errors; it is the most likely one when {@code df} is their number. */
    double variance(double[] errors, double df) {
        return this == NORMAL
                ? Statistics.dot(errors, errors) / df
                : 2 * Math.pow(Arrays.stream(errors).map(Math::abs).sum() / df, 2);
    }

    /** The weights of rows with which least squares comes nearer to least absolute errors. */
    static double[] towardsLeastAbsolute(double[] errors) {
        double floor = 1e-6 * Statistics.magnitude(errors) + Double.MIN_NORMAL;
        return Statistics.tabulate(errors.length, i -> Math.sqrt(floor / Math.max(floor, Math.abs(errors[i]))));
    }

    /** A step over an sd that was estimated with some degrees of freedom. */
    Marginal studentised(double df) {
        if (Double.isInfinite(df)) {
            return around(0, 1);
        }
        return this == NORMAL ? Marginal.student(0, 1, df) : new Lomax(df / Math.sqrt(2), df);
    }

    /** The true sd over such an estimate. */
    double drawScale(double df, UniformRandomProvider random) {
        double shape = this == NORMAL ? df / 2 : df;
        double ratio = shape
                / AhrensDieterMarsagliaTsangGammaSampler.of(random, shape, 1).sample();
        return this == NORMAL ? Math.sqrt(ratio) : ratio;
    }

    /** To Laplace's distribution what Student's is to the normal: P(|X| > x) = (1 + x / scale)^-df. */
    private record Lomax(double scale, double df) implements Marginal {
        @Override
        public double mean() {
            return 0;
        }

        @Override
        public double sd() {
            return scale * Math.sqrt(2 / ((df - 1) * (df - 2)));
        }

        @Override
        public double quantile(double probability) {
            double tails = 2 * Math.min(probability, 1 - probability);
            return Math.signum(probability - 0.5) * scale * Math.expm1(-Math.log(tails) / df);
        }

        @Override
        public double cdf(double x) {
            double tail = Math.exp(-df * Math.log1p(Math.abs(x) / scale)) / 2;
            return x < 0 ? tail : 1 - tail;
        }

        @Override
        public double atScore(double z) {
            return z * sd();
        }
    }

    private record Laplace(double mean, double scale) implements Marginal {
        @Override
        public double sd() {
            return Math.sqrt(2) * scale;
        }

        @Override
        public double quantile(double probability) {
            return probability < 0.5
                    ? mean + scale * Math.log(2 * probability)
                    : mean - scale * Math.log(2 * (1 - probability));
        }

        @Override
        public double cdf(double x) {
            return x < mean ? Math.exp((x - mean) / scale) / 2 : 1 - Math.exp((mean - x) / scale) / 2;
        }

        @Override
        public double atScore(double z) {
            return mean - Math.signum(z) * scale * Math.log(2 * Gaussian.cdf(-Math.abs(z)));
        }
    }
}
