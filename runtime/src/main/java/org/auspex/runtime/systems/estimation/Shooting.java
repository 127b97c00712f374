package org.auspex.runtime.systems.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.NonlinearLeastSquares;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.solve.Solver;

/**
 * How far a solution without noise lies from the data, as a least-squares problem. A point holds the free params, then the
 * state at the start of each segment, on the scale of the errors. With one segment this is the fit itself. With several it
 * is multiple shooting (Bock and Plitt, 1984): each segment starts afresh near the data, and the gaps between them count as
 * misses too, which leaves far fewer false optima.
 */
final class Shooting {
    /** An observation to match, on the scale of the errors. */
    record Target(int variable, int step, double value) {}

    /**
     * One way to pose the problem.
     *
     * @param length the periods in a segment
     * @param gapWeight that of a gap between segments, where a miss has 1
     * @param nudges for the central differences: one for each free param, then one for each state
     */
    record Shot(Solver solver, int length, double gapWeight, double[] nudges) {}

    private final Specification recipe;
    private final Dynamics dynamics;
    private final Scenario scenario;
    private final List<ErrorScale> scales;
    private final List<Integer> states;
    private final List<Target> targets = new ArrayList<>();
    private final int free;

    Shooting(Specification recipe) {
        this.recipe = recipe;
        this.dynamics = recipe.dynamics(Assumptions.NONE);
        this.free = recipe.allowed().directions().length;
        this.scenario = overHistory();
        this.scales = recipe.roles().stream().map(this::scaleOf).toList();
        List<Integer> matched =
                recipe.estimated().stream().map(recipe.roles()::indexOf).toList();
        // The data say nothing of a state that no estimated equation feels, so it starts where it was observed.
        this.states = dynamics.memory().stream()
                .filter(dynamics.feeding(matched)::contains)
                .toList();
        matched.forEach(this::addTargets);
    }

    /** From the first time at which the whole state was observed to the last at which anything was. */
    private Scenario overHistory() {
        List<Series> variables = recipe.variables();
        long end = LongStream.rangeClosed(recipe.times().first(), recipe.times().last())
                .filter(index -> variables.stream().anyMatch(one -> !Double.isNaN(one.atIndex(index))))
                .max()
                .orElse(recipe.times().first());
        long start = LongStream.range(recipe.times().first() + dynamics.historyNeeded(), end)
                .filter(index -> dynamics.memory().stream()
                        .allMatch(v -> Double.isFinite(variables.get(v).atIndex(index))))
                .findFirst()
                .orElseThrow(() -> Problem.inData("there is no time from which a trajectory could start")
                        .failure());
        // With no time ahead, every regressor is read from the data, and across its gaps.
        Request none = Request.nothingAfter(recipe.times(), end);
        return new Scenario(
                dynamics.inputs(), dynamics.reads(), start, !dynamics.states().isEmpty(), none);
    }

    private ErrorScale scaleOf(Role role) {
        double[] values = role.series().present();
        if (recipe.estimation().logErrors()
                && (role.equation().estimated() || Arrays.stream(values).allMatch(value -> value > 0))) {
            return new ErrorScale(true, 1);
        }
        double sd = Statistics.sd(values);
        return new ErrorScale(false, sd > 0 ? sd : 1);
    }

    /** A variable that is computed from the state has no value of its own at the start. */
    int firstStepOf(int variable) {
        return dynamics.memory().contains(variable) ? 0 : 1;
    }

    private void addTargets(int variable) {
        Series series = recipe.variables().get(variable);
        for (int step = firstStepOf(variable); step <= steps(); step++) {
            double value = series.atIndex(start() + step);
            if (value <= 0 && scales.get(variable).log()) {
                throw Problem.inData("`errors: log` needs positive values, but `" + series.label() + "` is "
                                + Numbers.brief(value) + " at "
                                + series.calendar().at(start() + step))
                        .about("estimate")
                        .failure();
            }
            if (!Double.isNaN(value)) {
                targets.add(new Target(variable, step, scales.get(variable).to(value)));
            }
        }
    }

    Scenario scenario() {
        return scenario;
    }

    long start() {
        return scenario.start();
    }

    int steps() {
        return scenario.steps();
    }

    List<Target> targets() {
        return targets;
    }

    List<ErrorScale> scales() {
        return scales;
    }

    /** The variables whose first values are estimated. */
    List<Integer> states() {
        return states;
    }

    /** The number of free params. */
    int free() {
        return free;
    }

    /** The size of a point with one segment. */
    int unknowns() {
        return free + states.size();
    }

    private int segments(int length) {
        return (steps() + length - 1) / length;
    }

    /** The point with the given free params, whose segments start at the data. */
    double[] pointAt(double[] params, int length) {
        List<double[]> bridged = states.stream()
                .map(v -> Interpolation.linear(Statistics.tabulate(
                        steps() + 1, step -> recipe.variables().get(v).atIndex(start() + step))))
                .toList();
        return DoubleStream.concat(
                        Arrays.stream(params),
                        IntStream.range(0, segments(length) * states.size())
                                .mapToDouble(i -> scales.get(states.get(i % states.size()))
                                        .to(bridged.get(i % states.size())[i / states.size() * length])))
                .toArray();
    }

    double[] coefficients(double[] point) {
        return recipe.allowed().at(Arrays.copyOf(point, free));
    }

    NonlinearLeastSquares.Solution solve(Shot shot, double[] from, double tolerance, int mostEvaluations) {
        return NonlinearLeastSquares.solve(
                (point, residuals, jacobian) -> new Bundle(shot, point).fill(residuals, jacobian),
                targets.size() + (segments(shot.length) - 1) * states.size(),
                from,
                tolerance,
                mostEvaluations);
    }

    Bundle fire(Shot shot, double[] point) {
        return new Bundle(shot, point);
    }

    /**
     * The solutions from a point and from its neighbours, side by side. Lane 0 is the point itself; lanes 2k + 1 and 2k + 2
     * move unknown k up and down. Segments do not feel each other's starts, so one pair of lanes moves a state in them all.
     */
    final class Bundle {
        private final Shot shot;
        private final double[] point;

        /** By variable, step and lane. */
        private final double[][][] paths;

        /** Where each segment but the last ends, by segment, state and lane. */
        private final List<double[][]> ends = new ArrayList<>();

        private Bundle(Shot shot, double[] point) {
            this.shot = shot;
            this.point = point;
            int lanes = 1 + 2 * unknowns();
            double[][] initial = new double[lanes][];
            double[][] coefficients = new double[lanes][];
            for (int lane = 0; lane < lanes; lane++) {
                int own = lane;
                coefficients[lane] = coefficients(Statistics.tabulate(free, k -> point[k] + nudge(k, own)));
                initial[lane] = Simulation.observedStart(dynamics, scenario);
                for (int s = 0; s < states.size(); s++) {
                    initial[lane][states.get(s)] = startOf(0, s, lane);
                }
            }
            this.paths = new Simulation(dynamics, scenario, shot.solver, Scenario.CONTROL, lanes, Optional.empty())
                    .restarting(this::restart)
                    .run(initial, coefficients, new double[0][]);
        }

        private double nudge(int unknown, int lane) {
            if (lane == 2 * unknown + 1) {
                return shot.nudges[unknown];
            }
            return lane == 2 * unknown + 2 ? -shot.nudges[unknown] : 0;
        }

        private int column(int segment, int state) {
            return free + segment * states.size() + state;
        }

        private double startOf(int segment, int state, int lane) {
            return scales.get(states.get(state)).from(point[column(segment, state)] + nudge(free + state, lane));
        }

        private void restart(int step, double[][] variables) {
            if (step % shot.length == 0 && step < steps()) {
                ends.add(states.stream().map(v -> variables[v].clone()).toArray(double[][]::new));
                for (int s = 0; s < states.size(); s++) {
                    int state = s;
                    Arrays.setAll(variables[states.get(s)], lane -> startOf(step / shot.length, state, lane));
                }
            }
        }

        double value(int variable, int step) {
            return paths[variable][step][0];
        }

        /** The derivatives of a variable, on its errors' scale, by the free params and by its segment's start. */
        double[] slopes(int variable, int step) {
            return slopes(variable, paths[variable][step]);
        }

        private double[] slopes(int variable, double[] lanes) {
            ErrorScale scale = scales.get(variable);
            return Statistics.tabulate(
                    unknowns(), k -> (scale.to(lanes[2 * k + 1]) - scale.to(lanes[2 * k + 2])) / (2 * shot.nudges[k]));
        }

        double miss(Target target) {
            return target.value - scales.get(target.variable).to(value(target.variable, target.step));
        }

        private void fill(double[] residuals, double[][] jacobian) {
            int row = 0;
            for (Target target : targets) {
                // At a joint, the states are those of the new segment, and what is computed from them still of the old.
                int step = states.contains(target.variable) ? target.step : target.step - 1;
                residuals[row] = miss(target);
                place(
                        slopes(target.variable, target.step),
                        Math.min(step / shot.length, ends.size()),
                        1,
                        jacobian[row++]);
            }
            for (int segment = 0; segment < ends.size(); segment++) {
                for (int s = 0; s < states.size(); s++) {
                    int variable = states.get(s);
                    double[] end = ends.get(segment)[s];
                    residuals[row] = shot.gapWeight
                            * (point[column(segment + 1, s)]
                                    - scales.get(variable).to(end[0]));
                    place(slopes(variable, end), segment, shot.gapWeight, jacobian[row]);
                    jacobian[row++][column(segment + 1, s)] = -shot.gapWeight;
                }
            }
        }

        private void place(double[] slopes, int segment, double weight, double[] row) {
            for (int k = 0; k < slopes.length; k++) {
                row[k < free ? k : column(segment, k - free)] = weight * slopes[k];
            }
        }
    }
}
