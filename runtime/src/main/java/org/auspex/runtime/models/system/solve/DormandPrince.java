package org.auspex.runtime.models.system.solve;

import java.util.Arrays;
import org.auspex.runtime.numerics.Statistics;

/**
 * The embedded pair of Dormand and Prince (1980). Each lane has a time and a step of its own, both as fractions of the
 * period, so a member's path does not depend on the members beside it.
 */
final class DormandPrince implements Integrator {
    private static final int MOST_STEPS = 20_000;
    private static final double SHORTEST_STEP = 1e-12;

    /** The method is stable to about h |lambda| = 3.3; a step that stays near there is held down by stiffness. */
    private static final double EDGE_OF_STABILITY = 3;

    private static final int STIFF_STEPS = 50;

    private static final double[] NODES = {0, 0.2, 0.3, 0.8, 8.0 / 9, 1, 1};
    private static final double[][] WEIGHTS = {
        {},
        {0.2},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
    };
    private static final double[] ERROR = {
        71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
    };

    private final Motion motion;
    private final double tolerance;
    private final double[][] before;

    /** By stage, state and lane. */
    private final double[][][] slopes;

    private final double[] reached;
    private final double[] step;
    private final double[] proposed;
    private final int[] stepsAtEdge;
    private boolean stiff;

    DormandPrince(Motion motion, double tolerance) {
        this.motion = motion;
        this.tolerance = tolerance;
        this.before = new double[motion.states().length][motion.lanes()];
        this.slopes = new double[NODES.length][before.length][motion.lanes()];
        this.reached = new double[motion.lanes()];
        this.step = new double[motion.lanes()];
        this.proposed = Statistics.filled(motion.lanes(), 0.25);
        this.stepsAtEdge = new int[motion.lanes()];
    }

    @Override
    public boolean metStiffness() {
        return stiff;
    }

    @Override
    public void advance(double period, Drive drive) {
        if (before.length == 0) {
            return;
        }
        Arrays.fill(reached, 0);
        Arrays.fill(stepsAtEdge, 0);
        copy(motion.states(), before);
        drive.moveTo(0);
        motion.computeRates();
        copy(motion.rates(), slopes[0]);
        for (int attempt = 1, active = step.length; active > 0; attempt++) {
            Arrays.setAll(step, lane -> Math.min(proposed[lane], 1 - reached[lane]));
            for (int stage = 1; stage < NODES.length; stage++) {
                probe(stage, period);
                drive.moveTo(reached, step, NODES[stage]);
                motion.computeRates();
                copy(motion.rates(), slopes[stage]);
            }
            active = 0;
            for (int lane = 0; lane < step.length; lane++) {
                if (reached[lane] < 1) {
                    judge(lane, period, attempt);
                    active += reached[lane] < 1 ? 1 : 0;
                }
            }
        }
        copy(before, motion.states());
    }

    private void probe(int stage, double period) {
        for (int s = 0; s < before.length; s++) {
            double[] state = motion.states()[s];
            double[] start = before[s];
            Arrays.fill(state, 0);
            for (int earlier = 0; earlier < stage; earlier++) {
                double weight = period * WEIGHTS[stage][earlier];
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

    /** Accepts a lane's step or not, and proposes the next. */
    private void judge(int lane, double period, int attempt) {
        double error = relativeError(lane, period) / tolerance;
        double factor = Double.isNaN(error) ? 0.2 : Math.max(0.2, Math.min(5, 0.9 / StrictMath.pow(error, 0.2)));
        boolean last = step[lane] == 1 - reached[lane];
        if (error <= 1) {
            if (attempt > STIFF_STEPS && isAtEdge(lane) && ++stepsAtEdge[lane] >= STIFF_STEPS) {
                stiff = true;
            }
            reached[lane] = last ? 1 : reached[lane] + step[lane];
            for (int s = 0; s < before.length; s++) {
                before[s][lane] = motion.states()[s][lane];
                slopes[0][s][lane] = slopes[6][s][lane];
            }
        }
        // A step that was cut short by the period's end says little about the next one.
        proposed[lane] = error <= 1 && last ? Math.max(proposed[lane], step[lane] * factor) : step[lane] * factor;
        if (reached[lane] < 1 && (proposed[lane] < SHORTEST_STEP || attempt >= MOST_STEPS)) {
            reached[lane] = 1;
            for (double[] state : before) {
                state[lane] = Double.NaN;
            }
        }
    }

    private double relativeError(int lane, double period) {
        double largest = 0;
        for (double[] state : motion.states()) {
            largest = Math.max(largest, Math.abs(state[lane]));
        }
        double worst = Double.isFinite(largest) ? 0 : Double.NaN;
        for (int s = 0; s < before.length; s++) {
            double error = 0;
            for (int stage = 0; stage < ERROR.length; stage++) {
                error += ERROR[stage] * slopes[stage][s][lane];
            }
            // A state that starts at zero has no size of its own yet.
            double size = Math.max(Math.abs(before[s][lane]), Math.abs(motion.states()[s][lane]))
                    + 1e-12 * largest
                    + Double.MIN_NORMAL;
            worst = Math.max(worst, Math.abs(period * step[lane] * error) / size);
        }
        return worst;
    }

    /** The last two stages are at the same time, so their slopes' difference over their states' estimates |lambda|. */
    private boolean isAtEdge(int lane) {
        double slopeGap = 0;
        double stateGapPerStep = 0;
        for (int s = 0; s < before.length; s++) {
            double gap = WEIGHTS[6][5] * slopes[5][s][lane];
            for (int stage = 0; stage < 5; stage++) {
                gap += (WEIGHTS[6][stage] - WEIGHTS[5][stage]) * slopes[stage][s][lane];
            }
            stateGapPerStep = Math.max(stateGapPerStep, Math.abs(gap));
            slopeGap = Math.max(slopeGap, Math.abs(slopes[6][s][lane] - slopes[5][s][lane]));
        }
        return slopeGap > EDGE_OF_STABILITY * stateGapPerStep;
    }

    private static void copy(double[][] from, double[][] to) {
        for (int s = 0; s < from.length; s++) {
            System.arraycopy(from[s], 0, to[s], 0, from[s].length);
        }
    }
}
