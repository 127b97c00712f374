package org.auspex.runtime.evaluation.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How far a model's forecasts from earlier origins missed, as absolute {@link NormalScores}, by variable and lead. */
record PastScores(List<OfVariable> byVariable) {
    /**
     * Which scores are wanted. Keys that ask for the same topic share one pool.
     *
     * @param horizon the number of leads
     * @param origins how many origins each key is to forecast from
     */
    record Topic(int horizon, int origins) {
        List<Integer> packed() {
            return List.of(horizon, origins);
        }

        static Topic unpack(List<Integer> packed) {
            return new Topic(packed.get(0), packed.get(1));
        }
    }

    /** For each lead, its scores in ascending order. Lead 0 is the first step after an origin. */
    record OfVariable(List<double[]> byLead) {
        int horizon() {
            return byLead.size();
        }

        /** The leads that are at most {@code reach} from one, itself included. */
        List<double[]> around(int lead, int reach) {
            return byLead.subList(Math.max(0, lead - reach), Math.min(horizon(), lead + reach + 1));
        }
    }

    int count() {
        return byVariable.stream()
                .flatMap(scores -> scores.byLead().stream())
                .mapToInt(ofLead -> ofLead.length)
                .sum();
    }

    /** The longest lead has the fewest scores, since the latest origins do not reach it. The last variable speaks for all. */
    int countAtLongestLead() {
        OfVariable last = byVariable.get(byVariable.size() - 1);
        return last.byLead().get(last.horizon() - 1).length;
    }

    /** The form that a panel pools: a row for each lead of the first variable, then of the second, and so on. */
    double[][] packed() {
        return byVariable.stream().flatMap(scores -> scores.byLead().stream()).toArray(double[][]::new);
    }

    static PastScores unpack(double[][] rows, Topic topic) {
        int horizon = topic.horizon();
        return new PastScores(IntStream.range(0, rows.length / horizon)
                .mapToObj(v -> new OfVariable(Arrays.asList(rows).subList(v * horizon, (v + 1) * horizon)))
                .toList());
    }
}
