package org.auspex.runtime.methods.automaton;

import java.util.Arrays;
import org.apache.commons.math3.special.Beta;
import org.auspex.runtime.numerics.Statistics;

/**
 * What followed each pattern of votes, and the probability of a 1 that this supports.
 *
 * <p>Machines fit the values that they were evolved on even if those are coin tosses, so only the checking sequence is
 * evidence for them. There, (ones + 1) / (ones + zeros + 2) for each pattern competes with one such share for the whole
 * series, and the two are averaged by their posterior probabilities.
 */
final class Outcomes {
    /** Skill has to be shown, as in a test at the 5% level. */
    private static final double PRIOR_OF_SKILL = 0.05;

    /** The checking sequence must bear out what a pattern promised in training, which is worth at most this many values. */
    private static final double PROMISE = 6;

    /** By pattern, then the symbol that followed. */
    private final double[][] evolved;

    private final double[][] checked;
    private final double skill;
    private final double share;
    private final boolean flawless;

    Outcomes(double[][] evolved, double[][] checked) {
        this.evolved = evolved;
        this.checked = checked;
        double[] before = total(evolved);
        double[] all = total(before, total(checked));
        double logBayesFactor = Statistics.sum(Statistics.tabulate(
                        evolved.length, pattern -> logEvidence(checked[pattern], discounted(evolved[pattern]))))
                - logEvidence(total(checked), before);
        this.skill = isChecked() ? 1 / (1 + Math.exp(-logBayesFactor) * (1 - PRIOR_OF_SKILL) / PRIOR_OF_SKILL) : 1;
        this.share = succession(all);
        this.flawless = wrong(evolved) + wrong(checked) == 0;
    }

    private static double[] total(double[]... counts) {
        return Statistics.tabulate(
                2,
                symbol -> Arrays.stream(counts)
                        .mapToDouble(count -> count[symbol])
                        .sum());
    }

    private static double[] discounted(double[] count) {
        double factor = Math.min(1, PROMISE / Statistics.sum(count));
        return new double[] {factor * count[0], factor * count[1]};
    }

    /** The log-probability of a sequence with some counts, by the rule of succession from earlier ones. */
    private static double logEvidence(double[] count, double[] earlier) {
        return Beta.logBeta(earlier[0] + count[0] + 1, earlier[1] + count[1] + 1)
                - Beta.logBeta(earlier[0] + 1, earlier[1] + 1);
    }

    /** Laplace's rule of succession. */
    private static double succession(double[] count) {
        return (count[1] + 1) / (count[0] + count[1] + 2);
    }

    int patterns() {
        return evolved.length;
    }

    /** Whether there is a checking sequence. */
    boolean isChecked() {
        return Statistics.sum(total(checked)) > 0;
    }

    /** The probability that the votes tell anything about the next value. */
    double skill() {
        return skill;
    }

    /** The zeros and ones behind a pattern's probability. Selection cannot flatter a vote that never errs, so all its values count. */
    double[] counted(int pattern) {
        return flawless || !isChecked() ? total(evolved[pattern], checked[pattern]) : checked[pattern];
    }

    double chance(int pattern) {
        return skill * succession(counted(pattern)) + (1 - skill) * share;
    }

    /** The share of wrong votes on the checking sequence, or on the rest if there is none. */
    double errorRate() {
        double[][] counts = isChecked() ? checked : evolved;
        return wrong(counts) / Statistics.sum(total(counts));
    }

    /** A pattern votes for the symbol that followed it more often during evolution; in a tie, for that of most machines. */
    private double wrong(double[][] counts) {
        int machines = Integer.numberOfTrailingZeros(patterns());
        return Statistics.sum(Statistics.tabulate(patterns(), pattern -> {
            double lead = evolved[pattern][1] - evolved[pattern][0];
            boolean forOne = lead == 0 ? 2 * Integer.bitCount(pattern) > machines : lead > 0;
            return counts[pattern][forOne ? 0 : 1];
        }));
    }
}
