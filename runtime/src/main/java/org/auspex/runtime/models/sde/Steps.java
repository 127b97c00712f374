package org.auspex.runtime.models.sde;

import java.util.Arrays;
import org.auspex.runtime.models.forecast.Marginal;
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

    /** The most likely variance of some errors. */
    double variance(double[] errors) {
        return this == NORMAL
                ? Statistics.dot(errors, errors) / errors.length
                : 2 * Math.pow(Arrays.stream(errors).map(Math::abs).sum() / errors.length, 2);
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
