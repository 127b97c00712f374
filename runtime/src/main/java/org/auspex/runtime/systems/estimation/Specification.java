package org.auspex.runtime.systems.estimation;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Moment;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.input.Scenario;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Estimation;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.equations.Jump;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.equations.Unknown;
import org.auspex.runtime.systems.simulation.Dynamics;
import org.auspex.runtime.systems.simulation.EquationSet;
import org.auspex.runtime.systems.simulation.Steering;
import org.auspex.runtime.systems.solve.Solver;

/** A system of equations laid over its data, before anything is estimated. Its structure is checked when it is made. */
public final class Specification {
    private final List<String> params;
    private final List<Role> roles;
    private final List<Series> variables;
    private final List<Constraint> constraints;
    private final Givens givens;
    private final Persistence persistence;
    private final Timeline times;
    private final SystemText written;
    private final EquationSet structure;

    /** The states whose starting values are made of params. */
    private final List<Unknown> starts;

    private final Dynamics dynamics;

    public Specification(SystemText written) {
        this(written, written.hasStates() ? Optional.of(written.onset()) : Optional.empty());
    }

    /** {@code onset} is that of a system with {@code state} lines. */
    public Specification(SystemText written, Optional<Moment> onset) {
        this.written = written;
        SystemText plain = written.bySite();
        SystemText text = onset.map(plain::withSeries).orElse(plain);
        List<Equation> equations = text.equations().stream()
                .filter(equation -> !Jump.isOne(equation))
                .toList();
        if (onset.isEmpty()) {
            SystemChecks.requireNoStateLines(text);
        }
        this.starts = plain.unknowns().stream()
                .filter(unknown -> unknown.isState()
                        && unknown.start().isPresent()
                        && unknown.value().isEmpty())
                .toList();
        if (equations.isEmpty()) {
            throw Problem.inSpec("this system has no equation")
                    .hint("add one, such as `d(y) ~ a + b * y`")
                    .failure();
        }
        this.roles = Role.assign(equations, written.options().endogenous());
        this.persistence = new Persistence(roles, errors());
        this.variables = roles.stream().map(Role::series).toList();
        variables.forEach(variables.get(0)::requireAligned);
        if (onset.isEmpty() && variables.get(0).calendar().isUneven()) {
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
        text.equations()
                .forEach(equation ->
                        equation.right().find(Formula.Param.class).forEach(param -> used.add(param.name())));
        constraints.forEach(
                given -> given.condition().find(Formula.Param.class).forEach(param -> used.add(param.name())));
        this.params = Stream.concat(
                        text.unknowns().stream().map(Unknown::name).filter(used::contains),
                        persistence.params().stream())
                .toList();
        new SystemChecks(this).requireErrorsApply();
        this.givens = Givens.of(params, constraints);
        List<Jump> jumps = text.equations().stream()
                .filter(Jump::isOne)
                .map(jump -> Jump.of(jump, roles, onset))
                .toList();
        this.structure =
                new EquationSet(roles, jumps, params, times, written.options().between(), onset, List.of());
        text.equations().forEach(new SystemChecks(this)::requireEstimable);
        if (hasData()) {
            solver().stepsPerPeriod(times.calendar());
        }
        this.dynamics = dynamics(Assumptions.NONE);
    }

    public ErrorModel errors() {
        return written.options().errors();
    }

    public Persistence persistence() {
        return persistence;
    }

    /** The same system without the lines that are given of estimated params; empty if it has none. */
    public Optional<Specification> unrestricted() {
        List<Constraint> kept = constraints.stream()
                .filter(line -> !line.condition().find(Formula.Param.class).stream()
                        .allMatch(param -> isEstimated(param.name())))
                .toList();
        return kept.size() == constraints.size() || !hasData()
                ? Optional.empty()
                : Failure.attempt(() -> new Specification(
                        new SystemText(written.unknowns(), written.equations(), kept, written.options())));
    }

    boolean isEstimated(String param) {
        return estimated().stream()
                .anyMatch(role ->
                        role.equation().right().find(Formula.Param.class).contains(new Formula.Param(param)));
    }

    public List<Role> roles() {
        return roles;
    }

    public Role roleOf(Series variable) {
        return roles.stream()
                .filter(role -> role.series().isSameAs(variable))
                .findFirst()
                .orElseThrow();
    }

    /** The equations that have an error term. */
    public List<Role> estimated() {
        return roles.stream().filter(role -> role.equation().estimated()).toList();
    }

    public List<String> params() {
        return params;
    }

    public List<Constraint> constraints() {
        return constraints;
    }

    /** From the first row of any variable to the last. */
    public Timeline times() {
        return times;
    }

    public Solver solver() {
        return written.options().solver();
    }

    public Estimation estimation() {
        return written.options().estimation();
    }

    public boolean hasData() {
        return !written.hasStates();
    }

    AffineSpace allowed() {
        return givens.allowed();
    }

    public Givens givens() {
        return givens;
    }

    public EquationSet structure() {
        return structure;
    }

    boolean hasStartingValues() {
        return written.unknowns().stream().anyMatch(unknown -> unknown.start().isPresent());
    }

    /** Where a non-linear search starts: at the written values, or else at 1. */
    double[] startingValues() {
        Map<String, Double> values = new HashMap<>();
        written.unknowns().stream()
                .flatMap(Unknown::bySite)
                .forEach(unknown -> unknown.value().ifPresent(value -> values.put(unknown.name(), value)));
        persistence.params().forEach(name -> values.put(name, 0.0));
        return Statistics.tabulate(params.size(), j -> values.getOrDefault(params.get(j), givens.guess(j, 1)));
    }

    /** The variables at the start, with those that are made of params computed anew. */
    public double[] startFor(double[] observed, double[] coefficients) {
        double[] state = starts.isEmpty() ? observed : observed.clone();
        for (Unknown unknown : starts) {
            state[variables.stream().map(Series::label).toList().indexOf(unknown.name())] =
                    Interpreter.valueOf(unknown.start().orElseThrow(), name -> coefficients[params.indexOf(name)]);
        }
        return state;
    }

    /** With nothing assumed. */
    public Dynamics dynamics() {
        return dynamics;
    }

    public Dynamics dynamics(Assumptions assumptions) {
        return structure.dynamics(assumptions, Steering.NONE);
    }

    public Dynamics dynamics(Request request) {
        return structure.dynamics(request.assumptions(), steering(request));
    }

    /** The last time at which the whole state was observed. */
    public long start() {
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

    public Scenario scenario(Dynamics bound, Request request) {
        return scenario(bound, request, request.times().first());
    }

    /** One that starts from a state before an index. */
    public Scenario scenario(Dynamics bound, Request request, long end) {
        return new Scenario(bound.inputs(), bound.reads(), startBefore(end), bound.readsAtStart(), !hasData(), request);
    }

    public List<Series> variables() {
        return variables;
    }

    public SystemText text() {
        return written;
    }

    /** Whether its equations mean the same on any calendar. */
    public boolean hasAnySpacing() {
        return !dynamics.states().isEmpty()
                && dynamics.inputs().size() == variables.size()
                && structure.jumps().stream().noneMatch(jump -> jump.times().isEmpty())
                && dynamics.drivers().stream().noneMatch(driver -> driver.has(Formula.Lag.class));
    }

    public boolean matchesTrajectory() {
        return estimation().kind() == Estimation.Kind.TRAJECTORY && !estimated().isEmpty();
    }

    public Formula withValues(Formula formula, double[] values) {
        return formula.mapLeaves(leaf -> leaf instanceof Formula.Param param && params.contains(param.name())
                ? Calculus.constant(values[params.indexOf(param.name())])
                : leaf);
    }

    /** A formula without params, on the data. */
    double[] evaluate(Formula formula) {
        return Series.evaluate(formula, times).values();
    }

    /** With {@code x[i]} left as it stands. */
    public List<Equation> equationsAsWritten() {
        return written.equations();
    }

    public Map<String, Double> bySite(Map<String, Double> errors) {
        return written.bySite(errors);
    }

    /** Its variables, and its params but for those that only a starting value reads. */
    public Set<String> steerable() {
        Stream<String> felt = structure.formulas().stream()
                .flatMap(formula -> formula.find(Formula.Param.class).stream())
                .map(Formula.Param::name);
        return Stream.concat(
                        variables.stream().map(Series::label),
                        starts.isEmpty()
                                ? params.stream()
                                        .filter(name -> !persistence.params().contains(name))
                                : felt)
                .collect(Collectors.toSet());
    }

    /** The same system with its results at another spacing, if no data and no lag tie it to a calendar. */
    public Optional<Specification> every(double spacing) {
        if (hasData() || !hasAnySpacing() || times.calendar().unit() != Unit.NUMBER) {
            return Optional.empty();
        }
        return Optional.of(new Specification(
                written.every(spacing),
                Optional.of(written.onset(
                        Calendar.of(
                                Unit.NUMBER, Period.of(spacing).orElseThrow().tick(), 0),
                        0))));
    }

    /** Refuses a request that no fit could serve. */
    public void check(Request request) {
        request.scheme().ifPresent(new SystemChecks(this)::requirePerturbable);
        errors().requireHonoured(request.scheme());
        solver().stepsPerPeriod(times.calendar());
        scenario(dynamics(request), request);
    }

    public Steering steering(Request request) {
        return Steering.of(structure, () -> startBefore(request.times().first()), request);
    }
}
