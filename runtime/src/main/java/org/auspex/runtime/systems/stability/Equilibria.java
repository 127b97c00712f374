package org.auspex.runtime.systems.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** The isolated states at which all rates are zero, as far as Newton's method finds them from many starts. */
public final class Equilibria {
    private static final int STARTS = 400;
    private static final int MOST_STEPS = 60;
    private static final int MOST_SHOWN = 50;
    private static final int MEMBERS = 1000;

    /** Relative to the largest eigenvalue, a real part below this is zero. */
    private static final double NEUTRAL = 1e-8;

    private final Flow flow;
    private final double[] params;
    private final double[] scales;

    /** {@code magnitudes} says how large each state has been. */
    public Equilibria(Flow flow, double[] params, double[] magnitudes) {
        this.flow = flow;
        this.params = params;
        this.scales = Arrays.stream(magnitudes).map(size -> size > 0 ? size : 1).toArray();
    }

    /** The eigenvalues at one equilibrium, by falling real part. */
    private record Spectrum(double[] real, double[] imaginary) {
        static Spectrum of(double[][] jacobian) {
            // The decomposition's thresholds are absolute, so it is given a matrix of size 1.
            double size = Math.max(
                    Double.MIN_NORMAL,
                    Arrays.stream(jacobian)
                            .mapToDouble(Statistics::magnitude)
                            .max()
                            .orElse(0));
            EigenDecomposition parts =
                    new EigenDecomposition(new Array2DRowRealMatrix(Matrices.scaled(jacobian, 1 / size), false));
            List<Integer> order = IntStream.range(0, jacobian.length)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -parts.getRealEigenvalue(i)))
                    .toList();
            double[] real = order.stream()
                    .mapToDouble(i -> size * parts.getRealEigenvalue(i))
                    .toArray();
            double[] imaginary = order.stream()
                    .mapToDouble(i -> size * parts.getImagEigenvalue(i))
                    .toArray();
            double zero = NEUTRAL * Math.max(Statistics.magnitude(real), Statistics.magnitude(imaginary));
            return new Spectrum(
                    Arrays.stream(real).map(x -> Math.abs(x) <= zero ? 0 : x).toArray(), imaginary);
        }

        String stability() {
            if (real[0] < 0) {
                return "stable";
            }
            return real[0] > 0 ? "unstable" : "neutral";
        }

        String text() {
            return IntStream.range(0, real.length)
                    .filter(i -> imaginary[i] >= 0)
                    .mapToObj(i -> Numbers.brief(real[i])
                            + (imaginary[i] > 0 ? " ± " + Numbers.brief(imaginary[i]) + "i" : ""))
                    .collect(Collectors.joining(", "));
        }
    }

    /** {@code draws} gives the params of each perturbed member. */
    public Finding find(IntFunction<double[]> draws) {
        List<double[]> found = search();
        List<Value> points = new ArrayList<>();
        Table.Builder table = Table.titled(
                "Equilibria",
                Stream.concat(flow.names().stream(), Stream.of("stability", "eigenvalues", "share of members stable"))
                        .toArray(String[]::new));
        for (double[] state : found) {
            Spectrum spectrum = Spectrum.of(flow.slopeAt(state, params).jacobian());
            double share = IntStream.range(0, MEMBERS)
                            .filter(member -> isStableNear(state, draws.apply(member)))
                            .count()
                    / (double) MEMBERS;
            table.add(state).add(spectrum.stability()).add(spectrum.text()).add(share);
            points.add(Fields.builder()
                    .put("state", Fields.of(flow.names(), state))
                    .put("stability", spectrum.stability())
                    .put("real", ListValue.of(spectrum.real))
                    .put("imaginary", ListValue.of(spectrum.imaginary))
                    .put("stable_share", share)
                    .build());
        }
        Table rows = table.build();
        return Finding.of(
                        Fields.builder()
                                .put("count", found.size())
                                .put("points", new ListValue(points))
                                .build(),
                        List.of(rows))
                .withRows(rows)
                .withNotes(notes(found.size()));
    }

    private static List<Note> notes(int found) {
        if (found == 0) {
            return List.of(Note.warn("No isolated equilibrium was found."));
        }
        if (found == MOST_SHOWN) {
            return List.of(Note.warn("The search stopped at " + MOST_SHOWN + " equilibria."));
        }
        return List.of();
    }

    private boolean isStableNear(double[] state, double[] own) {
        return newton(state, own)
                .filter(moved -> Spectrum.of(flow.slopeAt(moved, own).jacobian()).real[0] < 0)
                .isPresent();
    }

    /** Starts at the present state, at zero, and at fixed scattered points, some of them with states at zero. */
    private List<double[]> search() {
        List<double[]> found = new ArrayList<>();
        for (int start = 0; start < STARTS && found.size() < MOST_SHOWN; start++) {
            newton(guess(start), params)
                    .filter(state -> found.stream().noneMatch(other -> isClose(state, other, 1e-6)))
                    .ifPresent(found::add);
        }
        found.sort(Arrays::compare);
        return found;
    }

    /** The present state, then zero, then random states of several sizes, some with parts that are zero. */
    private double[] guess(int start) {
        if (start == 0) {
            return flow.start();
        }
        double[] z = new Seed(0).child(start).normals(2 * scales.length);
        double reach = start == 1 ? 0 : StrictMath.pow(4, start % 5 - 2);
        return Statistics.tabulate(scales.length, s -> z[2 * s] > 1 ? 0 : reach * scales[s] * z[2 * s + 1]);
    }

    private boolean isClose(double[] a, double[] b, double tolerance) {
        return IntStream.range(0, a.length)
                .allMatch(s -> Math.abs(a[s] - b[s]) <= tolerance * (scales[s] + Math.abs(a[s])));
    }

    private Optional<double[]> newton(double[] guess, double[] own) {
        double[] state = guess;
        for (int step = 0; step < MOST_STEPS && Double.isFinite(Statistics.sum(state)); step++) {
            double[] before = state;
            Flow.Slope slope = flow.slopeAt(before, own);
            double[] move = slope.rates();
            Elimination.solveInPlace(slope.jacobian(), move);
            double[] after = Statistics.tabulate(move.length, s -> before[s] - move[s]);
            if (isClose(before, after, 1e-11)) {
                return Optional.of(
                        Statistics.tabulate(after.length, s -> Math.abs(after[s]) < 1e-10 * scales[s] ? 0 : after[s]));
            }
            state = after;
        }
        return Optional.empty();
    }
}
