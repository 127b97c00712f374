package org.auspex.runtime.systems.solve;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.auspex.runtime.numerics.Statistics;

/** Carries each lane through a period in steps that keep its error within a tolerance, and that end at every switch. */
final class Stepper implements Integrator {
    private static final double SHORTEST_STEP = 1e-12;
    private static final int STIFF_STEPS = 50;

    /**
     * Dormand and Prince's method is stable to about h |lambda| = 3.3, so a step that stays near there is held down by stiffness.
     * A stiff state that is driven loses accuracy well before that, so a lower edge counts once a period has taken many steps.
     */
    private static final double EDGE_OF_STABILITY = 3;

    private static final double LOWER_EDGE = 0.5;
    private static final int MANY_STEPS = 500;

    /** An implicit step this short is not worth its cost. */
    private static final double MILD = 0.2;

    /** No state's error is weighed against less than this share of the largest state. */
    private static final double NEGLIGIBLE = 1e-12;

    /**
     * Near zero, a relative error may not fall with the step, as for sqrt(time) or for a rate that is rounding error. So
     * a lane whose step falls below this, or which has used this share of its steps, is strained: its errors are weighed
     * against the largest size that each state has had. Until then, a state that dies down and recovers keeps its digits.
     */
    private static final double STRAINED_STEP = 1e-9;

    private static final double STRAINED_WORK = 0.05;

    /** Limits on work grow with the period up to this many units of time, so that they do not depend on its length. */
    private static final double MOST_UNITS = 100;

    private final Motion motion;
    private final Solver.Adaptive accuracy;
    private final double longestStep;
    private final Trial trial;
    private final Optional<Regimes> regimes;
    private final Optional<Supplier<Rosenbrock>> implicit;
    private final double[] proposed;
    private final double[] stop;
    private final int[] stepsAtEdge;

    /** By state and lane. */
    private final double[][] peaks;

    private double units;
    private int gridSteps;
    private Trouble trouble = Trouble.NONE;

    /** With a finite {@code longestStep}, steps also end on an even grid of that spacing. */
    Stepper(Motion motion, Tableau tableau, Solver.Adaptive accuracy, double longestStep) {
        this.motion = motion;
        this.accuracy = accuracy;
        this.longestStep = longestStep;
        this.trial = new Trial(motion, tableau);
        this.regimes = motion.switches()
                .filter(switches -> !switches.all().isEmpty())
                .map(switches -> new Regimes(motion, switches, trial));
        double[][] registers = regimes.map(Regimes::registers).orElse(motion.registers());
        this.implicit = Double.isInfinite(longestStep)
                ? motion.switches()
                        .flatMap(switches -> switches.tangent()
                                .map(tangent ->
                                        () -> new Rosenbrock(motion, registers, switches.kernel(), tangent.get())))
                : Optional.empty();
        this.proposed = Statistics.filled(motion.lanes(), Double.isFinite(longestStep) ? 1 : 0.25);
        this.stop = new double[motion.lanes()];
        this.stepsAtEdge = new int[motion.lanes()];
        this.peaks = new double[motion.states().length][motion.lanes()];
    }

    @Override
    public Trouble trouble() {
        return trouble;
    }

    @Override
    public boolean wentImplicit() {
        return trial.wentImplicit();
    }

    @Override
    public void advance(double period, Drive drive) {
        if (peaks.length == 0) {
            return;
        }
        if (trial.period() > 0 && period != trial.period()) {
            Arrays.setAll(proposed, lane -> proposed[lane] * trial.period() / period);
        }
        units = Math.max(1, period);
        gridSteps = RungeKutta.stepsIn(period, longestStep);
        double mostSteps = accuracy.mostSteps() * Math.min(units, MOST_UNITS) + gridSteps;
        Arrays.fill(stepsAtEdge, 0);
        trial.open(period, drive);
        regimes.ifPresent(Regimes::open);
        Runnable computeRates = regimes.isPresent() ? regimes.get()::computeRates : motion::computeRates;
        for (int attempt = 1, active = stop.length; active > 0; attempt++) {
            for (int lane = 0; lane < stop.length; lane++) {
                stop[lane] = nextStop(lane);
                proposed[lane] = Math.min(proposed[lane], trial.longestStep(lane));
                trial.setStep(lane, Math.min(proposed[lane], stop[lane] - trial.reached(lane)));
            }
            trial.take(computeRates);
            active = 0;
            for (int lane = 0; lane < stop.length; lane++) {
                if (trial.reached(lane) < 1) {
                    judge(lane, attempt, attempt > STRAINED_WORK * mostSteps);
                    giveUpIfHopeless(lane, attempt >= mostSteps);
                    active += trial.reached(lane) < 1 ? 1 : 0;
                }
            }
        }
        trial.close();
    }

    private double nextStop(int lane) {
        double reached = trial.reached(lane);
        double end = gridSteps > 1 ? Math.min(1, (Math.floor(reached * gridSteps + 1e-9) + 1) / gridSteps) : 1;
        return regimes.isPresent() && reached < 1
                ? Math.min(end, regimes.get().of(lane).beginStep())
                : end;
    }

    /** Accepts a lane's step or not, and proposes the next. */
    private void judge(int lane, int attempt, boolean overworked) {
        double step = trial.step(lane);
        boolean tiny = step * units < STRAINED_STEP;
        double error = relativeError(lane, tiny || overworked) / accuracy.tolerance();
        boolean cutShort = step == stop[lane] - trial.reached(lane);
        // A step that was cut short says little about the next one.
        if (!(error <= 1 && cutShort)) {
            proposed[lane] = step * factor(lane, error);
        } else if (proposed[lane] < 1) {
            proposed[lane] = Math.max(proposed[lane], step * factor(lane, error));
        }
        if (error <= 1) {
            double stiffness = attempt > STIFF_STEPS || trial.isImplicit(lane) ? trial.stiffness(lane) : 0;
            for (int s = 0; s < peaks.length; s++) {
                peaks[s][lane] = Math.max(peaks[s][lane], Math.abs(trial.start(s, lane)));
            }
            double end = cutShort ? stop[lane] : trial.reached(lane) + step;
            if (regimes.isPresent()) {
                regimes.get().of(lane).follow(end);
            } else {
                trial.accept(lane, end);
            }
            if (stiffness > 0 || trial.isImplicit(lane)) {
                chooseMethod(lane, attempt, cutShort ? Math.max(stiffness, MILD) : stiffness);
            }
        } else if (tiny && Double.isNaN(error)) {
            emptyWhatIsSpent(lane);
        }
    }

    private double factor(int lane, double error) {
        double exponent = trial.isImplicit(lane) ? 0.25 : 0.2;
        return Double.isNaN(error) ? 0.2 : Math.max(0.2, Math.min(5, 0.9 / StrictMath.pow(error, exponent)));
    }

    /** An implicit step costs about as many explicit ones as there are states, and cannot slide along a boundary. */
    private void chooseMethod(int lane, int attempt, double stiffness) {
        boolean sliding = regimes.isPresent() && regimes.get().of(lane).isSliding();
        if (trial.isImplicit(lane)) {
            if (sliding || stiffness < MILD) {
                trial.goExplicit(lane);
                stepsAtEdge[lane] = 0;
            }
        } else if (stiffness > (attempt > MANY_STEPS && implicit.isPresent() ? LOWER_EDGE : EDGE_OF_STABILITY)
                && ++stepsAtEdge[lane] >= STIFF_STEPS) {
            if (implicit.isEmpty() || sliding) {
                trouble = Trouble.STIFFNESS;
            } else if (stepsAtEdge[lane] >= peaks.length) {
                trial.goImplicit(lane, implicit.get());
            }
        }
    }

    /** A state under a root can reach zero in finite time, and the shortest step would carry it out of the root's domain. */
    private void emptyWhatIsSpent(int lane) {
        for (int s = 0; s < peaks.length; s++) {
            double left = Math.abs(trial.start(s, lane));
            if (0 < left && left <= accuracy.tolerance() * peaks[s][lane] + accuracy.absolute()) {
                trial.setState(s, lane, 0);
            }
        }
    }

    private void giveUpIfHopeless(int lane, boolean outOfSteps) {
        double reached = trial.reached(lane);
        boolean tooBusy = (outOfSteps && reached < 1)
                || (regimes.isPresent() && regimes.get().of(lane).isLost());
        if (tooBusy && trouble == Trouble.NONE) {
            trouble = Trouble.TOO_MANY_STEPS;
        }
        boolean stalled = proposed[lane] * units < SHORTEST_STEP || reached + proposed[lane] == reached;
        if (tooBusy || (stalled && reached < 1)) {
            trial.abandon(lane);
        }
    }

    /** The worst of |error| / (|state| + absolute / tolerance), where the absolute tolerance has a floor. */
    private double relativeError(int lane, boolean strained) {
        int judged = Math.min(peaks.length, accuracy.judged());
        double largest = 0;
        for (int s = 0; s < judged; s++) {
            largest = Math.max(largest, Math.abs(trial.end(s, lane)));
        }
        double worst = Double.isFinite(largest) ? 0 : Double.NaN;
        double floor = accuracy.absolute() / accuracy.tolerance();
        for (int s = 0; s < judged; s++) {
            double size = Math.max(Math.abs(trial.start(s, lane)), Math.abs(trial.end(s, lane)))
                    + NEGLIGIBLE * largest
                    + Double.MIN_NORMAL
                    + floor;
            if (strained) {
                // A state that has never left zero has no size of its own.
                size += peaks[s][lane] > 0 ? Math.max(peaks[s][lane], 1e-6 * largest) : Math.max(largest, 1);
            }
            worst = Math.max(worst, Math.abs(trial.error(s, lane)) / size);
        }
        return worst;
    }
}
