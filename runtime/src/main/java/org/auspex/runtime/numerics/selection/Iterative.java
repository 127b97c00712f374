package org.auspex.runtime.numerics.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * The iterative algorithm of Ivakhnenko and Yurachkovsky. Each round forms a z[i] + b z[j] z[k] from the inputs, 1, and the
 * best polynomials of the round before. The most promising are unfolded into monomials of the inputs, which are then
 * fitted afresh and pruned, so that early coefficients do not linger.
 */
public final class Iterative {
    private static final int MOST_MONOMIALS = 12;
    private static final int HIGHEST_DEGREE = 6;

    /** How many combinations are unfolded for each one that is kept. */
    private static final int SHORTLIST = 4;

    /** A polynomial: its monomials, without the constant, and its values on all rows. */
    private record Signal(List<List<Integer>> monomials, double[] values, double criterion) {}

    private record Combination(Set<List<Integer>> monomials, double error) {}

    private final ExternalCriterion judge;
    private final List<double[]> inputs;
    private long models;

    private Iterative(double[][] inputs, ExternalCriterion judge) {
        this.judge = judge;
        this.inputs = Arrays.asList(inputs);
    }

    public static Network search(double[][] inputs, ExternalCriterion judge, int freedom, int mostRounds) {
        return new Iterative(inputs, judge).search(freedom, mostRounds);
    }

    private Network search(int freedom, int mostRounds) {
        Signal best = fitted(List.of());
        List<Signal> kept = List.of();
        List<Double> progress = new ArrayList<>();
        int chosen = 0;
        for (int round = 0; round < mostRounds && !inputs.isEmpty(); round++) {
            Map<List<List<Integer>>, Signal> distinct = new LinkedHashMap<>();
            combinations(kept).stream()
                    .map(Combination::monomials)
                    .distinct()
                    .limit((long) SHORTLIST * freedom)
                    .map(monomials -> fitted(List.copyOf(monomials)))
                    .forEach(signal -> distinct.putIfAbsent(signal.monomials, signal));
            kept = distinct.values().stream()
                    .sorted(Comparator.comparingDouble(this::penalised))
                    .limit(freedom)
                    .toList();
            progress.add(kept.get(0).criterion);
            if (!(penalised(kept.get(0)) < penalised(best) * (1 - 1e-9))) {
                break;
            }
            best = kept.get(0);
            chosen = round;
        }
        return new Network(
                List.of(),
                best.monomials,
                best.criterion,
                progress.stream().mapToDouble(value -> value).toArray(),
                chosen,
                models);
    }

    private double penalised(Signal signal) {
        return signal.monomials.isEmpty() && judge.criterion() == ExternalCriterion.Criterion.CONSISTENCY
                ? Double.POSITIVE_INFINITY
                : judge.penalised(signal.criterion, signal.monomials.size());
    }

    /** Best first, by their error on the training part. */
    private List<Combination> combinations(List<Signal> kept) {
        List<Signal> signals =
                new ArrayList<>(List.of(new Signal(List.of(List.of()), Statistics.filled(judge.y().length, 1), 0)));
        IntStream.range(0, inputs.size()).forEach(j -> signals.add(new Signal(List.of(List.of(j)), inputs.get(j), 0)));
        signals.addAll(kept);
        double[][] training =
                signals.stream().map(signal -> judge.part(signal.values, false)).toArray(double[][]::new);
        double[][] units = Arrays.stream(training).map(Statistics::centredUnit).toArray(double[][]::new);
        double[] y = Statistics.centredUnit(judge.part(judge.y(), false));
        double[] alone = Matrices.times(units, y);
        List<Combination> found = new ArrayList<>();
        for (int j = 0; j < training.length; j++) {
            for (int k = Math.max(1, j); k < training.length; k++) {
                double[] left = training[j];
                double[] right = training[k];
                double[] product = Statistics.centredUnit(Statistics.tabulate(y.length, row -> left[row] * right[row]));
                double direct = Statistics.dot(product, y);
                double[] overlaps = Matrices.times(units, product);
                double[] errors = Statistics.tabulate(
                        units.length,
                        i -> 1
                                - alone[i] * alone[i]
                                - Math.pow(direct - alone[i] * overlaps[i], 2)
                                        / Math.max(1e-9, 1 - overlaps[i] * overlaps[i]));
                int i = Statistics.leastIndex(errors);
                models += errors.length;
                unfold(signals.get(i), signals.get(j), signals.get(k))
                        .ifPresent(monomials -> found.add(new Combination(monomials, errors[i])));
            }
        }
        return found.stream()
                .sorted(Comparator.comparingDouble(Combination::error))
                .toList();
    }

    private Optional<Set<List<Integer>>> unfold(Signal added, Signal left, Signal right) {
        Set<List<Integer>> monomials =
                new TreeSet<>(Comparator.<List<Integer>>comparingInt(List::size).thenComparing(List::toString));
        monomials.addAll(added.monomials);
        for (List<Integer> a : withConstant(left)) {
            for (List<Integer> b : withConstant(right)) {
                monomials.add(Stream.concat(a.stream(), b.stream()).sorted().toList());
            }
        }
        monomials.remove(List.<Integer>of());
        return monomials.size() <= MOST_MONOMIALS && monomials.stream().allMatch(one -> one.size() <= HIGHEST_DEGREE)
                ? Optional.of(monomials)
                : Optional.empty();
    }

    /** A fitted polynomial has an intercept; an input has none. */
    private static List<List<Integer>> withConstant(Signal signal) {
        return signal.criterion > 0
                ? Stream.concat(Stream.of(List.<Integer>of()), signal.monomials.stream())
                        .toList()
                : signal.monomials;
    }

    private Signal fitted(List<List<Integer>> offered) {
        int rows = judge.y().length;
        Subsets search = new Subsets(Network.columns(offered, inputs, rows), judge, offered.size());
        models += search.visited();
        List<List<Integer>> kept =
                Arrays.stream(search.best()).mapToObj(offered::get).toList();
        return new Signal(
                kept, Network.fit(kept, inputs, judge).values(), Math.max(ExternalCriterion.EXACT, search.bestValue()));
    }
}
