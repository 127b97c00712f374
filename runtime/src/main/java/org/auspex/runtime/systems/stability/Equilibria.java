package org.auspex.runtime.systems.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;

/** The isolated states at which all rates are zero, as far as Newton's method finds them from many starts. */
public final class Equilibria {
    private static final int STARTS = 400;
    private static final int MOST_STEPS = 60;
    private static final int MOST_SHOWN = 50;
    private static final int MEMBERS = 1000;

    private final Flow flow;
    private final double[] params;
    private final double[] scales;
    private final boolean stepwise;

    /** {@code magnitudes} says how large each state has been; {@code stepwise}, that the rates are the changes of a difference system. */
    public Equilibria(Flow flow, double[] params, double[] magnitudes, boolean stepwise) {
        this.stepwise = stepwise;
        this.flow = flow;
        this.params = params;
        this.scales = Arrays.stream(magnitudes).map(size -> size > 0 ? size : 1).toArray();
    }

    private Spectrum spectrumAt(double[] state, double[] own) {
        return Spectrum.of(flow.slopeAt(state, own).jacobian(), stepwise);
    }

    /** {@code draws} gives the params of each perturbed member. */
    public Finding find(IntFunction<double[]> draws) {
        List<double[]> found = search();
        List<Value> points = new ArrayList<>();
        Table.Builder structures = Table.titled(
                "Growth near each, and the shares that a small departure settles into",
                Stream.concat(Stream.of("growth"), flow.names().stream()).toList());
        Table.Builder table = Table.titled(
                "Equilibria",
                Stream.concat(
                                flow.names().stream(),
                                Stream.of("stability", stepwise ? "roots" : "eigenvalues", "share of members stable"))
                        .toArray(String[]::new));
        for (double[] state : found) {
            Spectrum spectrum = spectrumAt(state, params);
            double share = IntStream.range(0, MEMBERS)
                            .filter(member -> isStableNear(state, draws.apply(member)))
                            .count()
                    / (double) MEMBERS;
            structures.add(spectrum.growth()).add(spectrum.structure());
            table.add(state).add(spectrum.stability()).add(spectrum.text()).add(share);
            points.add(Fields.builder()
                    .put("state", Fields.of(flow.names(), state))
                    .put("stability", spectrum.stability())
                    .put("real", ListValue.of(spectrum.real()))
                    .put("imaginary", ListValue.of(spectrum.imaginary()))
                    .put("growth", spectrum.growth())
                    .put("structure", Fields.of(flow.names(), spectrum.structure()))
                    .put("stable_share", share)
                    .build());
        }
        Table rows = table.build();
        return Finding.of(
                        Fields.builder()
                                .put("count", found.size())
                                .put("points", new ListValue(points))
                                .build(),
                        stepwise ? List.of(rows, structures.build()) : List.of(rows))
                .withRows(rows)
                .withNotes(notes(found.size()));
    }

    private static List<Note> notes(int found) {
        if (found == 0) {
            return List.of(Note.warn(
                    "No isolated equilibrium was found. If a total is conserved, write one state as the remainder."));
        }
        if (found == MOST_SHOWN) {
            return List.of(Note.warn("The search stopped at " + MOST_SHOWN
                    + " equilibria. Forecast the system to see which it approaches."));
        }
        return List.of();
    }

    private boolean isStableNear(double[] state, double[] own) {
        return newton(state, own)
                .filter(moved -> spectrumAt(moved, own).excess() < 0)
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
