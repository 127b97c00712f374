package org.auspex.runtime.collectives;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.distribution.CombinedQuantiles;
import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Support;
import org.auspex.runtime.numerics.Statistics;

/**
 * Combines forecasts of one time of which some are discrete. An average of their quantiles would be a value that cannot occur,
 * so the rule is applied to their means, and the distribution is a mixture of theirs (Stone, 1961) with that mean.
 */
final class LinearPool {
    private LinearPool() {}

    /** {@code supports} are the members' own, and {@code support} is that of the result. */
    static Marginal of(Blend blend, List<Marginal> forecasts, List<Optional<Support>> supports, Support support) {
        double[] means = Statistics.tabulate(
                forecasts.size(),
                m -> supports.get(m)
                        .map(own -> Discrete.meanOf(forecasts.get(m), own))
                        .orElseGet(forecasts.get(m)::mean));
        double mean = blend.rule().applyAsDouble(means);
        if (Double.isNaN(mean)) {
            return Marginal.normal(mean, Double.NaN);
        }
        if (blend.monotone() && supports.stream().anyMatch(Optional::isEmpty)) {
            // Beside a continuous member any value can occur, so quantiles are combined as usual, and then put on the
            // support.
            return Discrete.of(new CombinedQuantiles(forecasts, blend.rule(), false), support)
                    .withMeanAndOwnMedian(mean, 0);
        }
        List<Integer> order = IntStream.range(0, means.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(m -> means[m])
                        .thenComparingDouble(m -> forecasts.get(m).sd()))
                .toList();
        List<Discrete> parts = new ArrayList<>();
        double[] shares = new double[means.length];
        for (int rank = 0; rank < means.length; rank++) {
            int m = order.get(rank);
            // A member whose spread is unknown has given its mean, and has no more to give.
            if (!Double.isNaN(forecasts.get(m).quantile(0.9))) {
                shares[parts.size()] = blend.monotone() ? shareOf(blend, order, rank) : 1;
                parts.add(Discrete.of(forecasts.get(m), support).withMean(blend.monotone() ? means[m] : mean));
            }
        }
        boolean weighted = Statistics.sum(shares) > 0;
        return Discrete.mixture(parts, Statistics.tabulate(parts.size(), i -> weighted ? shares[i] : 1), support)
                .withMean(mean);
    }

    /**
     * A monotone rule is a weighted mean once the members' order is known: the median gives all the weight to those in the
     * middle. A member's weight is what the rule gains when it rises from 0 to 1, with those above it at 1 and the rest at 0.
     */
    private static double shareOf(Blend blend, List<Integer> order, int rank) {
        double[] values = Statistics.tabulate(order.size(), m -> order.indexOf(m) > rank ? 1 : 0);
        double without = blend.rule().applyAsDouble(values);
        values[order.get(rank)] = 1;
        return blend.rule().applyAsDouble(values) - without;
    }
}
