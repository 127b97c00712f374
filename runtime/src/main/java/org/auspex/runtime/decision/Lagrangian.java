package org.auspex.runtime.decision;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.auspex.runtime.numerics.Statistics;

/** Climbs in several real coordinates. The conditions enter the aim by the augmented Lagrangian of Powell, Hestenes and Rockafellar, whose rounds Powell's BOBYQA solves. That fits parabolas over a shrinking region, and so sees past a probability's steps. */
record Lagrangian(Search search, int[] coordinates) {
    private static final int MOST_ROUNDS = 12;
    private static final int TRIALS_FOR_EACH = 150;
    private static final double FINEST = 1e-6;

    private double[] pointAt(double[] start, double[] shares) {
        double[] point = start.clone();
        for (int k = 0; k < shares.length; k++) {
            point[coordinates[k]] = search.levers.get(coordinates[k]).at(shares[k]);
        }
        return point;
    }

    void run(double[] start) {
        if (search.at(start).failed()) {
            return;
        }
        double[] shares = Arrays.stream(coordinates)
                .mapToDouble(j -> (start[j] - search.levers.get(j).lower())
                        / search.levers.get(j).width())
                .toArray();
        double change = Arrays.stream(coordinates)
                .boxed()
                .flatMap(j -> Stream.of(0.1, -0.1)
                        .map(share -> search.at(search.moved(
                                start,
                                j,
                                start[j] + share * search.levers.get(j).width()))))
                .filter(near -> !near.failed())
                .mapToDouble(near -> 10 * Math.abs(near.gain() - search.gain(start)))
                .max()
                .orElse(0);
        double scale = change > 0 ? change : 1;
        double[] multipliers = new double[search.at(start).conditions().size()];
        double penalty = 10;
        double before = Double.POSITIVE_INFINITY;
        double radius = 0.15;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double weight = penalty;
            double[] next = least(
                    own -> {
                        Outcome outcome = search.at(pointAt(start, own));
                        return outcome.failed()
                                ? 1e3
                                : (search.gain(start) - outcome.gain()) / scale
                                        + Statistics.sum(Statistics.tabulate(
                                                multipliers.length,
                                                c -> Math.pow(pull(outcome, c, multipliers[c], weight), 2)
                                                        / (2 * weight)));
                    },
                    shares,
                    radius);
            Outcome reached = search.at(pointAt(start, next));
            double[] last = shares;
            radius = Math.max(
                    1e-3,
                    Math.min(0.15, Statistics.magnitude(Statistics.tabulate(next.length, k -> next[k] - last[k])) / 2));
            shares = next;
            double[] pulls = Statistics.tabulate(multipliers.length, c -> pull(reached, c, multipliers[c], weight));
            double miss =
                    Statistics.magnitude(Statistics.tabulate(pulls.length, c -> (pulls[c] - multipliers[c]) / weight));
            System.arraycopy(pulls, 0, multipliers, 0, pulls.length);
            if (!(miss > FINEST)) {
                break;
            }
            penalty *= miss > before / 5 ? 8 : 1;
            before = miss;
        }
        backOff(pointAt(start, shares));
    }

    private double pull(Outcome outcome, int c, double multiplier, double weight) {
        Condition condition = outcome.conditions().get(c);
        double pull = multiplier + weight * condition.excess() / search.scale(c);
        return condition.isEquality() ? pull : Math.max(0, pull);
    }

    private double[] least(ToDoubleFunction<double[]> loss, double[] start, double radius) {
        double[] best = start.clone();
        double[] lowest = {loss.applyAsDouble(start)};
        try {
            new BOBYQAOptimizer(2 * start.length + 1, radius, FINEST / 3)
                    .optimize(
                            new ObjectiveFunction(shares -> {
                                double value = loss.applyAsDouble(shares);
                                if (value < lowest[0]) {
                                    lowest[0] = value;
                                    System.arraycopy(shares, 0, best, 0, best.length);
                                }
                                return value;
                            }),
                            GoalType.MINIMIZE,
                            new InitialGuess(start),
                            new SimpleBounds(new double[start.length], Statistics.filled(start.length, 1)),
                            new MaxEval(TRIALS_FOR_EACH * start.length));
        } catch (
                MathIllegalStateException
                        stalled) { // It ran out of trials, or its parabola met a step. The best point so far stands.
        }
        return best;
    }
    /** The rounds end just beyond a condition, so the point is drawn toward the nearest that meets them all. */
    private void backOff(double[] end) {
        if (search.violation(end) == 0) {
            return;
        }
        search.allowed().stream()
                .min(Comparator.comparingDouble(point -> Statistics.sum(Statistics.tabulate(
                        end.length,
                        j -> Math.pow(
                                (point[j] - end[j])
                                        / Math.max(
                                                Double.MIN_NORMAL,
                                                search.levers.get(j).width()),
                                2)))))
                .ifPresent(inside -> {
                    double outside = 0;
                    double within = 1;
                    for (int halving = 0; halving < 12; halving++) {
                        double share = (outside + within) / 2;
                        double[] point = Statistics.tabulate(
                                end.length, j -> search.levers.get(j).within(end[j] + share * (inside[j] - end[j])));
                        search.at(point);
                        if (search.violation(point) == 0) {
                            within = share;
                        } else {
                            outside = share;
                        }
                    }
                });
    }
}
