package org.auspex.runtime.evaluation.calibration;

import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Support;
import org.auspex.runtime.numerics.Gaussian;

/**
 * {@link NormalScores} for a discrete forecast. A value takes up a range of probabilities, and its score is that of a point in
 * the range (Dunn and Smyth, 1996), so the scores of a sound forecast are standard normal however many values are zero. Beyond
 * the score {@link #EDGE} each sd counts as one more, so that a value which was thought impossible still gets a finite score.
 */
final class DiscreteScores {
    private static final double EDGE = 3;

    /** The fractions of its multiples fill the unit interval more evenly than random numbers, and in step with no season. */
    private static final double GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

    private final Support support;
    private final Discrete forecast;
    private final double mean;
    private final double sd;

    DiscreteScores(Marginal forecast, Support support) {
        this.support = support;
        this.forecast = Discrete.of(forecast, support);
        mean = Discrete.meanOf(forecast, support);
        sd = this.forecast.sd();
    }

    /** Of the value at a time's index; not finite if the value is missing or the forecast has no width. */
    double scoreOf(double value, long index) {
        double nearest = Math.max(forecast.atScore(-EDGE), Math.min(forecast.atScore(EDGE), value));
        if (sd == 0 || nearest != value) {
            return Math.signum(value - nearest) * EDGE + (value - nearest) / sd;
        }
        double below = forecast.cdf(Math.nextDown(value - support.step() / 2));
        double place = index * GOLDEN_RATIO - Math.floor(index * GOLDEN_RATIO);
        double probability = below + place * (forecast.cdf(value + support.step() / 2) - below);
        return Math.max(-EDGE, Math.min(EDGE, Gaussian.quantile(probability)));
    }

    private double valueAt(double score) {
        double inside = Math.max(-EDGE, Math.min(EDGE, score));
        return forecast.atScore(inside) + (score - inside) * sd;
    }

    /** Widening a skewed distribution raises its mean and narrowing lowers it, so the mean is put back. */
    Marginal corrected(Conformal correction) {
        return Discrete.ofScores(z -> valueAt(correction.corrected(z)), support)
                .withMeanAndOwnMedian(mean, support.step());
    }
}
