package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;

/**
 * A way to combine members.
 *
 * @param fewestRows the training rows that it needs; 0 for a rule that learns nothing, and then reads only the names
 * @param picksBy for a rule that picks one member, its score
 * @param mixesDiscrete whether discrete forecasts go into a {@link LinearPool}
 */
public record Combiner(
        String title, int fewestRows, Function<Training, Blend> method, Optional<Score> picksBy, boolean mixesDiscrete)
        implements Value {
    Combiner(String title, int fewestRows, Function<Training, Blend> method) {
        this(title, fewestRows, method, Optional.empty(), true);
    }

    public static final Combiner AVERAGE = new Combiner("average", 0, training -> Blend.equal(training.size()));
    public static final Combiner MEDIAN = new Combiner("median", 0, training -> Blend.of(Statistics::median, true, 0));

    /** The median of the members' quantiles even where they are discrete, as editions 1 and 2 of {@code auto} take it. */
    public static final Combiner MEDIAN_OF_QUANTILES =
            new Combiner(MEDIAN.title, 0, MEDIAN.method, Optional.empty(), false);

    /** The mean without a share of the members at each end, rounded down but leaving at least one. */
    public static Combiner trimmed(double share) {
        return new Combiner("trimmed mean", 0, training -> {
            int cut = Math.min((training.size() - 1) / 2, (int) (share * training.size() + 1e-9));
            return Blend.of(
                    values -> Statistics.mean(Arrays.copyOfRange(Statistics.sorted(values), cut, values.length - cut)),
                    true,
                    0);
        });
    }

    /** When a member is left out, the others' weights are scaled up to 1 again. */
    public static Combiner fixed(Map<String, Double> weights) {
        return new Combiner("weighted mean", 0, training -> {
            double[] own = training.names().stream()
                    .mapToDouble(name -> weights.getOrDefault(name, 0.0))
                    .toArray();
            return Statistics.sum(own) > 0
                    ? Blend.weighted(SumToOneWeights.normalised(own), 0)
                    : Blend.equal(own.length);
        });
    }

    boolean learns() {
        return fewestRows > 0;
    }

    Blend learn(Training training) {
        return method.apply(training);
    }
}
