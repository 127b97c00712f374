package org.auspex.runtime.evaluation.calibration;

import java.util.function.DoubleUnaryOperator;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Gaussian;

/**
 * How far out a band must reach to hold what it promises, from past absolute scores: for the level a, the order statistic
 * (n + 1) a, interpolated. Past the largest score it grows in proportion. The result is blended with a prior.
 *
 * @param sorted the scores
 * @param trust the weight of the scores against the prior
 */
record Conformal(double[] sorted, double trust, DoubleUnaryOperator prior) {
    /** The score that takes the place of the standard normal score z; it rises with z, so quantiles never cross. */
    double corrected(double z) {
        if (z == 0) {
            return 0;
        }
        double size = Math.abs(z);
        double assumed = prior.applyAsDouble(size);
        return Math.signum(z) * (sorted.length == 0 ? assumed : trust * observed(size) + (1 - trust) * assumed);
    }

    private double observed(double z) {
        int n = sorted.length;
        double rank = (n + 1) * (2 * Gaussian.cdf(z) - 1);
        if (rank >= n) {
            return sorted[n - 1] * z / Gaussian.quantile(1 - 0.5 / (n + 1));
        }
        int below = (int) rank;
        double floor = below == 0 ? 0 : sorted[below - 1];
        return floor + (rank - below) * (sorted[below] - floor);
    }

    Marginal apply(NormalScores normalScores, Bounds domain) {
        return Marginal.normal(0, 1).map(z -> domain.clamp(normalScores.valueAt(corrected(z))), true);
    }
}
