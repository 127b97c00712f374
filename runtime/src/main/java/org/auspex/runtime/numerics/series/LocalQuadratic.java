package org.auspex.runtime.numerics.series;

import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;

/**
 * Fills gaps from a parabola fitted to the observations within 30 steps of the gap, with weights that fall by a constant
 * factor a step (Rozenberg, Shitikov and Brusilovsky, 1994, section 2.1.3). Filled values are never used to fill others.
 */
public final class LocalQuadratic {
    private static final int REACH = 30;
    private static final int MOST_TRIALS = 200;
    private static final double[] DECAYS = {0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1};

    private LocalQuadratic() {}

    public static double[] fill(double[] values) {
        double decay = bestDecay(values);
        double[] filled = values.clone();
        for (int start = 0; start < values.length; start++) {
            int end = start;
            while (end < values.length && Double.isNaN(values[end])) {
                end++;
            }
            // Across a long gap the weights must fall slowly enough to reach its other side.
            double slowed = Math.max(decay, Math.exp(-2.0 / (end - start)));
            for (int t = start; t < end; t++) {
                int position = t;
                filled[t] = Windows.localPolynomial(
                        values, start - REACH, end - 1 + REACH, t, 2, i -> Math.pow(slowed, Math.abs(i - position)));
            }
            start = end;
        }
        return filled;
    }

    /** The book ties the factor to the autocorrelation without a formula; here it is the one that best restores known values. */
    private static double bestDecay(double[] values) {
        int[] trials = IntStream.range(0, values.length)
                .filter(t -> t % (values.length / MOST_TRIALS + 1) == 0 && !Double.isNaN(values[t]))
                .toArray();
        double[] errors = Statistics.tabulate(
                DECAYS.length,
                d -> Statistics.sum(Statistics.present(Statistics.tabulate(trials.length, k -> {
                    int t = trials[k];
                    return Math.abs(values[t]
                            - Windows.localPolynomial(
                                    values,
                                    t - REACH,
                                    t + REACH,
                                    t,
                                    2,
                                    i -> i == t ? 0 : Math.pow(DECAYS[d], Math.abs(i - t))));
                }))));
        return DECAYS[Statistics.leastIndex(errors)];
    }
}
