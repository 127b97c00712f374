package org.auspex.runtime.systems.observed;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Fold;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.inference.Hypothesis;
import org.auspex.runtime.inference.LinearEstimator;
import org.auspex.runtime.inference.ResidualTests;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.Adjustment;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimated;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.estimate.Sandwich;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.perturbation.ParameterDraws;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Estimation;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.estimation.InstrumentTests;
import org.auspex.runtime.systems.estimation.Instruments;
import org.auspex.runtime.systems.estimation.Regressions;
import org.auspex.runtime.systems.estimation.Specification;
import org.auspex.runtime.systems.estimation.SystemNoise;
import org.auspex.runtime.systems.estimation.TrajectoryFit;
import org.auspex.runtime.systems.stability.Stability;

/** An estimated system. */
public final class FittedSystem implements Fitted, Estimated {
    private static final int MOST_CHARTED = 6;

    private final Specification recipe;

    /** The same system on the data that it was estimated from, which may end earlier. */
    private final Specification sample;

    private final Estimates estimates;
    private final List<Integer> dropped;
    private final Memo<List<InstrumentTests>> instrumentTests;
    private final Memo<Optional<Estimates>> unrestricted;

    /** The solution that was matched to the data, if one was. */
    private final Optional<TrajectoryFit> trajectory;

    FittedSystem(Specification recipe, LinearEstimator.Result result, Optional<TrajectoryFit> trajectory) {
        this(recipe, recipe, result, trajectory);
    }

    private FittedSystem(
            Specification recipe,
            Specification sample,
            LinearEstimator.Result result,
            Optional<TrajectoryFit> trajectory) {
        this.recipe = recipe;
        this.sample = sample;
        this.estimates = result.estimates();
        this.dropped = result.dropped();
        this.trajectory = trajectory;
        this.instrumentTests = new Memo<>(() ->
                recipe.estimation().usesInstruments() ? new Regressions(sample).instrumentTests(estimates) : List.of());
        this.unrestricted = new Memo<>(() ->
                sample.unrestricted().flatMap(free -> Failure.attempt(() -> new SystemRecipe(free).fit().estimates)));
    }

    @Override
    public Estimates estimates() {
        return estimates;
    }

    @Override
    public Optional<Estimates> unrestricted() {
        return unrestricted.get();
    }

    @Override
    public Optional<Sandwich> sandwich() {
        return recipe.errors().sandwich();
    }

    @Override
    public boolean isLeastSquares() {
        return recipe.estimation().kind() == Estimation.Kind.LEAST_SQUARES;
    }

    /** Of the equations' errors in one period. */
    public double[][] errorCovariance() {
        return noise().covariance();
    }

    /** The forecast given that some variables take some paths, and any values that only some of them have at the end of the data. */
    public Forecast forecast(Request request, Map<String, Adjustment> paths) {
        return new SystemEnsemble(this, request, Optional.of(paths)).forecast();
    }

    /** Wald's test of each equality that is given, on the fit without them. */
    private Optional<Table> restrictions() {
        Table.Builder table =
                Table.titled("Tests of what is given", "restriction", "F", "p (small: the data reject it)");
        for (Constraint line : trajectory.isPresent() ? List.<Constraint>of() : recipe.constraints()) {
            Optional.of(line)
                    .filter(Constraint::isEquality)
                    .flatMap(unused -> unrestricted())
                    .flatMap(free -> Failure.attempt(
                            () -> Hypothesis.test(free, line.condition()).fields()))
                    .ifPresent(test -> table.add(line.condition().text())
                            .add((Scalar) test.get("f"))
                            .add(Rounding.p(((NumberValue) test.get("p")).number())));
        }
        return Optional.of(table.build()).filter(built -> !built.rows().isEmpty());
    }

    private Fields instrumentFields() {
        if (instrumentTests.get().isEmpty()) {
            return Fields.NONE;
        }
        Fields.Builder tests = Fields.builder();
        instrumentTests.get().forEach(one -> tests.put(one.variable(), one.fields()));
        return Fields.builder()
                .put("instruments", ListValue.ofTexts(new Instruments(recipe).names()))
                .put("instrument_tests", tests.build())
                .build();
    }

    Specification recipe() {
        return recipe;
    }

    double[] coefficients() {
        return estimates.values();
    }

    private Formula withEstimates(Formula formula) {
        return recipe.withValues(formula, estimates.values());
    }

    /** A matched trajectory; or for a state, one trapezoid step from the observation before; or the equation on the data. */
    @Override
    public Series fittedValues(Series variable) {
        Role role = recipe.roleOf(variable);
        if (trajectory.isPresent()) {
            int v = Series.positionIn(recipe.variables(), variable);
            return Series.of(
                    "fitted " + variable.label(),
                    variable.times(),
                    Statistics.tabulate(
                            variable.length(),
                            row -> trajectory.get().at(v, variable.times().first() + row)));
        }
        Formula fitted = role.fitted(
                withEstimates(recipe.persistence().filtered(role).equation().right()), recipe.times());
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
        return new SystemEnsemble(this, request, Optional.empty()).forecast();
    }

    /** Draws of the params, followed by those of a matched trajectory's first state. */
    ParameterDraws draws(Scheme scheme, Request request) {
        Estimates all = trajectory.map(TrajectoryFit::joint).orElse(estimates);
        return draws(all, scheme, request.seed(), request.workers()).joined(request.draws(), all::influences);
    }

    private ParameterDraws draws(Estimates drawn, Scheme scheme, Seed seed, Workers workers) {
        Memo<Regressions> regressions = new Memo<>(() -> new Regressions(sample));
        return new ParameterDraws(
                        drawn,
                        recipe.estimated().stream().map(Role::series).toList(),
                        trajectory.isPresent() || estimates.equations().isEmpty()
                                ? Optional.empty()
                                : Optional.of(responses -> regressions.get().refit(responses, coefficients())),
                        scheme,
                        seed,
                        workers)
                .within(recipe.givens().region());
    }

    /** The errors of a matched trajectory's observations, or else those of the equations. */
    SystemNoise noise() {
        return trajectory
                .map(TrajectoryFit::noise)
                .orElseGet(() -> SystemNoise.ofEquations(sample, estimates, this::withEstimates));
    }

    Optional<TrajectoryFit> trajectory() {
        return trajectory;
    }

    Stability stability() {
        long now = recipe.start();
        double[] start = Statistics.tabulate(
                recipe.variables().size(),
                v -> trajectory
                        .map(fit -> fit.at(v, now))
                        .orElse(recipe.variables().get(v).atIndex(now)));
        return new SystemStability(
                recipe,
                coefficients(),
                recipe.variables(),
                now,
                start,
                seed -> draws(estimates, recipe.hasData() ? Scheme.usual(true) : Scheme.NOTHING, seed, new Workers(1))
                        ::coefficients,
                recipe::bySite);
    }

    @Override
    public Optional<Estimated> estimated() {
        return Optional.of(this);
    }

    FittedSystem observing(Specification longer) {
        return new FittedSystem(longer, sample, new LinearEstimator.Result(estimates, dropped), trajectory);
    }

    /** The index before which a forecast takes its state. Later values do not move a matched trajectory. */
    long endOfState(Request request) {
        return trajectory.isPresent()
                ? Math.min(request.times().first(), sample.times().last() + 1)
                : request.times().first();
    }

    private String form() {
        return "system of " + Wording.count(recipe.roles().size(), "equation");
    }

    @Override
    public Fields fields() {
        double[] values = trajectory.map(TrajectoryFit::joint).orElse(estimates).values();
        Fields.Builder equations = Fields.builder();
        for (EquationFit fit : estimates.equations()) {
            LinearEquation equation = fit.equation();
            equations.put(
                    equation.variable(),
                    Fields.builder()
                            .putAll(fit.fields())
                            .put(
                                    "fitted",
                                    Series.of("fitted", equation.times(), equation.spread(equation.predicted(values))))
                            .put(
                                    "residuals",
                                    Series.of("residuals", equation.times(), equation.spread(fit.residuals())))
                            .build());
        }
        return Fields.builder()
                .put("form", form())
                .putAll(estimates.fields())
                .putAll(trajectory.map(TrajectoryFit::fields).orElse(Fields.NONE))
                .put("fit", equations.build())
                .putAll(instrumentFields())
                .lazy("fitted", () -> Fitted.byVariable(recipe.variables(), this::fittedValues))
                .lazy("residuals", () -> Fitted.byVariable(recipe.variables(), this::residuals))
                .build();
    }

    @Override
    public List<Block> describe() {
        List<String> lines = new ArrayList<>();
        for (Equation equation : recipe.equationsAsWritten()) {
            lines.add(equation.left().text() + " = "
                    + withEstimates(equation.right()).text()
                    + (equation.estimated() && trajectory.isEmpty() ? " + e" : ""));
        }
        for (Role role : trajectory.isPresent() ? recipe.estimated() : List.<Role>of()) {
            String name = role.variable().name();
            lines.add("observed " + name + " = " + name
                    + (recipe.estimation().logErrors() ? " * exp(error)" : " + error"));
        }
        recipe.constraints().forEach(constraint -> lines.add(constraint.text()));
        Facts facts = Facts.titled("").with("Model", form());
        if (recipe.hasData()) {
            facts = facts.with("Fitted to", recipe.times().span())
                    .with("Estimated by", recipe.estimation().kind().title);
        }
        if (recipe.errors().sandwich().isPresent()) {
            facts = facts.with(
                    "Standard errors", recipe.errors().sandwich().get().summary(estimates));
        }
        if (recipe.errors().order() > 0) {
            facts = facts.with("Errors", "autoregressive");
        }
        if (!instrumentTests.get().isEmpty()) {
            facts = facts.with("Instruments", String.join(", ", new Instruments(recipe).names()));
        }
        if (recipe.roles().stream().anyMatch(Role::isRate)) {
            facts = facts.with("Solver", recipe.solver().summary(recipe.times().calendar()));
        }
        List<List<String>> together = recipe.dynamics().simultaneous();
        if (!together.isEmpty()) {
            facts = facts.with(
                    "Solved together",
                    together.stream().map(block -> Wording.joined(block, "and")).collect(Collectors.joining("; ")));
        }
        List<Block> blocks = new ArrayList<>(
                List.of(facts, recipe.hasData() ? estimates.rounded(new Equations(lines)) : new Equations(lines)));
        if (recipe.hasData()) {
            estimates
                    .describe()
                    .forEach(block -> blocks.add(
                            block instanceof Table table ? new CoefficientTerms(recipe).addedTo(table) : block));
        }
        trajectory.flatMap(TrajectoryFit::table).ifPresent(blocks::add);
        if (!estimates.equations().isEmpty()) {
            blocks.add(EquationFit.table(estimates.equations()));
        }
        if (!instrumentTests.get().isEmpty()) {
            blocks.add(InstrumentTests.table(instrumentTests.get()));
        }
        restrictions().ifPresent(blocks::add);
        blocks.addAll(charts());
        return blocks;
    }

    private List<Block> charts() {
        List<Block> charts = recipe.estimated().stream()
                .map(Role::series)
                .distinct()
                .limit(MOST_CHARTED)
                .filter(variable -> fittedValues(variable).present().length > 0)
                .<Block>flatMap(variable -> Stream.of(
                        Charts.fitted(variable, fittedValues(variable)), Charts.residuals(residuals(variable))))
                .toList();
        return charts.isEmpty()
                ? charts
                : Stream.concat(Stream.of(new Fold("The fit and the residuals")), charts.stream())
                        .toList();
    }

    @Override
    public List<Note> notes() {
        List<Note> notes = new ArrayList<>(trajectory.map(TrajectoryFit::notes).orElse(List.of()));
        notes.addAll(recipe.hasData() ? recipe.givens().notesAt(estimates.values()) : List.of());
        for (int param : dropped) {
            notes.add(
                    Note.warn(
                            "The param " + recipe.params().get(param)
                                    + " was dropped: in these data its term is zero, or a combination of those before it. Take it out, or fix it with `given`."));
        }
        if (recipe.estimation().kind() == Estimation.Kind.LEAST_SQUARES
                && (!recipe.text().options().endogenous().isEmpty()
                        || recipe.dynamics().simultaneous().stream()
                                .flatMap(List::stream)
                                .anyMatch(name -> recipe.estimated().stream()
                                        .anyMatch(role -> role.unknown().text().equals(name))))) {
            notes.add(
                    Note.warn(
                            "Least squares is biased for simultaneous equations; `estimate: two_stage` or `three_stage` is consistent."));
        }
        notes.addAll(recipe.dynamics().notes());
        if (trajectory.isEmpty()) {
            notes.addAll(ResidualTests.warnings(estimates.equations(), recipe.errors()));
        } else if (estimates.equations().stream().anyMatch(fit -> fit.durbinWatson() < 1)) {
            notes.add(
                    Note.warn(
                            "The misses are strongly autocorrelated (Durbin-Watson below 1), so the standard errors and bands are probably too narrow. Shocks may drive the system; a `state` with noise allows for that."));
        }
        notes.addAll(recipe.persistence().notes(recipe.params(), estimates.values()));
        if (recipe.estimation().kind() == Estimation.Kind.TWO_STAGE
                && instrumentTests.get().stream()
                        .allMatch(one -> one.firstStage().isEmpty())) {
            notes.add(
                    Note.warn(
                            "Every term is its own instrument, so these are the estimates of plain least squares. Name what the errors affect under `endogenous:`."));
        }
        notes.addAll(InstrumentTests.notes(instrumentTests.get()));
        return notes;
    }
}
