package org.auspex.runtime.systems.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.input.Futures;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Makes a forecast conditional on the paths of some variables (Waggoner and Zha, 1999). Each member's shocks move by the likeliest
 * change that brings it onto them, S R' (R S R')^-1 times its miss, where S is their covariance and R the paths' response to them.
 * So the other variables move too, and earlier as well. R is that of the control, so the step is repeated until the miss is gone.
 */
public final class Conditioning {
    private static final int MOST_ROUNDS = 200;
    private static final double MET = 1e-9;

    /** A path this many sd from the free forecast is more likely a slip than a scenario. */
    private static final double FAR = 10;

    private static final String UNITS =
            "a value is assumed in the series' own units, without the `log` or `diff` that it is listed with";

    private record Target(int variable, int step, double value) {}

    private final List<Target> targets = new ArrayList<>();
    private final List<Note> notes = new ArrayList<>();

    /** By target, the change of all the shocks for a unit of its miss, and the size of its variable. */
    private double[][] gains = new double[0][];

    private double[] sizes = new double[0];

    /** The number of targets that were assumed; those that were observed follow them. */
    private final int assumed;

    /** {@code start} is the index of step 0. */
    public Conditioning(Map<String, Adjustment> paths, List<Series> variables, Timeline times, long start) {
        paths.forEach((name, path) -> {
            if (path.layers().stream().anyMatch(layer -> layer.value() instanceof Model)) {
                throw Problem.inSpec("`" + name + "` is part of the model, so it cannot follow another one")
                        .hint("assume a number, a list or a series, such as a forecast's `.median`")
                        .about("assume")
                        .failure();
            }
            int variable = variables.stream().map(Series::label).toList().indexOf(name);
            Series own = variables.get(variable);
            double[] values = Futures.changed(
                            Series.of(name, times, Statistics.filled(times.length(), Double.NaN)), path, own, times)
                    .values();
            IntStream.range(0, values.length)
                    .filter(lead -> !Double.isNaN(values[lead]))
                    .forEach(lead ->
                            targets.add(new Target(variable, (int) (times.first() + lead - start), values[lead])));
            notes.add(Note.of("This is conditional on the path of " + name + ", "
                    + Series.of(name, times, values).observedTimes().span()
                    + ": what the others tend to do when it goes so, not what forcing it would cause."));
        });
        assumed = targets.size();
    }

    /** Adds the values that some variables have between the last complete row and the forecast. */
    public void observe(List<Series> variables, Timeline times, long start) {
        for (int v = 0; v < variables.size(); v++) {
            Series variable = variables.get(v);
            int before = targets.size();
            for (long index = start + 1; index < times.first(); index++) {
                if (!Double.isNaN(variable.atIndex(index))) {
                    targets.add(new Target(v, (int) (index - start), variable.atIndex(index)));
                }
            }
            if (targets.size() > before) {
                notes.add(Note.of("The series are all observed only up to "
                        + times.calendar().at(start) + "; this is conditional on the "
                        + Wording.count(targets.size() - before, "later value") + " of " + variable.label() + "."));
            }
        }
    }

    public boolean isEmpty() {
        return targets.isEmpty();
    }

    public List<Note> notes() {
        return notes;
    }

    /** Finds the response where the control meets the paths. {@code solve} takes shocks by lane, and gives values by variable, step and lane. */
    public void prepare(double[][] covariance, int steps, Function<double[][], double[][][]> solve) {
        int equations = covariance.length;
        double[] shocks = new double[steps * equations];
        for (int round = 0; round < 5; round++) {
            double[] nudges =
                    Statistics.tabulate(shocks.length, k -> 1e-4 * Math.sqrt(covariance[k % equations][k % equations]));
            double[][] lanes = new double[shocks.length + 1][];
            Arrays.setAll(
                    lanes, lane -> Statistics.tabulate(shocks.length, k -> shocks[k] + (k == lane ? nudges[k] : 0)));
            double[][][] values = solve.apply(lanes);
            double[][] response = targets.stream()
                    .map(target -> values[target.variable][target.step])
                    .map(own -> Statistics.tabulate(
                            shocks.length, k -> nudges[k] > 0 ? (own[k] - own[shocks.length]) / nudges[k] : 0))
                    .toArray(double[][]::new);
            double[][] weighted = Arrays.stream(response)
                    .map(row -> Statistics.tabulate(
                            row.length,
                            k -> Statistics.dot(
                                    covariance[k % equations],
                                    Arrays.copyOfRange(row, k - k % equations, k - k % equations + equations))))
                    .toArray(double[][]::new);
            double[][] spread = Matrices.timesTransposed(weighted, response);
            gains = Matrices.times(Matrices.inverseOfPositive(spread), weighted);
            sizes = Statistics.tabulate(spread.length, i -> Math.sqrt(spread[i][i]) + Math.abs(targets.get(i).value));
            double[] misses = misses(values, shocks.length);
            if (round == 0
                    && IntStream.range(0, assumed).anyMatch(i -> Math.abs(misses[i]) > FAR * Math.sqrt(spread[i][i]))) {
                notes.add(Note.warn("An assumed value is more than 10 sd from what the model expects; " + UNITS + "."));
            }
            Rows.add(shocks, 1, misses, gains);
        }
        if (!Double.isFinite(Statistics.sum(shocks))) {
            throw outOfReach();
        }
    }

    /** Refuses a control that could not be brought onto the assumed paths. */
    public void requireMet(double[][] control) {
        if (assumed > 0 && Arrays.stream(control).anyMatch(path -> !Double.isFinite(Statistics.sum(path)))) {
            throw outOfReach();
        }
    }

    private static Failure outOfReach() {
        return Problem.inData("no shocks can bring the model onto the assumed paths")
                .hint(UNITS)
                .about("assume")
                .failure();
    }

    private double[] misses(double[][][] values, int lane) {
        return targets.stream()
                .mapToDouble(target -> target.value - values[target.variable][target.step][lane])
                .toArray();
    }

    /** The members on the paths; one that cannot be brought there is NaN, and so counts as diverged. */
    public double[][][] meet(double[][] shocks, Function<double[][], double[][][]> solve) {
        for (int round = 0; ; round++) {
            double[][][] values = solve.apply(shocks);
            boolean met = true;
            for (int lane = 0; lane < shocks.length; lane++) {
                double[] misses = misses(values, lane);
                if (IntStream.range(0, misses.length).anyMatch(i -> Math.abs(misses[i]) > MET * sizes[i])) {
                    met = false;
                    // Whole steps overshoot for a member that responds twice as strongly as the control.
                    Rows.add(
                            shocks[lane],
                            round < MOST_ROUNDS ? 1.0 / (1 + Math.min(2, Math.floorDiv(round, 20))) : Double.NaN,
                            misses,
                            gains);
                }
            }
            if (met) {
                targets.forEach(target -> Arrays.setAll(
                        values[target.variable][target.step],
                        lane -> 0 * values[target.variable][target.step][lane] + target.value));
                return values;
            }
        }
    }
}
