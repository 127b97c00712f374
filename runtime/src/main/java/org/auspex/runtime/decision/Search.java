package org.auspex.runtime.decision;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.primes.Primes;
import org.auspex.runtime.numerics.Statistics;

/** Looks for the best choice between finite limits. It scans, so as to see every hill, and climbs from the best few points. A choice that meets the conditions beats any that does not; of two that do not, the nearer wins (Deb, 2000). */
final class Search {
    static final int HILLS = 3;
    private static final int SCAN_FOR_EACH = 20;
    private static final int MOST_ENUMERATED = 300;
    /** An equality holds within this share of its usual miss; where it moves in steps across its target, within the second. */
    private static final double EXACT = 1e-6;

    private static final double STEP = 5e-3;
    final List<Lever> levers;
    private final Function<double[], Outcome> trial;
    private final List<double[]> visited = new ArrayList<>();
    private final int[] wholes;
    private final int[] reals;
    /** By condition, its usual miss in the scan. */
    private double[] scales = new double[0];

    private double[] best;

    Search(List<Lever> levers, Function<double[], Outcome> trial) {
        this.levers = levers;
        this.trial = trial;
        wholes = IntStream.range(0, levers.size())
                .filter(j -> levers.get(j).whole() && levers.get(j).width() > 0)
                .toArray();
        reals = IntStream.range(0, levers.size())
                .filter(j -> !levers.get(j).whole() && levers.get(j).width() > 0)
                .toArray();
        best = levers.stream().mapToDouble(Lever::start).toArray();
    }

    Outcome at(double[] point) {
        visited.add(point);
        return trial.apply(point);
    }

    double[] best() {
        return best;
    }

    double[] moved(double[] point, int j, double coordinate) {
        double[] other = point.clone();
        other[j] = levers.get(j).within(coordinate);
        return other;
    }

    double scale(int condition) {
        return condition < scales.length && scales[condition] > 0 ? scales[condition] : 1;
    }

    private double shortfall(Condition condition, int c) {
        return Math.max(0, condition.miss() / scale(c) - (condition.isEquality() ? EXACT : 0));
    }
    /** Zero where all conditions hold. */
    double violation(double[] point) {
        Outcome outcome = trial.apply(point);
        return outcome.failed()
                ? Double.MAX_VALUE
                : Statistics.sum(Statistics.tabulate(
                        outcome.conditions().size(),
                        c -> shortfall(outcome.conditions().get(c), c)));
    }

    double gain(double[] point) {
        Outcome outcome = trial.apply(point);
        return outcome.failed() ? -Double.MAX_VALUE : outcome.gain();
    }

    Comparator<double[]> bestFirst() {
        return Comparator.comparingDouble(this::violation).thenComparingDouble(point -> 0 - gain(point));
    }
    /** Of the points that some work visits. */
    double[] bestOf(Runnable work) {
        int first = visited.size();
        work.run();
        return Collections.min(visited.subList(first, visited.size()), bestFirst());
    }

    List<double[]> allowed() {
        return visited.stream().filter(point -> violation(point) == 0).toList();
    }

    List<Condition> unmet() {
        List<Condition> all = trial.apply(best).conditions();
        return IntStream.range(0, all.size())
                .filter(c -> shortfall(all.get(c), c) > 0 && !isStraddled(all.get(c), c))
                .mapToObj(all::get)
                .toList();
    }

    private boolean isStraddled(Condition condition, int c) {
        return condition.isEquality()
                && reals.length > 0
                && condition.miss() < STEP * scale(c)
                && visited.stream()
                        .map(trial)
                        .anyMatch(other ->
                                !other.failed() && other.conditions().get(c).excess() * condition.excess() < 0);
    }

    boolean isMet() {
        return !trial.apply(best).failed() && unmet().isEmpty();
    }

    Search run() {
        List<double[]> scan = scan();
        List<Outcome> sound =
                scan.stream().map(this::at).filter(outcome -> !outcome.failed()).toList();
        if (sound.isEmpty()) {
            return this;
        }
        scales = Statistics.tabulate(
                sound.get(0).conditions().size(),
                c -> Statistics.median(sound.stream()
                        .mapToDouble(one -> Math.abs(one.conditions().get(c).excess()))
                        .filter(Double::isFinite)
                        .toArray()));
        if (wholes.length == 0 && reals.length == 1) {
            overReals(best);
        } else if (!isEnumerated()) {
            List<double[]> tops = new ArrayList<>();
            // Two climbs that meet have found the only hill that is likely.
            for (double[] start : hills(scan)) {
                if (tops.size() < 2 || !isNear(tops.get(0), tops.get(1), 0.01) || wholes.length > 0) {
                    tops.add(bestOf(() -> climb(start)));
                }
            }
        }
        best = Collections.min(visited, bestFirst());
        return this;
    }
    /** The same without a scan, where one is known to have led to a point. */
    Search from(Search earlier) {
        scales = earlier.scales;
        best = bestOf(() -> climb(earlier.best));
        return this;
    }

    private boolean isEnumerated() {
        double combinations = Arrays.stream(wholes)
                .mapToDouble(j -> levers.get(j).width() + 1)
                .reduce(1, (a, b) -> a * b);
        return reals.length == 0 && combinations <= (wholes.length == 1 ? 3 * SCAN_FOR_EACH : MOST_ENUMERATED);
    }

    private List<double[]> scan() {
        List<double[]> points = new ArrayList<>(List.<double[]>of(best));
        if (isEnumerated()) {
            for (int j : wholes) {
                points = points.stream()
                        .flatMap(point -> IntStream.rangeClosed(
                                        0, (int) levers.get(j).width())
                                .mapToObj(k -> moved(point, j, levers.get(j).lower() + k)))
                        .toList();
            }
            return Stream.concat(Stream.<double[]>of(best), points.stream()).toList();
        } else if (reals.length + wholes.length == 1) {
            points.addAll(along(best, reals.length == 1 ? reals[0] : wholes[0]));
            return points;
        }
        // All low, all high and so on, which are often the choices that meet or break every condition.
        DoubleStream.of(0, 0.25, 0.5, 0.75, 1)
                .mapToObj(share ->
                        Statistics.tabulate(best.length, j -> levers.get(j).at(share)))
                .forEach(points::add);
        for (int k = 0; k < SCAN_FOR_EACH * Math.min(10, best.length); k++) {
            double[] shares = spread(k);
            points.add(Statistics.tabulate(best.length, j -> levers.get(j).at(shares[j])));
        }
        return points;
    }
    /** Kronecker's sequence: multiples of unrelated irrational numbers fill a box evenly. */
    private double[] spread(int k) {
        double[] shares = new double[best.length];
        for (int j = 0, prime = 2; j < shares.length; j++, prime = Primes.nextPrime(prime + 1)) {
            shares[j] = (0.5 + (k + 1) * Math.sqrt(prime)) % 1;
        }
        return shares;
    }
    /** Even steps of one coordinate from limit to limit. */
    List<double[]> along(double[] point, int j) {
        return IntStream.rangeClosed(0, SCAN_FOR_EACH)
                .mapToDouble(k -> levers.get(j).at((double) k / SCAN_FOR_EACH))
                .distinct()
                .mapToObj(place -> moved(point, j, place))
                .toList();
    }
    /** The best points of a scan that lie apart. */
    private List<double[]> hills(List<double[]> scan) {
        List<double[]> tops = new ArrayList<>();
        for (double[] point : scan.stream()
                .filter(one -> !trial.apply(one).failed())
                .sorted(bestFirst())
                .toList()) {
            if (tops.size() < HILLS && tops.stream().allMatch(top -> !isNear(top, point, 0.2))) {
                tops.add(point);
            }
        }
        return tops;
    }

    private boolean isNear(double[] one, double[] other, double share) {
        return IntStream.range(0, one.length)
                .allMatch(j ->
                        Math.abs(one[j] - other[j]) <= share * levers.get(j).width());
    }

    private double[] overReals(double[] point) {
        return bestOf(() -> {
            at(point);
            if (reals.length == 1) {
                new LineSearch(this, reals[0]).run(point);
            } else if (reals.length > 1) {
                new Lagrangian(this, reals).run(point);
            }
        });
    }
    /** Whole numbers move by halving steps, singly and then in pairs that trade one for another. The others are chosen anew after each move. */
    private void climb(double[] start) {
        Map<List<Double>, double[]> settled = new HashMap<>();
        UnaryOperator<double[]> settle = point -> settled.computeIfAbsent(
                Arrays.stream(wholes).mapToObj(j -> point[j]).toList(), unused -> overReals(point));
        double[] point = settle.apply(start);
        for (double share = 0.125; wholes.length > 0; ) {
            double[] from = point;
            double size = share;
            IntToDoubleFunction step =
                    j -> Math.max(1, Math.floor(size * levers.get(j).width()));
            Function<Stream<double[]>, Optional<double[]>> better = moves -> moves.map(settle)
                    .min(bestFirst())
                    .filter(other -> bestFirst().compare(other, from) < 0);
            Optional<double[]> next = better.apply(Arrays.stream(wholes)
                            .boxed()
                            .flatMap(j -> Stream.of(1, -1)
                                    .map(side -> moved(from, j, from[j] + side * step.applyAsDouble(j)))))
                    .or(() -> better.apply(trades(from, step)));
            if (next.isEmpty() && Arrays.stream(wholes).allMatch(j -> step.applyAsDouble(j) == 1)) {
                return;
            }
            share = next.isPresent() ? share : share / 2;
            point = next.orElse(point);
        }
    }

    private Stream<double[]> trades(double[] from, IntToDoubleFunction step) {
        List<double[]> moves = new ArrayList<>();
        for (int j : wholes) {
            for (int k : wholes) {
                for (int[] sizes : new int[][] {{1, -1}, {2, -1}, {1, -2}, {1, 1}, {-1, -1}}) {
                    if (j != k) {
                        moves.add(moved(
                                moved(from, j, from[j] + sizes[0] * step.applyAsDouble(j)),
                                k,
                                from[k] + sizes[1] * step.applyAsDouble(k)));
                    }
                }
            }
        }
        return moves.stream();
    }
}
