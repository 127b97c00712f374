package org.auspex.runtime.model.forecast;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;

/** Gives distributions the dependence through time that some other paths have. */
public final class Copula {
    private Copula() {}

    /** At each lead, the quantiles are handed out in the order of the guide's members. One that has diverged stays so. */
    public static double[][] paths(double[][] guide, List<Marginal> marginals) {
        double[][] paths = new double[guide.length][];
        Arrays.setAll(paths, lead -> {
            double[] own = guide[lead];
            List<Integer> order = IntStream.range(0, own.length)
                    .filter(member -> !Double.isNaN(own[member]))
                    .boxed()
                    .sorted(Comparator.comparingDouble(member -> own[member]))
                    .toList();
            double[] values = Statistics.filled(own.length, Double.NaN);
            for (int rank = 0; rank < order.size(); rank++) {
                values[order.get(rank)] = marginals.get(lead).quantile((rank + 0.5) / order.size());
            }
            return values;
        });
        return paths;
    }
}
