package org.auspex.runtime.numerics.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NoFeasibleSolutionException;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.auspex.runtime.numerics.Statistics;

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
        List<LinearConstraint> rows = new ArrayList<>(List.of(new LinearConstraint(onlyMargin, Relationship.LEQ, 1)));
        for (Condition condition : all()) {
            double scale =
                    Statistics.magnitude(condition.factors()) > 0 ? Statistics.magnitude(condition.factors()) : 1;
            rows.add(new LinearConstraint(
                    Statistics.tabulate(
                            margin + 1,
                            i -> i < margin
                                    ? condition.factors()[i] / scale
                                    : condition.relation() == Condition.Relation.BELOW ? 1 : 0),
                    condition.relation() == Condition.Relation.EQUAL ? Relationship.EQ : Relationship.LEQ,
                    condition.limit() / scale));
        }
        return maximise(onlyMargin, rows)
                .filter(point -> point[margin] > 1e-9)
                .map(point -> Arrays.copyOf(point, margin));
    }

    /** The greatest value of {@code values . p} where p meets the conditions as a grid tightens them. */
    double greatest(double[] values, int parts) {
        List<LinearConstraint> rows = all().stream()
                .map(condition -> condition.onGrid(parts))
                .map(whole -> new LinearConstraint(
                        Arrays.stream(whole.factors()).asDoubleStream().toArray(),
                        whole.low() == whole.high() ? Relationship.EQ : Relationship.LEQ,
                        (double) whole.high() / parts))
                .toList();
        return maximise(Statistics.centredUnit(values), rows)
                .map(point -> Statistics.dot(point, values))
                .orElse(Double.NaN);
    }

    private static Optional<double[]> maximise(double[] objective, List<LinearConstraint> rows) {
        try {
            return Optional.of(new SimplexSolver(1e-10, 10, 1e-12)
                    .optimize(
                            new MaxIter(1_000_000),
                            new LinearObjectiveFunction(objective, 0),
                            new LinearConstraintSet(rows),
                            GoalType.MAXIMIZE,
                            new NonNegativeConstraint(true),
                            PivotSelectionRule.BLAND)
                    .getPoint());
        } catch (NoFeasibleSolutionException none) {
            return Optional.empty();
        }
    }
}
