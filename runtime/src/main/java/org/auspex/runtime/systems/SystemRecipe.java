package org.auspex.runtime.systems;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.model.Ability;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Regressors;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.SolvedForward;
import org.auspex.runtime.model.estimate.LinearEstimator;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.model.scheme.InitialPerturbation;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.systems.solve.Solver;

/** A system of equations. Its structure is checked when it is made. */
public final class SystemRecipe implements Recipe, WrittenEquations {
    private final List<String> params;
    private final List<Role> roles;
    private final List<Series> variables;
    private final List<Constraint> constraints;
    private final AffineSpace allowed;
    private final Timeline times;
    private final SystemText written;
    private final Dynamics dynamics;

    /** {@code stateCalendar} gives the times of a system that has no data. */
    public SystemRecipe(SystemText written, Calendar stateCalendar) {
        this.written = written;
        SystemText text = written.on(stateCalendar);
        List<Equation> equations = text.equations();
        if (equations.isEmpty()) {
            throw Problem.inSpec("this system has no equation")
                    .hint("add one, such as `d(y) ~ a + b * y`")
                    .failure();
        }
        this.roles = Role.assign(equations);
        this.variables = roles.stream().map(Role::series).toList();
        variables.forEach(variables.get(0)::requireAligned);
        if (variables.get(0).calendar().isUneven()) {
            throw Retimed.uneven("system", variables.get(0));
        }
        this.times = variables
                .get(0)
                .times()
                .between(
                        variables.stream()
                                .mapToLong(variable -> variable.times().first())
                                .min()
                                .orElseThrow(),
                        variables.stream()
                                .mapToLong(variable -> variable.times().last())
                                .max()
                                .orElseThrow());
        this.constraints = text.constraints();
        Set<String> used = new HashSet<>();
        equations.forEach(
                equation -> equation.right().find(Formula.Param.class).forEach(param -> used.add(param.name())));
        constraints.forEach(
                given -> given.condition().find(Formula.Param.class).forEach(param -> used.add(param.name())));
        this.params = text.unknowns().stream()
                .map(Unknown::name)
                .filter(used::contains)
                .toList();
        this.allowed = new AffineSpace(params.size());
        constraints.forEach(constraint -> constraint.apply(params, allowed));
        equations.forEach(this::requireEstimable);
        if (hasData()) {
            solver().stepsPerPeriod(times.calendar());
        }
        this.dynamics = dynamics(Assumptions.NONE);
    }

    private void requireEstimable(Equation equation) {
        if (equation.estimated()) {
            for (Formula.Param param : equation.right().find(Formula.Param.class)) {
                // The time of a switch moves a solution smoothly, though not its rate.
                boolean integrated = matchesTrajectory() && equation.left().has(Formula.Rate.class);
                if (!integrated && Calculus.isZero(Calculus.derivative(equation.right(), param))) {
                    throw equation.refusal(
                            "this equation is not smooth in `" + param.name() + "`, so it cannot be estimated",
                            "write a number in its place");
                }
            }
            return;
        }
        for (Formula.Param param : equation.right().find(Formula.Param.class)) {
            int j = params.indexOf(param.name());
            boolean determined = Arrays.stream(allowed.directions())
                    .filter(direction -> direction[j] != 0)
                    .allMatch(direction -> IntStream.range(0, direction.length)
                            .anyMatch(k -> direction[k] != 0 && isEstimated(params.get(k))));
            if (!determined) {
                throw equation.refusal(
                        "nothing determines `" + param.name() + "`: an equation with `=` is not estimated",
                        "write `~` to estimate it, or fix the param with `given`");
            }
        }
    }

    private boolean isEstimated(String param) {
        return estimated().stream()
                .anyMatch(role ->
                        role.equation().right().find(Formula.Param.class).contains(new Formula.Param(param)));
    }

    List<Role> roles() {
        return roles;
    }

    @Override
    public Formula rightSideFor(Series variable) {
        return roleOf(variable).equation().right();
    }

    Role roleOf(Series variable) {
        return roles.stream()
                .filter(role -> role.series().isSameAs(variable))
                .findFirst()
                .orElseThrow();
    }

    /** The equations that have an error term. */
    List<Role> estimated() {
        return roles.stream().filter(role -> role.equation().estimated()).toList();
    }

    List<String> params() {
        return params;
    }

    List<Constraint> constraints() {
        return constraints;
    }

    /** From the first row of any variable to the last. */
    Timeline times() {
        return times;
    }

    Solver solver() {
        return written.solver();
    }

    Estimation estimation() {
        return written.estimation();
    }

    boolean hasData() {
        return !written.hasStates();
    }

    AffineSpace allowed() {
        return allowed;
    }

    boolean hasStartingValues() {
        return written.unknowns().stream().anyMatch(unknown -> unknown.start().isPresent());
    }

    /** Where a non-linear search starts: at the written values, or else at 1. */
    double[] startingValues() {
        return written.unknowns().stream()
                .flatMap(Unknown::bySite)
                .filter(unknown -> params.contains(unknown.name()))
                .mapToDouble(unknown -> unknown.start().orElse(1))
                .toArray();
    }

    Dynamics dynamics(Assumptions assumptions) {
        return new Dynamics(roles, params, times, new Inputs(variables, assumptions), written.between(), Steering.NONE);
    }

    Dynamics dynamics(Request request) {
        return new Dynamics(
                roles,
                params,
                times,
                new Inputs(variables, request.assumptions()),
                written.between(),
                Steering.of(this, request));
    }

    /** The last time at which the whole state was observed. */
    long start() {
        return startBefore(times.last() + 1);
    }

    /** The same before an index. */
    long startBefore(long end) {
        boolean continuous = roles.stream().anyMatch(Role::isRate);
        List<Series> state = roles.stream()
                .filter(role -> role.isRate() || !continuous)
                .map(Role::series)
                .toList();
        for (long index = Math.min(end - 1, times.last()); index >= times.first(); index--) {
            long at = index;
            if (state.stream().noneMatch(variable -> Double.isNaN(variable.atIndex(at)))) {
                return index;
            }
        }
        throw Problem.inData("there is no time"
                        + (end > times.last()
                                ? ""
                                : " before " + times.calendar().at(end)) + " at which "
                        + Wording.quoted(state.stream().map(Series::label).toList(), "and") + " all have values")
                .failure();
    }

    Scenario scenario(Dynamics bound, Request request) {
        return new Scenario(
                bound.inputs(),
                bound.drivers(),
                startBefore(request.times().first()),
                !bound.states().isEmpty(),
                request);
    }

    @Override
    public String method() {
        return "system";
    }

    @Override
    public List<Series> variables() {
        return variables;
    }

    @Override
    public Regressors regressors() {
        return dynamics.inputs().regressors();
    }

    @Override
    public void check(Request request) {
        request.scheme().ifPresent(this::requirePerturbable);
        solver().stepsPerPeriod(times.calendar());
        scenario(dynamics(request), request);
    }

    private void requirePerturbable(Scheme scheme) {
        if (!hasData() && (scheme.hasNoise() || scheme.parameters().isPresent())) {
            throw Problem.inSpec("a system without data has no estimates of its noise or of its params' errors")
                    .hint("perturb its `initial:` state, or give its params `ranges:`")
                    .about("under")
                    .failure();
        }
        for (String name : scheme.ranges().keySet()) {
            int j = params.indexOf(name);
            if (j < 0) {
                throw Problem.inSpec("`ranges:` names `" + name + "`, which is not a param of this system")
                        .hint(Wording.suggest(name, params, "its params are"))
                        .about("under")
                        .failure();
            } else if (Arrays.stream(allowed.directions()).anyMatch(direction -> direction[j] != 0)) {
                throw Problem.inSpec("`ranges:` is for fixed params, and `" + name + "` is estimated")
                        .hint("fix it with `given`, or use `parameters:`")
                        .about("under")
                        .failure();
            }
        }
        scheme.parameters()
                .ifPresent(form ->
                        form.requireAmong(estimated().stream().map(Role::series).toList()));
        scheme.initial().ifPresent(form -> {
            if (form.kind() != InitialPerturbation.Kind.RANDOM) {
                requireAutonomous("under");
            }
            List<String> carried = dynamics.memory().stream()
                    .map(v -> variables.get(v).label())
                    .toList();
            for (String name : bySite(form.errors()).keySet()) {
                if (!carried.contains(name)) {
                    throw Problem.inSpec("`error:` names `" + name + "`, which is not part of this system's state")
                            .hint(Wording.suggest(name, carried, "the state is"))
                            .about("under")
                            .failure();
                }
            }
        });
    }

    @Override
    public void requireAutonomous(String argument) {
        objectionToStability().ifPresent(objection -> {
            throw Problem.inSpec("this system's stability cannot be analysed: " + objection)
                    .about(argument)
                    .failure();
        });
    }

    private Optional<String> objectionToStability() {
        if (dynamics.states().isEmpty()) {
            return Optional.of("it has no differential equation");
        }
        if (!dynamics.isAutonomous()) {
            return Optional.of("its rates depend on the time or on lags");
        }
        if (!dynamics.rates().simultaneous().isEmpty()) {
            return Optional.of("its rates depend on simultaneous equations");
        }
        return Optional.empty();
    }

    @Override
    public boolean promises(Class<? extends Ability> kind) {
        return kind == Stability.class;
    }

    @Override
    public List<Ability> abilities() {
        boolean tiedToCalendar = hasData()
                || dynamics.states().isEmpty()
                || dynamics.drivers().stream().anyMatch(driver -> driver.has(Formula.Lag.class));
        AnySpacing respaced = this::every;
        Ability forward = new Forward(
                Stream.concat(variables.stream().map(Series::label), params.stream())
                        .collect(Collectors.toSet()),
                hasData());
        return tiedToCalendar ? List.of(this, forward) : List.of(this, forward, respaced);
    }

    private record Forward(Set<String> steerable, boolean hasData) implements SolvedForward {}

    private Recipe every(double spacing) {
        return new SystemRecipe(
                written.every(spacing),
                Calendar.of(Unit.NUMBER, Period.of(spacing).orElseThrow().tick(), 0));
    }

    @Override
    public Fitted fit() {
        if (matchesTrajectory()) {
            TrajectoryFit fit = new TrajectorySearch(this).fit();
            return new FittedSystem(this, new LinearEstimator.Result(fit.params(), List.of()), Optional.of(fit));
        }
        return new FittedSystem(this, new Regressions(this).estimate(), Optional.empty());
    }

    private boolean matchesTrajectory() {
        return estimation().kind() == Estimation.Kind.TRAJECTORY && !estimated().isEmpty();
    }

    Formula withValues(Formula formula, double[] values) {
        return formula.mapLeaves(leaf -> leaf instanceof Formula.Param param && params.contains(param.name())
                ? Calculus.constant(values[params.indexOf(param.name())])
                : leaf);
    }

    /** A formula without params, on the data. */
    double[] evaluate(Formula formula) {
        return Series.evaluate(formula, times).values();
    }

    /** With {@code x[i]} left as it stands. */
    List<Equation> equationsAsWritten() {
        return written.equations();
    }

    Map<String, Double> bySite(Map<String, Double> errors) {
        Map<String, Double> all = new TreeMap<>(errors);
        for (Unknown unknown : written.unknowns()) {
            Optional.ofNullable(all.remove(unknown.name()))
                    .ifPresent(error -> unknown.bySite().forEach(site -> all.putIfAbsent(site.name(), error)));
        }
        return all;
    }
}
