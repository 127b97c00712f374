package org.auspex.runtime.evaluation.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How far a model's forecasts from earlier origins missed, as absolute {@link NormalScores}, by variable and lead. */
record PastScores(List<OfVariable> byVariable) {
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

    /** All the scores of several keys, each lead's in ascending order. */
    static PastScores merged(List<PastScores> parts, int horizon) {
        int variables =
                parts.stream().mapToInt(part -> part.byVariable.size()).max().orElse(0);
        return new PastScores(IntStream.range(0, variables)
                .mapToObj(v -> new OfVariable(IntStream.range(0, horizon)
                        .mapToObj(lead -> parts.stream()
                                .filter(part -> v < part.byVariable.size())
                                .flatMapToDouble(part -> Arrays.stream(
                                        part.byVariable.get(v).byLead().get(lead)))
                                .sorted()
                                .toArray())
                        .toList()))
                .toList());
    }
}
