package org.auspex.runtime.methods.univariate;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Statistics;

/**
 * One path into the future, step 0 being the period after the history. A method sets working values in order; each is
 * back-transformed at once, so that regressors which are lags of the target read it.
 */
public final class Trajectory {
    private final Target target;
    private final Scenario scenario;
    private final List<Formula> regressors;
    private final Interpreter interpreter;
    private final double[] set;
    private final double[] values;
    private final boolean undone;
    private final int member;
    private Scores scores = (step, score) -> score;
    private Scores working = (step, value) -> value;

    /** A change to a step's value, or to its normal score. */
    @FunctionalInterface
    interface Scores {
        double of(int step, double value);
    }

    Trajectory(Target target, Scenario scenario, List<Formula> regressors, int member) {
        this(target, scenario, regressors, member, scenario.steps(), true);
    }

    private Trajectory(
            Target target, Scenario scenario, List<Formula> regressors, int member, int steps, boolean undone) {
        this.undone = undone;
        this.target = target;
        this.scenario = scenario;
        this.regressors = regressors;
        this.member = member;
        this.set = new double[steps];
        this.values = new double[steps];
        this.interpreter = new Interpreter(
                target.variable().calendar(),
                (slot, index) -> slot == 0 ? variableAt(index) : scenario.value(slot, index, member));
    }

    /** A path for one part of a model, which has no regressors and is not back-transformed. */
    public Trajectory apart(int steps) {
        return new Trajectory(target, scenario, List.of(), Scenario.CONTROL, steps, false);
    }

    public int length() {
        return values.length;
    }

    /** A regressor at a step, once all earlier steps are set. */
    public double regressor(int number, int step) {
        return interpreter.at(regressors.get(number), index(step));
    }

    public double[] regressors(int step) {
        return Statistics.tabulate(regressors.size(), number -> regressor(number, step));
    }

    public void set(int step, double workingValue) {
        set[step] = working.of(step, workingValue);
        values[step] = undone ? undo(step, set[step]) : set[step];
    }

    /** What becomes of a step's normal score, for a fit that does not {@linkplain Fit#addsShocks add its shocks}. */
    public double score(int step, double drawn) {
        return scores.of(step, drawn);
    }

    /** From now on, each score is changed. */
    void changing(Scores change) {
        scores = change;
    }

    /** The same for a fit that sets values, whose scores are those in some normal distributions. */
    void changing(Scores change, double[] means, double[] sds) {
        working = (step, value) ->
                sds[step] > 0 ? means[step] + sds[step] * change.of(step, (value - means[step]) / sds[step]) : value;
    }

    public Series variable() {
        return target.variable();
    }

    public Request request() {
        return scenario.request();
    }

    /** One with the control's regressors, and no value set. */
    public Trajectory ofControl() {
        return new Trajectory(target, scenario, regressors, Scenario.CONTROL, length(), undone);
    }

    /** Whether its regressors may differ from the control's. */
    public boolean hasOwnRegressors() {
        return member != Scenario.CONTROL;
    }

    /** One with the same regressors, and no value set. */
    public Trajectory blank() {
        return new Trajectory(target, scenario, regressors, member, length(), undone);
    }

    /** The working value that was set. */
    public double get(int step) {
        return set[step];
    }

    double undo(int step, double workingValue) {
        return undo(target, step, workingValue);
    }

    double undo(Target as, int step, double workingValue) {
        return as.undo(workingValue, index(step), this::variableAt);
    }

    boolean isOutOfRange(int step, double workingValue) {
        return target.isOutOfRange(workingValue, index(step), this::variableAt);
    }

    /** The back-transformed values of the last steps. */
    double[] last(int count) {
        return Arrays.copyOfRange(values, values.length - count, values.length);
    }

    private long index(int step) {
        return scenario.start() + 1 + step;
    }

    private double variableAt(long index) {
        return index > scenario.start()
                ? values[(int) (index - scenario.start() - 1)]
                : scenario.value(0, index, Scenario.CONTROL);
    }
}
