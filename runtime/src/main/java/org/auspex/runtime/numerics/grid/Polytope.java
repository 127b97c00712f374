package org.auspex.runtime.numerics.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.LinearProgramme;

/**
 * Shares that are not negative and meet some conditions, on no grid.
 *
 * @param groups the sizes of consecutive groups of shares, each of which sums to 1
 */
public record Polytope(int[] groups, List<Condition> conditions) {
    int size() {
        return Arrays.stream(groups).sum();
    }

    /** The conditions, with the groups' sums. */
    List<Condition> all() {
        List<Condition> all = new ArrayList<>(conditions);
        for (int group = 0; group < groups.length; group++) {
            int from = Arrays.stream(groups, 0, group).sum();
            int to = from + groups[group];
            all.add(new Condition(
                    Statistics.tabulate(size(), i -> i >= from && i < to ? 1 : 0), Condition.Relation.EQUAL, 1));
        }
        return all;
    }

    /** The point that keeps the strict conditions by the widest margin; empty if the conditions contradict each other. */
    public Optional<double[]> inside() {
        int margin = size();
        double[] onlyMargin = Statistics.tabulate(margin + 1, i -> i == margin ? 1 : 0);
        List<LinearProgramme.Restriction> rows =
                new ArrayList<>(List.of(new LinearProgramme.Restriction(onlyMargin, false, 1)));
        for (Condition condition : all()) {
            double scale =
                    Statistics.magnitude(condition.factors()) > 0 ? Statistics.magnitude(condition.factors()) : 1;
            double ofMargin = condition.relation() == Condition.Relation.BELOW ? 1 : 0;
            rows.add(new LinearProgramme.Restriction(
                    Statistics.tabulate(margin + 1, i -> i < margin ? condition.factors()[i] / scale : ofMargin),
                    condition.relation() == Condition.Relation.EQUAL,
                    condition.limit() / scale));
        }
        return LinearProgramme.maximise(onlyMargin, rows)
                .filter(point -> point[margin] > 1e-9)
                .map(point -> Arrays.copyOf(point, margin));
    }

    /** The greatest value of {@code values . p} where p meets the conditions as a grid tightens them. */
    double greatest(double[] values, int parts) {
        List<LinearProgramme.Restriction> rows = all().stream()
                .map(condition -> condition.onGrid(parts))
                .map(whole -> new LinearProgramme.Restriction(
                        Arrays.stream(whole.factors()).asDoubleStream().toArray(),
                        whole.low() == whole.high(),
                        (double) whole.high() / parts))
                .toList();
        return LinearProgramme.maximise(Statistics.centredUnit(values), rows)
                .map(point -> Statistics.dot(point, values))
                .orElse(Double.NaN);
    }
}
