package org.auspex.runtime.collectives.reconciliation;

import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * The keys' past errors at one lead after another. One-step errors alone would not do: keys that share a level, and not their noise,
 * go together far more at long leads.
 *
 * <p>The error at lead h is the sum over j of psi(j) e(t - j), where psi(j)² is what the forecast's variance gains at lead j. So it
 * needs nothing of a model but its sds.
 */
final class LeadErrors {
    private final double[][] oneStep;
    private final double[][] sds;
    private final double[][] growths;
    private final double[][] sums;
    private int lead;

    /** Each table has a row for each key. */
    LeadErrors(double[][] oneStep, double[][] means, double[][] sds) {
        this.oneStep = oneStep;
        this.sds = sds;
        this.growths = IntStream.range(0, sds.length)
                .mapToObj(key -> growthOf(means[key], sds[key]))
                .toArray(double[][]::new);
        this.sums = new double[oneStep.length][oneStep[0].length];
    }

    /** A season that scales the errors is no growth, so the sds count relative to the means where those fall less often. */
    private static double[] growthOf(double[] means, double[] sds) {
        double[] relative = Statistics.tabulate(sds.length, h -> sds[h] / Math.abs(means[h]));
        double[] sizes = (falls(relative) < falls(sds) ? relative : sds).clone();
        IntStream.range(1, sizes.length).forEach(h -> sizes[h] = Math.max(sizes[h], sizes[h - 1]));
        return Statistics.tabulate(
                sizes.length,
                h -> h == 0 ? 1 : Math.sqrt(Math.max(0, sizes[h] * sizes[h] - sizes[h - 1] * sizes[h - 1])) / sizes[0]);
    }

    private static double falls(double[] sizes) {
        return Statistics.sum(Statistics.tabulate(
                sizes.length - 1, h -> Math.max(0, Math.log(sizes[h] / sizes[h + 1]))));
    }

    /** Those of the next lead, each row as long as its key's sd, so that the table times its transpose is their covariance. */
    double[][] next() {
        double[][] errors = new double[sums.length][];
        for (int key = 0; key < sums.length; key++) {
            double weight = growths[key][lead];
            for (int t = lead; t < sums[key].length && Double.isFinite(weight); t++) {
                sums[key][t] += weight * oneStep[key][t - lead];
            }
            errors[key] = new double[sums[key].length];
            Rows.add(errors[key], sds[key][lead] / Math.sqrt(Statistics.dot(sums[key], sums[key])), sums[key]);
        }
        lead++;
        return errors;
    }
}
