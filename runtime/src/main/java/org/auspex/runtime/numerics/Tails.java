package org.auspex.runtime.numerics;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/** Tail probabilities and critical values of the t, F and chi-squared distributions. */
public final class Tails {
    /** A panel asks for the same few critical values at every lead of every key, and each costs a root search. */
    private static final Map<Level, Double> CRITICAL_VALUES = new ConcurrentHashMap<>();

    private static final int MOST_REMEMBERED = 100_000;

    private record Level(double probability, double df) {}

    private Tails() {}

    /** P(|T| > |t|). */
    public static double studentTwoSided(double t, double df) {
        return df > 0 ? Beta.regularizedBeta(df / (df + t * t), df / 2, 0.5) : Double.NaN;
    }

    public static double studentCdf(double t, double df) {
        double tail = studentTwoSided(t, df) / 2;
        return t > 0 ? 1 - tail : tail;
    }

    public static double studentQuantile(double probability, double df) {
        if (probability == 0.5) {
            return 0;
        }
        if (CRITICAL_VALUES.size() > MOST_REMEMBERED) {
            CRITICAL_VALUES.clear();
        }
        return CRITICAL_VALUES.computeIfAbsent(
                new Level(probability, df),
                level -> new TDistribution(null, df, 1e-13).inverseCumulativeProbability(probability));
    }

    /** P(F > f). */
    public static double fisher(double f, double numeratorDf, double denominatorDf) {
        return Beta.regularizedBeta(
                denominatorDf / (denominatorDf + numeratorDf * f), denominatorDf / 2, numeratorDf / 2);
    }

    /**
     * The chance that a weighted sum of squared standard normals exceeds x, to about 1e-9: Imhof's (1961) inversion of the
     * characteristic function by the midpoint rule, whose step sets how far off the mass must lie to be miscounted (Davies, 1973).
     */
    public static double weightedSquares(double[] weights, double x) {
        double reach = Math.abs(Statistics.sum(weights) - x)
                + 10 * Math.sqrt(2 * Statistics.dot(weights, weights))
                + 45 * Statistics.magnitude(weights);
        double step = 4 * Math.PI / reach;
        double sum = 0;
        double size = 1;
        for (int k = 0; k < 200_000 && size > 1e-10; k++) {
            double u = (k + 0.5) * step;
            double angle = -x * u / 2;
            double logModulus = 0;
            for (double weight : weights) {
                angle += Math.atan(weight * u) / 2;
                logModulus += Math.log1p(weight * weight * u * u) / 4;
            }
            size = Math.exp(-logModulus);
            sum += Math.sin(angle) * size / (k + 0.5);
        }
        return Math.max(0, Math.min(1, 0.5 + sum / Math.PI));
    }

    /** The chance of at most so many successes; neither count need be whole. */
    public static double binomialCdf(double successes, double trials, double chance) {
        return successes >= trials ? 1 : Beta.regularizedBeta(1 - chance, trials - successes, successes + 1);
    }

    /** P(X > x). */
    public static double chiSquared(double x, double df) {
        return Double.isInfinite(x) ? 0 : Gamma.regularizedGammaQ(df / 2, x / 2);
    }
}
