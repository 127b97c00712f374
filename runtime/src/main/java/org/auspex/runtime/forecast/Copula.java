package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** Gives distributions the dependence through time that some other paths have. */
public final class Copula {
    private Copula() {}

    /**
     * The same for a guide with ties, as paths of counts have. They are broken at random: in the members' order, the same members
     * would be the highest at every lead, and totals would spread too far.
     */
    public static double[][] paths(double[][] guide, List<Marginal> marginals, Seed seed) {
        double[][] untied = new double[guide.length][];
        Arrays.setAll(untied, lead -> {
            UniformRandomProvider random = seed.child("ties").child(lead).generator();
            double slight = Math.max(1e-100, 1e-9 * Statistics.magnitude(Statistics.present(guide[lead])));
            return Statistics.tabulate(
                    guide[lead].length, member -> guide[lead][member] + slight * random.nextDouble());
        });
        return paths(untied, marginals);
    }

    /** At each lead, the quantiles are handed out in the order of the guide's members. One that has diverged stays so. */
    public static double[][] paths(double[][] guide, List<Marginal> marginals) {
        double[][] paths = new double[guide.length][];
        Arrays.setAll(paths, lead -> {
            double[] own = guide[lead];
            double[] sorted = Statistics.sorted(Statistics.present(own));
            // Members that tie take the ranks in their own order.
            int[] taken = new int[sorted.length];
            double[] values = Statistics.filled(own.length, Double.NaN);
            for (int member = 0; member < own.length; member++) {
                if (!Double.isNaN(own[member])) {
                    int first = firstAt(sorted, own[member]);
                    values[member] = marginals.get(lead).quantile((first + taken[first]++ + 0.5) / sorted.length);
                }
            }
            return values;
        });
        return paths;
    }

    private static int firstAt(double[] sorted, double value) {
        int low = 0;
        for (int high = sorted.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (Double.compare(sorted[middle], value) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
