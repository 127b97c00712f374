package org.auspex.runtime.systems.solve;

import java.util.Arrays;
import java.util.BitSet;

/**
 * One tentative Runge-Kutta step for every lane. Each lane has a time and a step of its own, both as fractions of the
 * period, so a member's path does not depend on the members beside it.
 */
final class Trial {
    /** Dormand and Prince's method is stable to about h |lambda| = 3.3; a step that stays near there is held down by stiffness. */
    private static final double EDGE_OF_STABILITY = 3;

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

    private double period;
    private Drive drive = Drive.NONE;

    Trial(Motion motion, Tableau tableau) {
        this.tableau = tableau;
        this.after = motion.states();
        this.rates = motion.rates();
        this.before = new double[after.length][motion.lanes()];
        this.slopes = new double[tableau.nodes().length][after.length][motion.lanes()];
        this.reached = new double[motion.lanes()];
        this.step = new double[motion.lanes()];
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

    double start(int state, int lane) {
        return before[state][lane];
    }

    double end(int state, int lane) {
        return after[state][lane];
    }

    /** Takes every lane's step; {@code computeRates} fills the rates' registers from the others. */
    void take(Runnable computeRates) {
        if (!restarted.isEmpty()) {
            copy(before, after);
            drive.moveTo(reached, step, 0);
            computeRates.run();
            for (int s = 0; s < before.length; s++) {
                for (int lane = restarted.nextSetBit(0); lane >= 0; lane = restarted.nextSetBit(lane + 1)) {
                    slopes[0][s][lane] = rates[s][lane];
                }
            }
            restarted.clear();
        }
        for (int stage = 1; stage <= tableau.last(); stage++) {
            probe(stage);
            drive.moveTo(reached, step, tableau.nodes()[stage]);
            computeRates.run();
            copy(rates, slopes[stage]);
        }
    }

    private void probe(int stage) {
        for (int s = 0; s < before.length; s++) {
            double[] state = after[s];
            double[] start = before[s];
            Arrays.fill(state, 0);
            for (int earlier = 0; earlier < stage; earlier++) {
                double weight = period * tableau.weights()[stage][earlier];
                double[] slope = slopes[earlier][s];
                for (int lane = 0; lane < state.length; lane++) {
                    state[lane] += weight * slope[lane];
                }
            }
            for (int lane = 0; lane < state.length; lane++) {
                state[lane] = start[lane] + step[lane] * state[lane];
            }
        }
    }

    /** The estimated error of a state at the step's end. */
    double error(int state, int lane) {
        return period * step[lane] * weighted(tableau.error(), state, lane);
    }

    private double weighted(double[] weights, int state, int lane) {
        double sum = 0;
        for (int stage = 0; stage < weights.length; stage++) {
            sum += weights[stage] * slopes[stage][state][lane];
        }
        return sum;
    }

    /** The last two stages are at the same time, so their slopes' difference over their states' estimates |lambda|. */
    boolean isAtEdgeOfStability(int lane) {
        int last = tableau.last();
        double[][] weights = tableau.weights();
        double slopeGap = 0;
        double stateGapPerStep = 0;
        for (int s = 0; s < before.length; s++) {
            double gap = weighted(weights[last], s, lane) - weighted(weights[last - 1], s, lane);
            stateGapPerStep = Math.max(stateGapPerStep, Math.abs(gap));
            slopeGap = Math.max(slopeGap, Math.abs(slopes[last][s][lane] - slopes[last - 1][s][lane]));
        }
        return slopeGap > EDGE_OF_STABILITY * stateGapPerStep;
    }

    /** A state between the ends of the step that was taken. */
    Arc arc(int state, int lane) {
        double h = period * step[lane];
        double change = after[state][lane] - before[state][lane];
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
        reached[lane] = end;
        for (int s = 0; s < before.length; s++) {
            before[s][lane] = after[s][lane];
            slopes[0][s][lane] = slopes[tableau.last()][s][lane];
        }
    }

    /** Moves a lane to a time within its step. */
    void acceptUpTo(int lane, double end) {
        for (int s = 0; s < before.length; s++) {
            before[s][lane] = arc(s, lane).at(end);
        }
        reached[lane] = end;
        restart(lane);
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
