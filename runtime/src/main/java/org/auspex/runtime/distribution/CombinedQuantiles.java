package org.auspex.runtime.distribution;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.numerics.Statistics;

/**
 * The distribution whose every quantile is a monotone rule of the members' quantiles (Vincent, 1912). It keeps the
 * members' shape, whatever that is, and its quantiles cannot cross.
 */
public final class CombinedQuantiles extends QuantileCurve {
    private final List<Marginal> members;
    private final ToDoubleFunction<double[]> rule;
    private final boolean linear;

    public CombinedQuantiles(List<Marginal> members, ToDoubleFunction<double[]> rule, boolean linear) {
        this.members = members;
        this.rule = rule;
        this.linear = linear;
    }

    @Override
    public double quantile(double probability) {
        return combine(member -> member.quantile(probability));
    }

    @Override
    public double atScore(double z) {
        return combine(member -> member.atScore(z));
    }

    @Override
    public boolean isBellShaped() {
        return linear && members.stream().allMatch(Marginal::isBellShaped);
    }

    @Override
    public double mean() {
        return linear ? combine(Marginal::mean) : super.mean();
    }

    /** A member whose spread is unknown borrows the mean spread of the others, around its own median. */
    private double combine(ToDoubleFunction<Marginal> summary) {
        double[] values = Statistics.tabulate(members.size(), i -> summary.applyAsDouble(members.get(i)));
        if (!Double.isNaN(Statistics.sum(values))) {
            return rule.applyAsDouble(values);
        }
        double offset = Statistics.mean(Statistics.sorted(Statistics.present(Statistics.tabulate(
                values.length, i -> values[i] - members.get(i).median()))));
        if (Double.isNaN(offset)) {
            return offset;
        }
        return rule.applyAsDouble(Statistics.tabulate(
                values.length, i -> Double.isNaN(values[i]) ? members.get(i).median() + offset : values[i]));
    }
}
