package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.numerics.Statistics;

/**
 * A rule that makes one number out of the members' numbers.
 *
 * @param monotone whether the result never falls when a member rises, so that the rule can be applied to quantiles
 * @param weights present for a linear rule
 * @param spent how many coefficients were fitted
 */
public record Blend(
        ToDoubleFunction<double[]> rule,
        boolean monotone,
        Optional<double[]> weights,
        double constant,
        int spent,
        List<Block> blocks) {
    /** Terms are added from the least, so that the members' order cannot change even the last digit. */
    static Blend weighted(double[] weights, double constant) {
        boolean convex =
                Arrays.stream(weights).allMatch(weight -> weight >= 0) && Math.abs(Statistics.sum(weights) - 1) < 1e-9;
        return new Blend(
                values -> constant
                        + Statistics.sum(Statistics.sorted(Statistics.tabulate(
                                weights.length, m -> weights[m] == 0 ? 0 : weights[m] * values[m]))),
                convex,
                Optional.of(weights),
                constant,
                (int) Arrays.stream(weights).filter(weight -> weight != 0).count(),
                List.of());
    }

    static Blend equal(int size) {
        return new Blend(
                values -> Statistics.mean(Statistics.sorted(values)),
                true,
                Optional.of(Statistics.filled(size, 1.0 / size)),
                0,
                0,
                List.of());
    }

    static Blend of(ToDoubleFunction<double[]> rule, boolean monotone, int spent) {
        return new Blend(rule, monotone, Optional.empty(), 0, spent, List.of());
    }

    Blend showing(Block... more) {
        return new Blend(rule, monotone, weights, constant, spent, List.of(more));
    }

    /** This rule of groups as a rule of their members, who each stand for their group equally. */
    Blend spreadOver(List<List<Integer>> groups, int members) {
        Optional<double[]> shared = weights.map(ofGroups -> {
            double[] all = new double[members];
            IntStream.range(0, groups.size())
                    .forEach(g -> groups.get(g)
                            .forEach(m -> all[m] = ofGroups[g] / groups.get(g).size()));
            return all;
        });
        return new Blend(
                values -> rule.applyAsDouble(Statistics.tabulate(
                        groups.size(),
                        g -> Statistics.mean(groups.get(g).stream()
                                .mapToDouble(m -> values[m])
                                .sorted()
                                .toArray()))),
                monotone,
                shared,
                constant,
                spent,
                blocks);
    }
}
