package org.auspex.runtime.models.collective;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.models.forecast.Marginal;
import org.auspex.runtime.models.forecast.QuantileCurve;
import org.auspex.runtime.numerics.Statistics;

/**
 * The distribution whose every quantile is a combination of the members' quantiles (Vincent, 1912). It keeps the
 * members' shape, whatever that is, and its quantiles cannot cross.
 */
final class CombinedQuantiles extends QuantileCurve {
    private final List<Marginal> members;
    private final Combiner combiner;

    CombinedQuantiles(List<Marginal> members, Combiner combiner) {
        this.members = members;
        this.combiner = combiner;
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
    public double mean() {
        return combiner == Combiner.AVERAGE ? combine(Marginal::mean) : super.mean();
    }

    /** A member whose spread is unknown borrows that of the others, around its own median. */
    private double combine(ToDoubleFunction<Marginal> summary) {
        double[] values = Statistics.tabulate(members.size(), i -> summary.applyAsDouble(members.get(i)));
        if (Statistics.present(values).length == values.length) {
            return combiner.combine(values);
        }
        double offset = combiner.combine(Statistics.present(Statistics.tabulate(
                values.length, i -> values[i] - members.get(i).median())));
        return combiner.combine(Statistics.tabulate(
                values.length, i -> Double.isNaN(values[i]) ? members.get(i).median() + offset : values[i]));
    }
}
