package org.auspex.runtime.decision;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/** Along one coordinate, the best choice is on a hill of the aim or where a condition begins to fail. Brent's methods find both, and neither needs a slope, so a probability's steps do no harm. */
final class LineSearch {
    /** Shares of the coordinate's range. */
    private static final double FOR_HILLS = 1e-5;

    private static final double FOR_EDGES = 2e-8;
    private static final int MOST_EDGES = 8;
    private final Search search;
    private final int coordinate;
    private final double width;
    private final NavigableMap<Double, double[]> points = new TreeMap<>();

    LineSearch(Search search, int coordinate) {
        this.search = search;
        this.coordinate = coordinate;
        this.width = search.levers.get(coordinate).width();
    }

    private double[] visit(double place) {
        double[] point = search.moved(points.firstEntry().getValue(), coordinate, place);
        search.at(point);
        points.put(point[coordinate], point);
        return point;
    }

    void run(double[] through) {
        points.put(through[coordinate], through);
        search.along(through, coordinate).forEach(point -> visit(point[coordinate]));
        if (points.values().stream().allMatch(point -> search.violation(point) > 0)) {
            climb(point -> -search.violation(point), point -> true);
        }
        climb(search::gain, point -> search.violation(point) == 0);
        Set<Double> done = new HashSet<>();
        for (int round = 0; round < MOST_EDGES; round++) {
            if (!findEdge(done)) {
                return;
            }
        }
    }
    /** The highest hills that have a worthy point on or beside their tops. */
    private void climb(ToDoubleFunction<double[]> height, Predicate<double[]> worthy) {
        List<double[]> row = List.copyOf(points.values());
        IntFunction<double[]> near = k -> row.get(Math.max(0, Math.min(row.size() - 1, k)));
        double[] heights = row.stream().mapToDouble(height).toArray();
        IntStream.range(0, row.size())
                .filter(k -> {
                    double before = heights[Math.max(0, k - 1)];
                    double after = heights[Math.min(row.size() - 1, k + 1)];
                    return heights[k] >= Math.max(before, after)
                            && heights[k] > Math.min(before, after)
                            && IntStream.rangeClosed(k - 1, k + 1)
                                    .mapToObj(near)
                                    .anyMatch(worthy);
                })
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -heights[k]))
                .limit(Search.HILLS)
                .forEachOrdered(k -> {
                    double top = row.get(k)[coordinate];
                    double inward = top + (k == 0 ? 10 : -10) * FOR_HILLS * width;
                    boolean atEnd = k == 0 || k == row.size() - 1;
                    if (!atEnd || height.applyAsDouble(visit(inward)) > heights[k]) {
                        new BrentOptimizer(1e-12, FOR_HILLS * width)
                                .optimize(
                                        new UnivariateObjectiveFunction(
                                                place -> Math.max(-1e100, height.applyAsDouble(visit(place)))),
                                        GoalType.MAXIMIZE,
                                        new SearchInterval(
                                                near.apply(k - 1)[coordinate], near.apply(k + 1)[coordinate], top),
                                        MaxEval.unlimited());
                    }
                });
    }
    /** Two neighbours between which a condition changes. */
    private record Edge(double[] low, double[] high, int condition) {}
    /** Closes in on the most promising edge, unless none can beat the best point so far. */
    private boolean findEdge(Set<Double> done) {
        List<double[]> row = points.values().stream()
                .filter(point -> !search.at(point).failed())
                .toList();
        double reached = row.stream()
                .filter(point -> search.violation(point) == 0)
                .mapToDouble(search::gain)
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        ToDoubleFunction<Edge> promise = edge -> Math.max(search.gain(edge.low), search.gain(edge.high));
        Optional<Edge> found = IntStream.range(1, row.size())
                .boxed()
                .flatMap(k -> IntStream.range(
                                0, search.at(row.get(k)).conditions().size())
                        .mapToObj(c -> new Edge(row.get(k - 1), row.get(k), c)))
                .filter(edge -> edge.high[coordinate] - edge.low[coordinate] > 4 * FOR_EDGES * width
                        && !done.contains(edge.low[coordinate] + edge.high[coordinate])
                        && promise.applyAsDouble(edge) > reached
                        && side(edge.low, edge.condition) * side(edge.high, edge.condition) < 0)
                .min(Comparator.comparing(
                                (Edge edge) -> search.violation(edge.low) > 0 && search.violation(edge.high) > 0)
                        .thenComparingDouble(edge -> -promise.applyAsDouble(edge)));
        found.ifPresent(edge -> {
            done.add(edge.low[coordinate] + edge.high[coordinate]);
            new BrentSolver(1e-15, FOR_EDGES * width, 0)
                    .solve(
                            Integer.MAX_VALUE,
                            place -> side(visit(place), edge.condition),
                            edge.low[coordinate],
                            edge.high[coordinate]);
        });
        return found.isPresent();
    }
    /** Never zero, or a search would stop anywhere on a step that just meets the condition. */
    private double side(double[] point, int condition) {
        Outcome outcome = search.at(point);
        double excess =
                outcome.failed() ? 1 : outcome.conditions().get(condition).excess() / search.scale(condition);
        return excess > 0 ? Math.min(1e9, excess + 1e-9) : Math.max(-1e9, excess - 1e-9);
    }
}
