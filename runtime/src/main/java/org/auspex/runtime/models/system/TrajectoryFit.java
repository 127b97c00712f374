package org.auspex.runtime.models.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.models.Assumptions;
import org.auspex.runtime.models.Request;
import org.auspex.runtime.models.estimate.Estimates;
import org.auspex.runtime.models.input.Scenario;
import org.auspex.runtime.models.system.solve.Solver;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.numerics.optimise.NonlinearLeastSquares;

/**
 * Finds the params and the first state for which one solution, without noise, lies closest to all the data. The
 * derivatives are central differences, with all the nudged solutions side by side in one block.
 */
final class TrajectoryFit {
    private static final double NUDGE = 1e-5;
    private static final double SOLVER_TOLERANCE = 1e-11;
    private static final int MOST_EVALUATIONS = 500;

    /** The estimates, and the fitted solution by variable over the system's times. */
    record Result(Estimates estimates, double[][] solution) {}

    /** An observation to match, already on the scale of the errors. */
    private record Target(int variable, int step, double unit, double value) {}

    private final SystemRecipe recipe;
    private final Dynamics dynamics;
    private final Scenario scenario;
    private final List<Integer> memory;
    private final List<Target> targets = new ArrayList<>();
    private final int free;

    TrajectoryFit(SystemRecipe recipe) {
        this.recipe = recipe;
        this.dynamics = recipe.dynamics(Assumptions.NONE);
        this.memory = dynamics.memory();
        this.free = recipe.allowed().directions().length;
        long start = LongStream.rangeClosed(
                        recipe.times().first() + dynamics.historyNeeded(),
                        recipe.times().last() - 1)
                .filter(index -> memory.stream()
                        .allMatch(v -> Double.isFinite(recipe.variables().get(v).atIndex(index))))
                .findFirst()
                .orElseThrow(() -> Problem.inData("there is no time from which a trajectory could start")
                        .failure());
        Request whole = new Request(
                recipe.times().between(start + 1, recipe.times().last()),
                Optional.empty(),
                Assumptions.NONE,
                new Seed(0),
                new Workers(1),
                false);
        this.scenario = new Scenario(
                dynamics.inputs(), dynamics.drivers(), start, !dynamics.states().isEmpty(), whole);
        recipe.estimated().forEach(role -> addTargets(recipe.roles().indexOf(role)));
    }

    private void addTargets(int variable) {
        Series series = recipe.variables().get(variable);
        double sd = Statistics.sd(series.present());
        double unit = sd > 0 ? sd : 1;
        for (int step = memory.contains(variable) ? 0 : 1; step <= scenario.steps(); step++) {
            double value = series.atIndex(scenario.start() + step);
            if (value <= 0 && recipe.estimation().logErrors()) {
                throw Problem.inData("`errors: log` needs positive values, but `" + series.label() + "` is "
                                + Numbers.brief(value) + " at "
                                + series.calendar().at(scenario.start() + step))
                        .about("estimate")
                        .failure();
            }
            if (!Double.isNaN(value)) {
                targets.add(new Target(variable, step, unit, scaled(value, unit)));
            }
        }
    }

    private double scaled(double value, double unit) {
        return recipe.estimation().logErrors() ? StrictMath.log(value) : value / unit;
    }

    Result fit(Regressions regressions) {
        double[] observed = Simulation.observedStart(dynamics, scenario);
        double[] start = DoubleStream.concat(
                        Arrays.stream(recipe.allowed()
                                .coordinates(regressions.estimate().estimates().values())),
                        memory.stream().mapToDouble(v -> observed[v]))
                .toArray();
        int rows = targets.size();
        if (rows <= start.length) {
            throw Problem.inData("the trajectory has " + Wording.count(start.length, "unknown") + ", but only "
                            + Wording.count(rows, "observation"))
                    .failure();
        }
        NonlinearLeastSquares.Solution best = NonlinearLeastSquares.solve(
                (point, residuals, jacobian) -> linearise(point, start, residuals, jacobian),
                rows,
                start,
                1e-12,
                MOST_EVALUATIONS);
        double[][] jacobian = new double[rows][start.length];
        double[][][] paths = linearise(best.point(), start, new double[rows], jacobian);
        LeastSquares qr = new LeastSquares(Matrices.transpose(jacobian));
        if (!best.converged() || qr.rank() < start.length) {
            throw Problem.inData(
                            !Double.isFinite(best.squares())
                                    ? "the trajectory blows up, or is not positive, at the least-squares params that its search starts from"
                                    : best.converged()
                                            ? "the trajectory does not identify all the params"
                                            : "the search for the trajectory did not settle")
                    .hint("fit a shorter stretch, or fix a param with `given`")
                    .about("estimate")
                    .failure();
        }
        double[] values = coefficients(best.point());
        double[][] factor = free == 0
                ? new double[values.length][0]
                : Matrices.times(
                        Matrices.transpose(recipe.allowed().directions()), Arrays.copyOf(qr.inverseFactor(), free));
        double[][] covariance =
                Matrices.scaled(Matrices.timesTransposed(factor, factor), best.squares() / (rows - start.length));
        int skipped = (int) (scenario.start() - recipe.times().first());
        return new Result(
                regressions.withCovariance(values, covariance),
                Arrays.stream(paths)
                        .map(path -> Statistics.tabulate(
                                recipe.times().length(), row -> row < skipped ? Double.NaN : path[row - skipped][0]))
                        .toArray(double[][]::new));
    }

    private double[] coefficients(double[] point) {
        return recipe.allowed().at(Arrays.copyOf(point, free));
    }

    /** Lane 0 is the point itself; lanes 2k + 1 and 2k + 2 move unknown k up and down. */
    private double[][][] linearise(double[] point, double[] typical, double[] residuals, double[][] jacobian) {
        double[] nudges = Statistics.tabulate(point.length, k -> {
            double size = Math.max(Math.abs(point[k]), Math.abs(typical[k]));
            return NUDGE * (size > 0 ? size : 1);
        });
        int lanes = 1 + 2 * point.length;
        double[][] initial = new double[lanes][];
        double[][] coefficients = new double[lanes][];
        for (int lane = 0; lane < lanes; lane++) {
            double[] moved = point.clone();
            if (lane > 0) {
                moved[(lane - 1) / 2] += (lane % 2 == 1 ? 1 : -1) * nudges[(lane - 1) / 2];
            }
            coefficients[lane] = coefficients(moved);
            initial[lane] = Simulation.observedStart(dynamics, scenario);
            for (int m = 0; m < memory.size(); m++) {
                initial[lane][memory.get(m)] = moved[free + m];
            }
        }
        Solver solver = recipe.solver() instanceof Solver.Adaptive adaptive
                ? new Solver.Adaptive(Math.min(adaptive.tolerance(), SOLVER_TOLERANCE))
                : recipe.solver();
        double[][][] paths = new Simulation(dynamics, scenario, solver, Scenario.CONTROL, lanes, Optional.empty())
                .run(initial, coefficients, new double[0][]);
        for (int row = 0; row < targets.size(); row++) {
            Target target = targets.get(row);
            double[] modelled = Arrays.stream(paths[target.variable][target.step])
                    .map(value -> scaled(value, target.unit))
                    .toArray();
            residuals[row] = target.value - modelled[0];
            jacobian[row] = Statistics.tabulate(
                    point.length, k -> (modelled[2 * k + 1] - modelled[2 * k + 2]) / (2 * nudges[k]));
        }
        return paths;
    }
}
