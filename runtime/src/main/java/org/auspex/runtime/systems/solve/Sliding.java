package org.auspex.runtime.systems.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.numerics.Statistics;

/**
 * Motion along boundaries to which the rates on both sides push back, as when a stock is fished only above a threshold.
 * It is the limit of ever faster switching (Filippov, 1988): the rates are a f(above) + (1 - a) f(below), with the share a
 * that keeps the guard still. With n boundaries, each has a share, and the 2^n sets of rates are weighted by products of them.
 */
final class Sliding {
    private static final int MOST_BOUNDARIES = 10;
    private static final int MOST_SWEEPS = 30;
    private static final double SMALL_SHARE = 1e-4;
    private static final double SETTLED = 1e-15;

    /** A mean of rates that cancels to this share of its terms is zero. */
    private static final double CANCELLED = 1e-13;

    private static final class Boundary {
        final Switch of;

        /** All that have this boundary, however their guards are written. */
        final List<Switch> switches = new ArrayList<>();

        /** Their modes on each side, by register. */
        final Map<Integer, Double> below = new HashMap<>();

        final Map<Integer, Double> above = new HashMap<>();

        double share;
        double guard;

        /** The shares at the stages of the present step. */
        DoubleSummaryStatistics shares = new DoubleSummaryStatistics();

        Boundary(Switch of, double share) {
            this.of = of;
            this.share = share;
        }

        /** Notes a switch's mode on each side, unless its boundary is another. */
        boolean orient(Switch one, IntToDoubleFunction point) {
            double orientation = one.mode() == of.mode() ? 1 : of.orientationOf(one, point);
            if (orientation != 0) {
                double level = one.boundaryNear(Switch.value(one.guard(), point));
                below.put(one.mode(), one.rounding().apply(level - orientation / 4));
                above.put(one.mode(), one.rounding().apply(level + orientation / 4));
            }
            return orientation != 0;
        }

        /** Whether the rates on both sides push back to it. */
        boolean holds() {
            return 0 < share && share < 1;
        }
    }

    private final Regimes block;
    private final IntToDoubleFunction rateOfInput;
    private final List<Boundary> boundaries = new ArrayList<>();

    /** The switches that read a boundary's mode, whose own modes may differ between its sides. */
    private final List<Switch> dependent = new ArrayList<>();

    /** The modes of both kinds of switch. */
    private final Set<Integer> decided = new HashSet<>();

    Sliding(Regimes block, IntToDoubleFunction rateOfInput) {
        this.block = block;
        this.rateOfInput = rateOfInput;
    }

    boolean isEmpty() {
        return boundaries.isEmpty();
    }

    boolean isTooMany() {
        return boundaries.size() > MOST_BOUNDARIES;
    }

    boolean decides(Switch one) {
        return !isEmpty() && decided.contains(one.mode());
    }

    /** Adds a boundary that was just met; {@link #release} drops it again if the solution goes through. */
    void add(Switch crossed, IntToDoubleFunction point, boolean upward) {
        Boundary boundary = new Boundary(crossed, upward ? 1 : 0);
        // A guard that reads a mode of this boundary may jump on it, so it has no side of its own.
        Set<Integer> changing = new HashSet<>();
        for (Switch one : block.switches()) {
            if (one.mode() != crossed.mode() && Switches.reads(one.guard(), changing::contains)) {
                changing.add(one.mode());
            } else if (!decides(one) && boundary.orient(one, point)) {
                boundary.switches.add(one);
                changing.add(one.mode());
            }
        }
        boundaries.add(boundary);
        findDependents();
    }

    private void findDependents() {
        decided.clear();
        dependent.clear();
        boundaries.forEach(boundary -> decided.addAll(boundary.below.keySet()));
        for (Switch one : isEmpty() ? List.<Switch>of() : block.switches()) {
            if (Switches.reads(one.guard(), decided::contains) && decided.add(one.mode())) {
                dependent.add(one);
            }
        }
    }

    void beginStep() {
        boundaries.forEach(boundary -> boundary.shares = new DoubleSummaryStatistics());
    }

    /** Whether a share moved so far, beside its distance from 0 or 1, that it could have got there between two stages. */
    boolean mayHaveLeft() {
        return !isEmpty()
                && boundaries.stream()
                        .map(boundary -> boundary.shares)
                        .anyMatch(seen -> seen.getMax() - seen.getMin()
                                > SMALL_SHARE + Math.min(seen.getMin(), 1 - seen.getMax()));
    }

    void noteGuards(Course course, double time) {
        boundaries.forEach(boundary -> boundary.guard = boundary.of.guardAt(course, time));
    }

    /** Leaves a boundary that has jumped away since its guard was noted. */
    void dropIfMoved(Switch one, Course course, double time) {
        if (boundaries.removeIf(
                boundary -> boundary.of.mode() == one.mode() && boundary.guard != one.guardAt(course, time))) {
            findDependents();
        }
    }

    /** Drops the boundaries that one side no longer pushes back to, and gives the modes they are left in, by register. */
    Map<Integer, Double> release() {
        if (isEmpty() || isTooMany()) {
            return Map.of();
        }
        Map<Integer, Double> left = new HashMap<>();
        for (Boundary boundary : boundaries) {
            if (!boundary.holds()) {
                left.putAll(boundary.share == 0 ? boundary.below : boundary.above);
            }
        }
        if (boundaries.removeIf(boundary -> left.containsKey(boundary.of.mode()))) {
            findDependents();
        }
        return left;
    }

    /** The rates at one value of each register. */
    double[] rates(double[] point) {
        double[][] corners = balance(point);
        boundaries.forEach(boundary -> boundary.shares.accept(boundary.share));
        return Statistics.tabulate(corners[0].length, s -> {
            double rate = mean(corner -> corners[corner][s]);
            return Math.abs(rate) < CANCELLED * mean(corner -> Math.abs(corners[corner][s])) ? 0 : rate;
        });
    }

    /**
     * Finds the shares, one at a time with the others held, until none moves. Returns the rates at each corner, whose bit k
     * is set above boundary k.
     */
    double[][] balance(double[] point) {
        int count = boundaries.size();
        for (Boundary boundary : boundaries) {
            if (boundary.switches.size() > 1) {
                boundary.switches.forEach(one -> boundary.orient(one, register -> point[register]));
            }
        }
        double[][] corners = new double[1 << count][];
        double[][] drift = new double[count][corners.length];
        for (int corner = 0; corner < corners.length; corner++) {
            for (int k = 0; k < count; k++) {
                Boundary boundary = boundaries.get(k);
                Map<Integer, Double> side = (corner >> k & 1) == 1 ? boundary.above : boundary.below;
                side.forEach((register, mode) -> point[register] = mode);
            }
            for (Switch one : dependent) {
                point[one.mode()] = one.rounding().apply(Switch.value(one.guard(), register -> point[register]));
            }
            corners[corner] = block.ratesAt(point);
            for (int k = 0; k < count; k++) {
                drift[k][corner] = driftOf(boundaries.get(k), point, corners[corner]);
            }
        }
        double moved = 1;
        for (int sweep = 0; sweep < MOST_SWEEPS && moved > SETTLED; sweep++) {
            moved = 0;
            for (int k = 0; k < count; k++) {
                moved += adjust(boundaries.get(k), drift[k]);
            }
        }
        if (moved > SETTLED) {
            solveTogether(drift);
        }
        return corners;
    }

    /** Newton's method, for shares that act on each other's guards more than on their own. */
    private void solveTogether(double[][] drift) {
        int count = boundaries.size();
        double[] swept =
                boundaries.stream().mapToDouble(boundary -> boundary.share).toArray();
        boundaries.forEach(boundary -> boundary.share = 0.5);
        for (int iteration = 0; iteration < MOST_SWEEPS; iteration++) {
            double[] move = Statistics.tabulate(count, k -> -mean(corner -> drift[k][corner]));
            double[][] slopes = new double[count][];
            Arrays.setAll(
                    slopes,
                    k -> Statistics.tabulate(
                            count,
                            j -> meanAt(boundaries.get(j), 1, drift[k]) - meanAt(boundaries.get(j), 0, drift[k])));
            Elimination.solveInPlace(slopes, move);
            IntStream.range(0, count).forEach(k -> boundaries.get(k).share += move[k]);
            if (!(Statistics.magnitude(move) > SETTLED)) {
                break;
            }
        }
        if (!boundaries.stream().allMatch(Boundary::holds)) {
            IntStream.range(0, count).forEach(k -> boundaries.get(k).share = swept[k]);
        }
    }

    /** A mean over the corners, with one boundary's share replaced. */
    private double meanAt(Boundary boundary, double share, double[] byCorner) {
        double own = boundary.share;
        boundary.share = share;
        double mean = mean(corner -> byCorner[corner]);
        boundary.share = own;
        return mean;
    }

    /** The rate at which a guard changes. */
    private double driftOf(Boundary boundary, double[] point, double[] rates) {
        double drift = 0;
        for (Map.Entry<Integer, Formula> slope : boundary.of.gradient().entrySet()) {
            int state = block.stateIn(slope.getKey());
            drift += Switch.value(slope.getValue(), register -> point[register])
                    * (state >= 0 ? rates[state] : rateOfInput.applyAsDouble(slope.getKey()));
        }
        return drift;
    }

    /** Gives a boundary the share that keeps its guard still, or else the side that the guard moves to; returns the change. */
    private double adjust(Boundary boundary, double[] drift) {
        double old = boundary.share;
        double fromBelow = meanAt(boundary, 0, drift);
        double fromAbove = meanAt(boundary, 1, drift);
        if (fromBelow > 0 && fromAbove < 0) {
            boundary.share = fromBelow / (fromBelow - fromAbove);
        } else if (fromBelow > 0) {
            boundary.share = 1;
        } else if (fromAbove < 0) {
            boundary.share = 0;
        } else {
            // Neither side pushes back, so the solution stays on the one it was nearer to.
            boundary.share = Math.rint(old);
        }
        return Math.abs(boundary.share - old);
    }

    private double mean(IntToDoubleFunction atCorner) {
        double sum = 0;
        for (int corner = 0; corner < 1 << boundaries.size(); corner++) {
            double weight = 1;
            for (int k = 0; k < boundaries.size(); k++) {
                weight *= (corner >> k & 1) == 1 ? boundaries.get(k).share : 1 - boundaries.get(k).share;
            }
            sum += weight == 0 ? 0 : weight * atCorner.applyAsDouble(corner);
        }
        return sum;
    }
}
