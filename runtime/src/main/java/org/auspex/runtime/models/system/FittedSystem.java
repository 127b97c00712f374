package org.auspex.runtime.models.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.Fitted;
import org.auspex.runtime.models.Request;
import org.auspex.runtime.models.estimate.EquationFit;
import org.auspex.runtime.models.estimate.Estimates;
import org.auspex.runtime.models.estimate.LinearEquation;
import org.auspex.runtime.models.estimate.LinearEstimator;
import org.auspex.runtime.models.forecast.Forecast;
import org.auspex.runtime.models.input.Scenario;
import org.auspex.runtime.models.perturb.Members;
import org.auspex.runtime.models.perturb.ParameterDraws;
import org.auspex.runtime.models.perturb.Scheme;
import org.auspex.runtime.numerics.Statistics;

/** An estimated system. Its forecast is an ensemble of solutions from the last observed state. */
final class FittedSystem implements Fitted {
    /** Members a block: enough for vector loops to pay, few enough for the registers to stay in cache. */
    private static final int LANES = 256;

    private static final double MOST_WORK = 2e10;

    private final SystemRecipe recipe;
    private final Estimates estimates;
    private final List<Integer> dropped;

    FittedSystem(SystemRecipe recipe, LinearEstimator.Result result) {
        this.recipe = recipe;
        this.estimates = result.estimates();
        this.dropped = result.dropped();
    }

    private Formula withEstimates(Formula formula) {
        return formula.mapLeaves(leaf -> leaf instanceof Formula.Param param
                ? Calculus.constant(estimates.values()[recipe.params().indexOf(param.name())])
                : leaf);
    }

    /** For a state, one trapezoid step from the observation before; otherwise the equation solved on the data. */
    @Override
    public Series fittedValues(Series variable) {
        Role role = recipe.roleOf(variable);
        Formula fitted = role.solve(withEstimates(role.equation().right()), recipe.times());
        if (role.isRate()) {
            Formula meanRate = Calculus.over(Calculus.plus(fitted, new Formula.Lag(fitted, 1)), Calculus.constant(2));
            fitted = Calculus.plus(
                    new Formula.Lag(role.variable(), 1),
                    Calculus.times(Calculus.constant(variable.calendar().stepLength()), meanRate));
        }
        return Series.of(
                "fitted " + variable.label(),
                variable.times(),
                Series.evaluate(fitted, recipe.times()).over(variable.times()));
    }

    @Override
    public Forecast forecast(Request request) {
        Scheme scheme = request.scheme().orElse(Scheme.usual(true));
        Dynamics dynamics = recipe.dynamics(request.assumptions());
        Scenario scenario = recipe.scenario(dynamics, request);
        if ((double) scheme.members() * scenario.steps() * recipe.stepsPerPeriod() > MOST_WORK) {
            throw Problem.inSpec("this forecast would take more than 20 billion solver steps")
                    .hint("use fewer members, a longer step or a shorter horizon")
                    .failure();
        }
        int count = recipe.variables().size();
        int horizon = request.times().length();
        int skipped = scenario.steps() - horizon;
        Members members =
                new Members(recipe.variables(), request.times(), control(dynamics, scenario, request.times()), scheme);
        ParameterDraws draws = new ParameterDraws(
                estimates, recipe.estimated().stream().map(Role::series).toList(), scheme, request.seed());
        UnaryOperator<double[]> noise =
                scheme.noise() ? new SystemNoise(recipe, estimates, this::withEstimates)::errors : shocks -> shocks;
        request.workers().forEach((scheme.members() + LANES - 1) / LANES, block -> {
            int first = block * LANES;
            int lanes = Math.min(LANES, scheme.members() - first);
            double[][] coefficients = new double[lanes][];
            double[][] errors = new double[lanes][];
            Arrays.setAll(coefficients, lane -> draws.coefficients(first + lane));
            Arrays.setAll(
                    errors, lane -> noise.apply(scheme.shocks(request.seed(), first + lane, scenario.steps() * count)));
            double[][][] values = new Simulation(dynamics, scenario, count, first, lanes)
                    .run(coefficients, errors, recipe.stepsPerPeriod());
            for (int variable = 0; variable < count; variable++) {
                for (int lead = 0; lead < horizon; lead++) {
                    System.arraycopy(values[variable][skipped + lead], 0, members.row(variable, lead), first, lanes);
                }
            }
        });
        return members.summarise(request.workers()).withNotes(draws.notes()).withNotes(scenario.notes());
    }

    private double[][] control(Dynamics dynamics, Scenario scenario, Timeline times) {
        int count = recipe.variables().size();
        double[][][] values = new Simulation(dynamics, scenario, count, Scenario.CONTROL, 1)
                .run(
                        new double[][] {estimates.values()},
                        new double[1][scenario.steps() * count],
                        recipe.stepsPerPeriod());
        double[][] control = new double[count][];
        for (int variable = 0; variable < count; variable++) {
            double[][] own = values[variable];
            control[variable] = Statistics.tabulate(times.length(), lead -> own[own.length - times.length() + lead][0]);
            Members.requireFinite(recipe.variables().get(variable), times, control[variable]);
        }
        return control;
    }

    private String form() {
        return "system of " + Wording.count(recipe.roles().size(), "equation");
    }

    @Override
    public Fields fields() {
        Fields.Builder equations = Fields.builder();
        for (EquationFit fit : estimates.equations()) {
            LinearEquation equation = fit.equation();
            equations.put(
                    equation.variable(),
                    Fields.builder()
                            .putAll(fit.fields())
                            .put(
                                    "fitted",
                                    Series.of(
                                            "fitted",
                                            equation.times(),
                                            equation.spread(equation.predicted(estimates.values()))))
                            .put(
                                    "residuals",
                                    Series.of("residuals", equation.times(), equation.spread(fit.residuals())))
                            .build());
        }
        return Fields.builder()
                .put("form", form())
                .putAll(estimates.fields())
                .put("fit", equations.build())
                .lazy("fitted", () -> Fitted.byVariable(recipe.variables(), this::fittedValues))
                .lazy("residuals", () -> Fitted.byVariable(recipe.variables(), this::residuals))
                .build();
    }

    @Override
    public List<Block> describe() {
        List<String> lines = new ArrayList<>();
        for (Role role : recipe.roles()) {
            Equation equation = role.equation();
            lines.add(equation.left().text() + " = "
                    + withEstimates(equation.right()).text() + (equation.estimated() ? " + e" : ""));
        }
        recipe.constraints()
                .forEach(constraint ->
                        lines.add("given " + constraint.condition().text()));
        Facts facts = Facts.titled("")
                .with("Model", form())
                .with("Fitted to", recipe.times().span());
        if (recipe.roles().stream().anyMatch(Role::isRate)) {
            facts = facts.with(
                    "Solver",
                    "Runge-Kutta 4, step "
                            + Numbers.brief(recipe.times().calendar().stepLength() / recipe.stepsPerPeriod()));
        }
        List<Block> blocks = new ArrayList<>(List.of(facts, new Equations(lines)));
        blocks.addAll(estimates.describe());
        if (!estimates.equations().isEmpty()) {
            blocks.add(EquationFit.table(estimates.equations()));
        }
        return blocks;
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>();
        for (int param : dropped) {
            notes.add(Note.warn("The param " + recipe.params().get(param)
                    + " was dropped: in these data its term is zero, or a combination of those before it."));
        }
        List<String> correlated = estimates.equations().stream()
                .filter(fit -> fit.durbinWatson() < 1)
                .map(fit -> fit.equation().variable())
                .toList();
        if (!correlated.isEmpty()) {
            notes.add(Note.warn("The residuals for " + Wording.joined(correlated, "and")
                    + " are strongly autocorrelated (Durbin-Watson"
                    + " below 1), so the standard errors, and bands drawn from them, are probably too narrow."));
        }
        return notes;
    }
}
