package org.auspex.runtime.systems.kernel;

import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/**
 * Counts that a kernel draws for whole-number states. Each is the quantile at a uniform number, so it rises with its mean and paired
 * scenarios differ by their cause alone. At the number 0, which no draw gives, it is the mean: that is the path without noise.
 */
public final class Chance {
    /** The names of the {@link Formula.Special} parts that stand for them are these, after this word. */
    public static final String DRAW = "draw ";

    /** From this variance on, a quantile comes from the expansions of Giles (2016), which are then off by about a hundredth of a count. */
    private static final double WIDE = 10;

    private static final double[] INVERSES = Statistics.tabulate(200, k -> 1.0 / (k + 1));

    private static final int PARTS = 4096;
    private static final int PARTS_OF_A_TAIL = 16;
    private static final double[] SCORES = Statistics.tabulate(PARTS, k -> Gaussian.quantile((double) k / PARTS));
    private static final int STEPS = 256;
    private static final double[] LOGS = Statistics.tabulate(STEPS / 2 + 1, k -> Math.log1p(-(double) k / STEPS));
    private static final double[] RESTS = Statistics.tabulate(STEPS / 2 + 1, k -> STEPS / (double) (STEPS - k));

    private Chance() {}
    /** log(1 - p) for p up to a half, to nine digits, from the step below p and a short series. */
    private static double logOfRest(double p) {
        int step = (int) (p * STEPS);
        double x = (p - step * (1.0 / STEPS)) * RESTS[step];
        return LOGS[step] - x * (1 + x * (0.5 + x * (1.0 / 3 + x * 0.25)));
    }
    /** The normal quantile, which would take half of a filter's time. Outside the tails it is interpolated, to within 0.0002. */
    private static double score(double u) {
        int part = (int) (u * PARTS);
        return part < PARTS_OF_A_TAIL || part >= PARTS - PARTS_OF_A_TAIL
                ? Gaussian.quantile(u)
                : SCORES[part] + (u * PARTS - part) * (SCORES[part + 1] - SCORES[part]);
    }

    public static boolean isDraw(Formula formula) {
        return formula instanceof Formula.Special special && special.function().startsWith(DRAW);
    }

    /** The second argument is unused. */
    public static double poisson(double mean, double unused, double u) {
        if (u == 0 || !(mean > 0)) {
            return mean < -1e-6 ? Double.NaN : Math.max(0, mean);
        } else if (mean > WIDE) {
            double w = score(u);
            double root = Math.sqrt(mean);
            return Math.max(0, Math.floor(mean + root * w + (2 + w * w) / 6 - w * (2 + w * w) / (72 * root)));
        }
        int count = 0;
        double mass = Math.exp(-mean);
        for (double left = u - mass; left > 0 && count < INVERSES.length; left -= mass) {
            mass *= mean * INVERSES[count++];
        }
        return count;
    }

    /** Trials that are not whole are rounded down, so that no more leave a state than are in it. */
    public static double binomial(double trials, double p, double u) {
        if (!(trials > -1e-6 && p > -1e-6 && p < 1 + 1e-6)) {
            return Double.NaN;
        } else if (u == 0) {
            return trials * p;
        }
        double n = Math.floor(trials + 1e-6);
        return p > 0.5 ? n - fewest(n, 1 - p, 1 - u) : fewest(n, p, u);
    }

    private static double fewest(double n, double p, double u) {
        double q = 1 - p;
        double variance = n * p * q;
        // Nothing happens with a chance of at least 1 - n p, which spares a logarithm for most small counts.
        if (u <= 1 - n * p) {
            return 0;
        } else if (variance > WIDE) {
            double w = score(u);
            double sd = Math.sqrt(variance);
            double count = n * p
                    + sd * w
                    + (12 * sd * (2 + 2 * p + (q - p) * w * w) + w * (14 * p * q - 2 - (1 + 2 * p * q) * w * w))
                            / (72 * sd);
            double most = count < n ? count : n;
            return most < 0 ? 0 : Math.floor(most);
        }
        double odds = p / q;
        double mass = Math.exp(n * logOfRest(p));
        int greatest = n < INVERSES.length ? (int) n : INVERSES.length;
        int count = 0;
        for (double left = u - mass, spare = n * odds; left > 0 && count < greatest; left -= mass, spare -= odds) {
            mass *= spare * INVERSES[count++];
        }
        return count;
    }
}
