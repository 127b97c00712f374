package org.auspex.runtime.models.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.Request;
import org.auspex.runtime.models.forecast.Forecast;
import org.auspex.runtime.models.input.Scenario;
import org.auspex.runtime.models.perturb.Members;
import org.auspex.runtime.models.perturb.NoiseDraws;
import org.auspex.runtime.models.perturb.ParameterDraws;
import org.auspex.runtime.models.perturb.Scheme;
import org.auspex.runtime.models.system.solve.Motion;
import org.auspex.runtime.numerics.Statistics;

/** A system's forecast: an ensemble of solutions from the last observed state. */
final class SystemEnsemble {
    /** Below this many solver steps, Java would take longer to compile a vector kernel than the kernel saves. */
    private static final double LARGE_WORK = 4e7;

    private static final double MOST_WORK = 2e10;

    private final FittedSystem system;
    private final SystemRecipe recipe;
    private final Request request;
    private final Scheme scheme;
    private final Dynamics dynamics;
    private final Scenario scenario;
    private final List<Note> notes = new ArrayList<>();

    SystemEnsemble(FittedSystem system, Request request) {
        this.system = system;
        this.recipe = system.recipe();
        this.request = request;
        this.scheme = request.scheme().orElse(recipe.hasData() ? Scheme.usual(true) : Scheme.NOTHING);
        this.dynamics = recipe.dynamics(request.assumptions());
        this.scenario = recipe.scenario(dynamics, request);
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
        double[] observed = Simulation.observedStart(dynamics, scenario);
        return new Members(recipe.variables(), control(observed), request)
                .forecast(scheme, scenario.isUncertain(), (chosen, vary) -> simulator(chosen, vary, observed))
                .withNotes(scenario.notes())
                .withNotes(List.copyOf(notes));
    }

    private Members.Simulator simulator(Scheme chosen, boolean regressorsVary, double[] observed) {
        ParameterDraws draws = system.draws(chosen, request.seed(), request.workers());
        InitialDraws starts = new InitialDraws(observed, chosen, request.seed(), system);
        notes.addAll(draws.notes());
        notes.addAll(starts.notes());
        Optional<NoiseDraws> noise = chosen.hasNoise()
                ? Optional.of(system.noise().draws(chosen.noise(), request.seed()))
                : Optional.empty();
        Optional<Motion.Formulas> plainRates =
                work(chosen) < LARGE_WORK ? Optional.empty() : dynamics.plainRates(chosen.hasNoise());
        return (first, lanes) -> {
            double[][] states = new double[lanes][];
            double[][] coefficients = new double[lanes][];
            double[][] errors = new double[noise.isPresent() ? lanes : 0][];
            for (int lane = 0; lane < lanes; lane++) {
                states[lane] = starts.state(first + lane);
                coefficients[lane] = draws.coefficients(first + lane);
            }
            Arrays.setAll(errors, lane -> noise.orElseThrow().errors(first + lane, scenario.steps()));
            double[][][] values = new Simulation(
                            dynamics,
                            scenario,
                            recipe.solver(),
                            regressorsVary ? first : Scenario.CONTROL,
                            lanes,
                            plainRates)
                    .run(states, coefficients, errors);
            int leads = request.times().length();
            double[][] cells = new double[values.length * leads][];
            Arrays.setAll(cells, cell -> values[cell / leads][stepOf(cell % leads)]);
            return cells;
        };
    }

    private int stepOf(int lead) {
        return (int) (request.times().first() + lead - scenario.start());
    }

    private double[][] control(double[] observed) {
        Simulation simulation = new Simulation(dynamics, scenario, recipe.solver());
        double[][] control = Arrays.stream(simulation.run(
                        new double[][] {observed}, new double[][] {system.coefficients()}, new double[0][]))
                .map(path -> Statistics.tabulate(request.times().length(), lead -> path[stepOf(lead)][0]))
                .toArray(double[][]::new);
        boolean finite = Arrays.stream(control).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
        if (simulation.metStiffness() && !finite) {
            throw Problem.inData("the system is too stiff to solve: some part of it moves far faster than the rest")
                    .hint("write the fast variable as an identity at its balance, with `=` and without `d`")
                    .failure();
        } else if (simulation.metStiffness()) {
            notes.add(
                    Note.warn(
                            "The system is stiff: some part of it moves far faster than the rest, which makes it slow to solve."));
        }
        List<String> together =
                dynamics.simultaneous().stream().flatMap(List::stream).toList();
        if (!finite && !together.isEmpty()) {
            throw Problem.inData("the forecast blows up, or the simultaneous equations for "
                            + Wording.quoted(together, "and") + " have no single solution")
                    .hint("shorten the horizon, or check that no equation repeats another")
                    .failure();
        }
        for (int variable = 0; variable < control.length; variable++) {
            Members.requireFinite(recipe.variables().get(variable), request.times(), control[variable]);
        }
        return control;
    }
}
