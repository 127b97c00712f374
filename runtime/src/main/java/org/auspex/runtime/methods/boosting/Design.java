package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.numerics.Statistics;

/**
 * What the series of a panel must agree on for their rows to make one table.
 *
 * @param length the median one
 * @param usualError the median of the series' mean errors
 * @param rateLosses the mean of their {@link Baseline#rateLosses}
 * @param hasZeros whether zeros are common enough to have features of their own
 * @param regressors the numbers of those that have features
 */
record Design(
        int horizon,
        int keys,
        int length,
        Seasons seasons,
        double usualError,
        double[] rateLosses,
        boolean hasZeros,
        BitSet regressors) {
    static int medianLength(List<Past> panel) {
        return (int) Statistics.median(panel.stream().mapToDouble(Past::length).toArray());
    }

    static Design of(List<Baseline> panel, int horizon, BitSet regressors) {
        List<Past> pasts = panel.stream().map(one -> one.past).toList();
        List<double[]> losses =
                panel.stream().map(one -> one.rateLosses(horizon)).toList();
        long zeros = pasts.stream()
                .mapToLong(past ->
                        Arrays.stream(past.values()).filter(value -> value == 0).count())
                .sum();
        return new Design(
                horizon,
                panel.size(),
                medianLength(pasts),
                panel.get(0).seasons,
                Statistics.median(
                        panel.stream().mapToDouble(one -> one.meanError).toArray()),
                Statistics.tabulate(
                        losses.get(0).length,
                        i -> losses.stream().mapToDouble(own -> own[i]).sum() / losses.size()),
                100 * zeros > pasts.stream().mapToLong(Past::length).sum(),
                regressors);
    }

    double days() {
        return length * seasons.stepDays();
    }

    /** Leads are grouped by powers of two, with no last group so small as to hold under a fifth of them. */
    int groupOf(int lead) {
        return Math.min(groups() - 1, Integer.SIZE - Integer.numberOfLeadingZeros(lead));
    }

    int groups() {
        return 1 + Integer.SIZE - Integer.numberOfLeadingZeros((4 * horizon - 1) / 5);
    }
}
