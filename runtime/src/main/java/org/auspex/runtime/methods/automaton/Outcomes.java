package org.auspex.runtime.methods.automaton;

import java.util.Arrays;
import org.apache.commons.math3.special.Beta;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.numerics.Statistics;

/**
 * What followed each pattern of votes, and the chances of the symbols that this supports.
 *
 * <p>Machines fit the values that they were evolved on even if those are coin tosses, so only the checking sequence is
 * evidence for them. There, (count + 1) / (total + number of symbols) for each pattern competes with one such share for the whole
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
    private final int machines;
    private final double skill;
    private final double[] shares;
    private final boolean flawless;

    Outcomes(int machines, double[][] evolved, double[][] checked) {
        this.machines = machines;
        this.evolved = evolved;
        this.checked = checked;
        double[] before = total(evolved);
        double[] all = total(before, total(checked));
        double logBayesFactor = Statistics.sum(Statistics.tabulate(
                        evolved.length, pattern -> logEvidence(checked[pattern], discounted(evolved[pattern]))))
                - logEvidence(total(checked), before);
        this.skill = isChecked() ? 1 / (1 + Math.exp(-logBayesFactor) * (1 - PRIOR_OF_SKILL) / PRIOR_OF_SKILL) : 1;
        this.shares = succession(all);
        this.flawless = wrong(evolved) + wrong(checked) == 0;
    }

    private static double[] total(double[]... counts) {
        return Statistics.tabulate(
                counts[0].length,
                symbol -> Arrays.stream(counts)
                        .mapToDouble(count -> count[symbol])
                        .sum());
    }

    private static double[] discounted(double[] count) {
        double factor = Math.min(1, PROMISE / Statistics.sum(count));
        return Statistics.tabulate(count.length, symbol -> factor * count[symbol]);
    }

    /** The log-probability of a sequence with some counts, by the rule of succession from earlier ones. */
    private static double logEvidence(double[] count, double[] earlier) {
        return logBeta(total(earlier, count)) - logBeta(earlier);
    }

    /** The constant of Dirichlet's distribution, after some counts and a flat prior. */
    private static double logBeta(double[] count) {
        double sum = 0;
        double before = count[0] + 1;
        for (int symbol = 1; symbol < count.length; symbol++) {
            sum += Beta.logBeta(before, count[symbol] + 1);
            before += count[symbol] + 1;
        }
        return sum;
    }

    /** Laplace's rule of succession. */
    private static double[] succession(double[] count) {
        return Statistics.tabulate(
                count.length, symbol -> (count[symbol] + 1) / (Statistics.sum(count) + count.length));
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

    /** The counts behind a pattern's chances. Selection cannot flatter a vote that never errs, so all its values count. */
    double[] counted(int pattern) {
        return flawless || !isChecked() ? total(evolved[pattern], checked[pattern]) : checked[pattern];
    }

    double[] chances(int pattern) {
        double[] own = succession(counted(pattern));
        return Statistics.tabulate(own.length, symbol -> skill * own[symbol] + (1 - skill) * shares[symbol]);
    }

    /** The symbol that each machine predicts: the digits of the pattern's number. */
    int[] predictions(int pattern) {
        int[] digits = new int[machines];
        int rest = pattern;
        for (int i = machines - 1; i >= 0; i--) {
            digits[i] = rest % shares.length;
            rest /= shares.length;
        }
        return digits;
    }

    /** The share of wrong votes on the checking sequence, or on the rest if there is none. */
    double errorRate() {
        double[][] counts = isChecked() ? checked : evolved;
        return wrong(counts) / Statistics.sum(total(counts));
    }

    /** A pattern votes for the symbol that followed it most often during evolution; in a tie, for that of most machines. */
    private double wrong(double[][] counts) {
        return Statistics.sum(Statistics.tabulate(patterns(), pattern -> {
            double[] support = evolved[pattern].clone();
            // All the machines together weigh less than one value, so they only break ties.
            Arrays.stream(predictions(pattern)).forEach(symbol -> support[symbol] += 0.125);
            return Statistics.sum(counts[pattern]) - counts[pattern][Classes.likeliest(support)];
        }));
    }
}
