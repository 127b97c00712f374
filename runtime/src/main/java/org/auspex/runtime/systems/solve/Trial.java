package org.auspex.runtime.systems.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One tentative Runge-Kutta step for every lane. Each lane has a time and a step of its own, both as fractions of the
 * period, so a member's path does not depend on the members beside it.
 */
final class Trial {
    private final Tableau tableau;

    /** The registers of the states, which hold the step's end once it is taken. */
    private final double[][] after;

    private final double[][] before;
    private final double[][] rates;

    /** By stage, state and lane. */
    private final double[][][] slopes;

    private final double[] reached;
    private final double[] step;

    /** The lanes whose first slope is not that of their last step's end. */
    private final BitSet restarted = new BitSet();

    private final Optional<Delays> delays;
    private final Optional<FusedStages> fused;

    /** The lanes that take implicit steps, and what takes them once there is one. */
    private final BitSet stiff = new BitSet();

    private Optional<Rosenbrock> implicit = Optional.empty();
    private double period;
    private Drive drive = Drive.NONE;

    Trial(Motion motion, Tableau tableau) {
        this.tableau = tableau;
        this.delays = motion.delays();
        this.after = motion.states();
        this.rates = motion.rates();
        this.before = new double[after.length][motion.lanes()];
        this.slopes = new double[tableau.nodes().length][after.length][motion.lanes()];
        this.reached = new double[motion.lanes()];
        this.step = new double[motion.lanes()];
        this.fused = FusedStages.of(motion, tableau, before, slopes, step);
    }

    /** Starts a period from the states in the registers. */
    void open(double length, Drive inputs) {
        period = length;
        drive = inputs;
        Arrays.fill(reached, 0);
        restarted.set(0, reached.length);
        copy(after, before);
    }

    /** Leaves the states that were reached in the registers. */
    void close() {
        copy(before, after);
        delays.ifPresent(history -> history.close(period));
    }

    boolean isImplicit(int lane) {
        return stiff.get(lane);
    }

    void goImplicit(int lane, Supplier<Rosenbrock> method) {
        implicit = implicit.or(() -> Optional.of(method.get()));
        stiff.set(lane);
    }

    void goExplicit(int lane) {
        stiff.clear(lane);
        restart(lane);
    }

    boolean wentImplicit() {
        return implicit.isPresent();
    }

    double period() {
        return period;
    }

    Drive drive() {
        return drive;
    }

    double reached(int lane) {
        return reached[lane];
    }

    double step(int lane) {
        return step[lane];
    }

    void setStep(int lane, double length) {
        step[lane] = length;
    }

    /** What the delays allow, as a fraction of the period. */
    double longestStep(int lane) {
        return delays.isPresent() ? delays.get().shortest(lane) / period : Double.POSITIVE_INFINITY;
    }

    double start(int state, int lane) {
        return before[state][lane];
    }

    double end(int state, int lane) {
        return after[state][lane];
    }

    /** Takes every lane's step; {@code computeRates} fills the rates' registers from the others. */
    void take(Runnable computeRates) {
        int lane = stiff.nextClearBit(0);
        while (lane < reached.length && reached[lane] == 1) {
            lane = stiff.nextClearBit(lane + 1);
        }
        if (lane < reached.length) {
            takeExplicit(computeRates);
        }
        for (lane = stiff.nextSetBit(0); lane >= 0; lane = stiff.nextSetBit(lane + 1)) {
            takeImplicit(lane);
        }
    }

    private void takeImplicit(int lane) {
        if (reached[lane] < 1) {
            implicit.orElseThrow().take(lane, before, period * step[lane], within -> {
                double fraction = reached[lane] + within * step[lane];
                drive.moveTo(lane, fraction);
                delays.ifPresent(history -> history.fill(lane, period * fraction));
            });
        }
    }

    private void moveInputs(double within) {
        drive.moveTo(reached, step, within);
        for (int lane = 0; delays.isPresent() && lane < reached.length; lane++) {
            delays.get().fill(lane, period * (reached[lane] + within * step[lane]));
        }
    }

    private void takeExplicit(Runnable computeRates) {
        if (!restarted.isEmpty()) {
            copy(before, after);
            moveInputs(0);
            computeRates.run();
            for (int s = 0; s < before.length; s++) {
                for (int lane = restarted.nextSetBit(0); lane >= 0; lane = restarted.nextSetBit(lane + 1)) {
                    slopes[0][s][lane] = rates[s][lane];
                }
            }
            restarted.clear();
        }
        if (fused.isPresent()) {
            fused.get().run(period);
            return;
        }
        for (int stage = 1; stage <= tableau.last(); stage++) {
            probe(stage);
            moveInputs(tableau.nodes()[stage]);
            computeRates.run();
            copy(rates, slopes[stage]);
        }
    }

    /** The sums are written out, so that each state takes one pass over the lanes. */
    private void probe(int stage) {
        double[] weights = tableau.weights()[stage];
        double w0 = period * weights[0];
        double w1 = stage > 1 ? period * weights[1] : 0;
        double w2 = stage > 2 ? period * weights[2] : 0;
        double w3 = stage > 3 ? period * weights[3] : 0;
        double w4 = stage > 4 ? period * weights[4] : 0;
        double w5 = stage > 5 ? period * weights[5] : 0;
        for (int s = 0; s < before.length; s++) {
            double[] state = after[s];
            double[] start = before[s];
            double[] k0 = slopes[0][s];
            double[] k1 = stage > 1 ? slopes[1][s] : k0;
            double[] k2 = stage > 2 ? slopes[2][s] : k0;
            double[] k3 = stage > 3 ? slopes[3][s] : k0;
            double[] k4 = stage > 4 ? slopes[4][s] : k0;
            double[] k5 = stage > 5 ? slopes[5][s] : k0;
            for (int i = 0; i < state.length; i++) {
                state[i] = start[i]
                        + step[i] * (w0 * k0[i] + w1 * k1[i] + w2 * k2[i] + w3 * k3[i] + w4 * k4[i] + w5 * k5[i]);
            }
        }
    }

    /** The estimated error of a state at the step's end. */
    double error(int state, int lane) {
        return stiff.get(lane)
                ? implicit.orElseThrow().errors[state][lane]
                : period * step[lane] * weighted(tableau.error(), state, lane);
    }

    private double weighted(double[] weights, int state, int lane) {
        double sum = 0;
        for (int stage = 0; stage < weights.length; stage++) {
            sum += weights[stage] * slopes[stage][state][lane];
        }
        return sum;
    }

    /** h |lambda|. The last two explicit stages are at the same time, so their slopes' difference over their states' estimates it. */
    double stiffness(int lane) {
        if (stiff.get(lane)) {
            return implicit.orElseThrow().stiffness[lane];
        }
        int last = tableau.last();
        double[][] weights = tableau.weights();
        double slopeGap = 0;
        double stateGapPerStep = 0;
        for (int s = 0; s < before.length; s++) {
            double gap = weighted(weights[last], s, lane) - weighted(weights[last - 1], s, lane);
            stateGapPerStep = Math.max(stateGapPerStep, Math.abs(gap));
            slopeGap = Math.max(slopeGap, Math.abs(slopes[last][s][lane] - slopes[last - 1][s][lane]));
        }
        return slopeGap / stateGapPerStep;
    }

    /** A state between the ends of the step that was taken. */
    Arc arc(int state, int lane) {
        double h = period * step[lane];
        double change = after[state][lane] - before[state][lane];
        if (stiff.get(lane)) {
            Rosenbrock taken = implicit.orElseThrow();
            return new Arc(
                    reached[lane],
                    step[lane],
                    before[state][lane],
                    change,
                    taken.quadratics[state][lane],
                    taken.cubics[state][lane],
                    0);
        }
        double quadratic = h * slopes[0][state][lane] - change;
        return new Arc(
                reached[lane],
                step[lane],
                before[state][lane],
                change,
                quadratic,
                change - h * slopes[tableau.last()][state][lane] - quadratic,
                h * weighted(tableau.dense(), state, lane));
    }

    /** Moves a lane to the end of its step, which is at the given fraction of the period. */
    void accept(int lane, double end) {
        remember(lane);
        reached[lane] = end;
        for (int s = 0; s < before.length; s++) {
            before[s][lane] = after[s][lane];
            slopes[0][s][lane] = slopes[tableau.last()][s][lane];
        }
    }

    /** Moves a lane to a time within its step. */
    void acceptUpTo(int lane, double end) {
        remember(lane);
        for (int s = 0; s < before.length; s++) {
            before[s][lane] = arc(s, lane).at(end);
        }
        reached[lane] = end;
        restart(lane);
    }

    private void remember(int lane) {
        if (delays.isPresent()) {
            delays.get().keep(lane, period, state -> arc(state, lane));
        }
    }

    void setState(int state, int lane, double value) {
        before[state][lane] = value;
        restart(lane);
    }

    /** Tells that a lane's rates have changed at the point it has reached. */
    void restart(int lane) {
        restarted.set(lane);
    }

    /** Ends a lane's period with no solution. */
    void abandon(int lane) {
        reached[lane] = 1;
        for (double[] state : before) {
            state[lane] = Double.NaN;
        }
    }

    private static void copy(double[][] from, double[][] to) {
        for (int s = 0; s < from.length; s++) {
            System.arraycopy(from[s], 0, to[s], 0, from[s].length);
        }
    }
}
