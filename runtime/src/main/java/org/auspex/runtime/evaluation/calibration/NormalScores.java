package org.auspex.runtime.evaluation.calibration;

import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/**
 * Measures a value against a forecast, in the standard deviations that it would be if the forecast were normal. Within two
 * of them it follows the forecast's own quantiles, so skew is kept; beyond, it goes on in a straight line, so that a value
 * far outside still gets a finite score.
 */
final class NormalScores {
    private static final double SPACING = 0.5;
    private static final int MARKS = 4;
    private static final double[] PROBABILITIES =
            Statistics.tabulate(2 * MARKS + 1, i -> i == MARKS ? 0.5 : Gaussian.cdf((i - MARKS) * SPACING));

    private final double[] quantiles;

    NormalScores(Marginal forecast) {
        quantiles = Statistics.tabulate(PROBABILITIES.length, i -> forecast.quantile(PROBABILITIES[i]));
    }

    private double reach(int side, int mark) {
        return Math.abs(quantiles[MARKS + side * mark] - quantiles[MARKS]);
    }

    double valueAt(double score) {
        int side = score < 0 ? -1 : 1;
        double marks = Math.abs(score) / SPACING;
        int below = (int) Math.min(MARKS, marks);
        double distance = below == MARKS
                ? reach(side, MARKS) * marks / MARKS
                : reach(side, below) + (marks - below) * (reach(side, below + 1) - reach(side, below));
        return score == 0 ? quantiles[MARKS] : quantiles[MARKS] + side * distance;
    }

    /** The score nearest zero that gives a value; not finite when the forecast has no width on that side. */
    double scoreOf(double value) {
        int side = value < quantiles[MARKS] ? -1 : 1;
        double distance = Math.abs(value - quantiles[MARKS]);
        for (int mark = 1; mark <= MARKS && distance > 0; mark++) {
            if (distance <= reach(side, mark)) {
                return side
                        * SPACING
                        * (mark - (reach(side, mark) - distance) / (reach(side, mark) - reach(side, mark - 1)));
            }
        }
        return distance == 0 ? 0 : side * SPACING * MARKS * distance / reach(side, MARKS);
    }

    /** Whether the forecast has a width to measure by. */
    boolean hasWidth() {
        return quantiles[2 * MARKS] - quantiles[0] > 1e-9 * Math.abs(quantiles[MARKS]);
    }
}
