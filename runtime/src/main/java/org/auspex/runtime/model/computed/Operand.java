package org.auspex.runtime.model.computed;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** A forecast, a series or a number, at the times of a result. */
sealed interface Operand {
    /** Its control, for a forecast. */
    double at(int lead);

    /** One whose values are known. */
    record Certain(double[] values) implements Operand {
        @Override
        public double at(int lead) {
            return values[lead];
        }
    }

    /** {@code offset} is the forecast's own lead at the result's first time. */
    record Uncertain(Forecast forecast, int offset) implements Operand {
        @Override
        public double at(int lead) {
            return forecast.single().control()[lead + offset];
        }

        Marginal marginal(int lead) {
            return forecast.single().marginals().get(lead + offset);
        }

        /**
         * Forecasts of different families may have had the same random numbers, as two in one declaration have. So where
         * families meet, each one's members are put in an order of its own, which is the same wherever that family appears.
         */
        double[][] paths(boolean amongOthers, OptionalInt joint) {
            Forecast drawn =
                    joint.isPresent() ? forecast.jointly(joint.getAsInt()).orElse(forecast) : forecast;
            double[][] own = drawn.single().paths().get();
            Set<String> families = forecast.provenance().families().keySet();
            Stream<double[]> leads = Arrays.stream(own).skip(offset);
            if (!amongOthers || families.size() > 1) {
                return leads.toArray(double[][]::new);
            }
            int[] order = IntStream.range(0, Math.min(own[0].length, joint.orElse(own[0].length)))
                    .toArray();
            ArraySampler.shuffle(new Seed(0).child(String.join("", families)).generator(), order);
            return leads.map(
                            members -> Statistics.tabulate(Scheme.USUAL_MEMBERS, i -> members[order[i % order.length]]))
                    .toArray(double[][]::new);
        }
    }
}
