package org.auspex.runtime.systems.observed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Influence;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.Members;
import org.auspex.runtime.perturbation.NoiseDraws;
import org.auspex.runtime.perturbation.ParameterDraws;
import org.auspex.runtime.systems.estimation.Specification;
import org.auspex.runtime.systems.estimation.TrajectoryFit;
import org.auspex.runtime.systems.kernel.Stages;
import org.auspex.runtime.systems.simulation.Conditioning;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.simulation.Simulation;
import org.auspex.runtime.systems.simulation.SolverVerdict;
import org.auspex.runtime.systems.solve.Motion;
import org.auspex.runtime.systems.solve.Solver;

/** A system's forecast: an ensemble of solutions from the last observed state, or that continue a matched trajectory. */
final class SystemEnsemble {
    /** Below this many solver steps, Java would take longer to compile a vector kernel than the kernel saves. */
    private static final double LARGE_WORK = 4e7;

    private static final double MOST_WORK = 2e10;

    /** Fixed steps are too long once they miss by this share of a variable's size. */
    private static final double COARSE = 0.01;

    private final FittedSystem system;
    private final Specification recipe;
    private final Request request;
    private final Scheme scheme;
    private final Dynamics dynamics;
    private final Scenario scenario;
    private final double[] observed;
    private final Optional<TrajectoryFit> trajectory;
    private final BiConsumer<double[], double[]> persistence;
    private final Conditioning conditioning;
    private final List<Note> notes = new ArrayList<>();

    /** With {@code paths}, even none, the forecast is conditional on them and on all that was observed before it. */
    SystemEnsemble(FittedSystem system, Request request, Optional<Map<String, Adjustment>> paths) {
        this.system = system;
        this.recipe = system.recipe();
        this.request = request;
        this.scheme = request.scheme().orElse(recipe.hasData() ? Scheme.usual(true) : Scheme.NOTHING);
        this.dynamics = recipe.dynamics(request);
        this.scenario = recipe.scenario(dynamics, request, system.endOfState(request));
        this.observed = Simulation.observedStart(dynamics, scenario);
        this.trajectory = system.trajectory();
        this.persistence = recipe.persistence().after(scenario.start(), recipe, system.coefficients());
        this.conditioning =
                new Conditioning(paths.orElse(Map.of()), recipe.variables(), request.times(), scenario.start());
        if (paths.isPresent()) {
            conditioning.observe(recipe.variables(), request.times(), scenario.start());
        }
        if (!conditioning.isEmpty()) {

            conditioning.prepare(
                    system.noise().covariance(),
                    scenario.steps(),
                    shocks -> solve(
                            new Simulation(dynamics, scenario, recipe.solver(), shocks.length),
                            Collections.nCopies(shocks.length, observed).toArray(double[][]::new),
                            Collections.nCopies(shocks.length, system.coefficients())
                                    .toArray(double[][]::new),
                            shocks));
            notes.addAll(conditioning.notes());
        }
    }

    private double work(Scheme chosen) {
        return (double) chosen.members()
                * scenario.steps()
                * recipe.solver().stepsPerPeriod(recipe.times().calendar());
    }

    Forecast forecast() {
        if (work(scheme) > MOST_WORK) {
            throw Problem.inSpec("this forecast would take more than 20 billion solver steps")
                    .hint("use fewer members, a longer step or a shorter horizon")
                    .failure();
        }
        return new Members(recipe.variables(), control(), request)
                .forecast(scheme, scenario.isUncertain(), this::simulator)
                .influencedBy(influence())
                .withNotes(scenario.notes())
                .withNotes(dynamics.steering().notes())
                .withNotes(List.copyOf(notes));
    }

    private Influence influence() {
        return new Influence(
                recipe.params(),
                estimates(),
                () -> system.draws(scheme, request)::coefficients,
                labels(),
                point -> pathsOf(
                        new Simulation(dynamics, scenario, recipe.solver().within(Influence.TOLERANCE), 1), point));
    }

    private double[] estimates() {
        return trajectory.map(fit -> fit.joint().values()).orElse(system.coefficients());
    }

    private Members.Simulator simulator(Scheme chosen, boolean regressorsVary) {
        ParameterDraws draws = system.draws(chosen, request);
        InitialDraws starts = new InitialDraws(chosen, request.seed(), system::stability, labels());
        notes.addAll(draws.notes());
        notes.addAll(starts.notes());
        Optional<NoiseDraws> noise = chosen.hasNoise()
                ? Optional.of(system.noise().draws(chosen.noise(), request.draws()))
                : Optional.empty();
        Optional<Motion.Formulas> plainRates = work(chosen) < LARGE_WORK
                ? Optional.empty()
                : dynamics.plainRates(chosen.hasNoise() || recipe.errors().order() > 0);
        Optional<Stages> stages = work(chosen) < LARGE_WORK ? Optional.empty() : dynamics.stagedLevels();
        return (first, lanes, spent) -> {
            double[][] states = new double[lanes][];
            double[][] drawn = new double[lanes][];
            double[][] errors = new double[noise.isPresent() ? lanes : 0][];
            for (int lane = 0; lane < lanes; lane++) {
                drawn[lane] = draws.coefficients(first + lane);
                states[lane] = starts.state(first + lane, start(drawn[lane]));
            }
            Arrays.setAll(errors, lane -> errors(noise.orElseThrow(), chosen, first + lane));
            Simulation simulation = new Simulation(
                            dynamics,
                            scenario,
                            recipe.solver(),
                            regressorsVary ? first : Scenario.CONTROL,
                            lanes,
                            plainRates)
                    .overwriting(spent);
            // Kept members are subtracted from those of other forecasts, so they must agree with them to the last
            // digit.
            double[][][] values = run(
                    stages.filter(unused -> first >= Members.KEPT)
                            .map(simulation::deriving)
                            .orElse(simulation),
                    states,
                    drawn,
                    errors);
            int leads = request.times().length();
            double[][] cells = new double[values.length * leads][];
            Arrays.setAll(cells, cell -> values[cell / leads][stepOf(cell % leads)]);
            return cells;
        };
    }

    private double[] errors(NoiseDraws noise, Scheme chosen, int member) {
        double[] errors = noise.errors(member, scenario.steps());
        if (trajectory.isPresent() && chosen.parameters().isPresent()) {
            double factor = trajectory
                    .get()
                    .errorFactor(request.seed().child("variance").child(member));
            Arrays.setAll(errors, i -> factor * errors[i]);
        }
        return errors;
    }

    private List<String> labels() {
        return recipe.variables().stream().map(Series::label).toList();
    }

    private int stepOf(int lead) {
        return (int) (request.times().first() + lead - scenario.start());
    }

    /** A variable up to the start: as observed, or on the matched trajectory of a member's estimates. */
    private double past(int variable, long index, double[] drawn) {
        double matched = trajectory.isPresent() ? trajectory.get().at(variable, index, drawn) : Double.NaN;
        return Double.isNaN(matched) ? scenario.value(variable, index, Scenario.CONTROL) : matched;
    }

    private double[] start(double[] drawn) {
        return trajectory.isEmpty()
                ? recipe.startFor(observed, drawn)
                : Statistics.tabulate(observed.length, variable -> past(variable, scenario.start(), drawn));
    }

    /** The errors drive the equations; but those of a matched trajectory are in its observations, and do not feed back. */
    private double[][][] run(Simulation simulation, double[][] states, double[][] drawn, double[][] errors) {
        if (trajectory.isEmpty()) {
            if (recipe.errors().order() == 0 && conditioning.isEmpty()) {
                return simulation.run(states, drawn, errors);
            }
            double[][] shocks =
                    errors.length > 0 ? errors : new double[states.length][scenario.steps() * observed.length];
            return conditioning.isEmpty()
                    ? solve(simulation, states, drawn, shocks)
                    : conditioning.meet(shocks, own -> solve(simulation, states, drawn, own));
        }
        double[][] params = Arrays.stream(drawn)
                .map(all -> Arrays.copyOf(all, recipe.params().size()))
                .toArray(double[][]::new);
        double[][][] values = simulation
                .after((variable, index, lane) -> past(variable, index, drawn[lane]))
                .run(states, params, new double[0][]);
        for (int v = 0; v < values.length; v++) {
            for (int step = 0; step < scenario.steps(); step++) {
                double[] lanes = values[v][step + 1];
                int observed = dynamics.steering().fixes(v, step) ? 0 : errors.length;
                for (int lane = 0; lane < observed; lane++) {
                    lanes[lane] = trajectory.get().observed(v, lanes[lane], errors[lane][step * values.length + v]);
                }
            }
        }
        return values;
    }

    private double[][][] solve(Simulation simulation, double[][] states, double[][] drawn, double[][] shocks) {
        double[][] errors = Rows.copy(shocks);
        for (int lane = 0; lane < errors.length; lane++) {
            persistence.accept(drawn[lane], errors[lane]);
        }
        return simulation.run(states, drawn, errors);
    }

    private double[][] pathsOf(Simulation simulation, double[] estimates) {
        return Arrays.stream(
                        run(simulation, new double[][] {start(estimates)}, new double[][] {estimates}, new double[0][]))
                .map(path -> Statistics.tabulate(request.times().length(), lead -> path[stepOf(lead)][0]))
                .toArray(double[][]::new);
    }

    /** Fixed steps have no measure of their own error, so the control is solved again by the adaptive method. */
    private void checkSteps(double[][] control) {
        double[][] exact = pathsOf(new Simulation(dynamics, scenario, Solver.Adaptive.USUAL, 1), estimates());
        double[] sizes = Arrays.stream(exact)
                .mapToDouble(path -> Statistics.magnitude(Statistics.present(path)))
                .toArray();
        for (int lead = 0; lead < request.times().length(); lead++) {
            for (int v = 0; v < control.length; v++) {
                if (Math.abs(control[v][lead] - exact[v][lead])
                        > COARSE * sizes[v] + 1e-12 * Statistics.magnitude(sizes)) {
                    notes.add(Note.warn("The steps of `rk4` are too long to follow "
                            + recipe.variables().get(v).label() + ": at "
                            + request.times().label(lead) + " they give "
                            + Numbers.brief(control[v][lead]) + ", and the default solver "
                            + Numbers.brief(exact[v][lead])
                            + ". Shorten `step:`, or leave `solver:` out."));
                    return;
                }
            }
        }
    }

    private double[][] control() {
        Simulation simulation = new Simulation(dynamics, scenario, recipe.solver(), 1);
        double[][] control = pathsOf(simulation, estimates());
        conditioning.requireMet(control);
        notes.addAll(SolverVerdict.on(simulation.integrator(), dynamics, control));
        for (int variable = 0; variable < control.length; variable++) {
            Members.requireFinite(recipe.variables().get(variable), request.times(), control[variable]);
        }
        if (recipe.solver() instanceof Solver.Fixed && !dynamics.states().isEmpty()) {
            checkSteps(control);
        }
        return control;
    }
}
