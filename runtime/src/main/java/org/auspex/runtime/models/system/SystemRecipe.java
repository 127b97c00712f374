package org.auspex.runtime.models.system;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.models.Assumptions;
import org.auspex.runtime.models.Fitted;
import org.auspex.runtime.models.Recipe;
import org.auspex.runtime.models.Regressors;
import org.auspex.runtime.models.Request;
import org.auspex.runtime.models.estimate.LinearEquation;
import org.auspex.runtime.models.estimate.LinearEstimator;
import org.auspex.runtime.models.input.Inputs;
import org.auspex.runtime.models.input.Scenario;
import org.auspex.runtime.models.perturb.Scheme;
import org.auspex.runtime.numerics.AffineSpace;

/** A system of equations that are linear in their params. Its structure is checked when it is made. */
public final class SystemRecipe implements Recipe {
    private final List<String> params;
    private final List<Role> roles;
    private final List<Series> variables;
    private final List<Constraint> constraints;
    private final AffineSpace allowed;
    private final Timeline times;
    private final int stepsPerPeriod;
    private final Dynamics dynamics;

    public SystemRecipe(List<String> declared, List<Equation> equations, List<Constraint> constraints, Solver solver) {
        if (equations.isEmpty()) {
            throw Problem.inSpec("this system has no equation")
                    .hint("add one, such as `d(y) ~ a + b * y`")
                    .failure();
        }
        this.roles = Role.assign(equations);
        this.variables = roles.stream().map(Role::series).toList();
        variables.forEach(variables.get(0)::requireAligned);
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
        this.constraints = constraints;
        Set<String> used = new HashSet<>();
        equations.forEach(
                equation -> equation.right().find(Formula.Param.class).forEach(param -> used.add(param.name())));
        constraints.forEach(
                given -> given.condition().find(Formula.Param.class).forEach(param -> used.add(param.name())));
        this.params = declared.stream().filter(used::contains).toList();
        this.allowed = new AffineSpace(params.size());
        constraints.forEach(constraint -> constraint.apply(params, allowed));
        equations.forEach(this::requireEstimable);
        this.stepsPerPeriod = solver.stepsPerPeriod(times.calendar());
        this.dynamics = dynamics(Assumptions.NONE);
    }

    private void requireEstimable(Equation equation) {
        if (equation.estimated()) {
            if (LinearForm.of(equation.right()).isEmpty()) {
                throw equation.refusal(
                        "this equation is not linear in its params",
                        "each term may hold one param, as a factor; taking logarithms often helps");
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

    /** The right side of a variable's equation, as written. */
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

    int stepsPerPeriod() {
        return stepsPerPeriod;
    }

    Dynamics dynamics(Assumptions assumptions) {
        return new Dynamics(roles, params, times, new Inputs(variables, assumptions));
    }

    /** The last time at which the whole state was observed. */
    private long start() {
        boolean continuous = roles.stream().anyMatch(Role::isRate);
        List<Series> state = roles.stream()
                .filter(role -> role.isRate() || !continuous)
                .map(Role::series)
                .toList();
        for (long index = times.last(); index >= times.first(); index--) {
            long at = index;
            if (state.stream().noneMatch(variable -> Double.isNaN(variable.atIndex(at)))) {
                return index;
            }
        }
        throw Problem.inData("there is no time at which "
                        + Wording.quoted(state.stream().map(Series::label).toList(), "and") + " all have values")
                .failure();
    }

    Scenario scenario(Dynamics bound, Request request) {
        return new Scenario(
                bound.inputs(), bound.drivers(), start(), !bound.states().isEmpty(), request);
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
        request.scheme()
                .flatMap(Scheme::parameters)
                .ifPresent(form ->
                        form.requireAmong(estimated().stream().map(Role::series).toList()));
        scenario(dynamics(request.assumptions()), request);
    }

    @Override
    public Fitted fit() {
        List<LinearEquation> equations = estimated().stream().map(this::design).toList();
        return new FittedSystem(this, LinearEstimator.estimate(params, equations, allowed));
    }

    private LinearEquation design(Role role) {
        LinearForm form = LinearForm.of(role.equation().right()).orElseThrow();
        List<String> own = params.stream().filter(form.factors()::containsKey).toList();
        return LinearEquation.ofCompleteRows(
                role.variable().name(),
                times,
                evaluate(role.equation().left()),
                evaluate(form.offset()),
                own.stream().mapToInt(params::indexOf).toArray(),
                own.stream()
                        .map(param ->
                                evaluate(Objects.requireNonNull(form.factors().get(param))))
                        .toArray(double[][]::new));
    }

    /** A formula without params, on the data. */
    double[] evaluate(Formula formula) {
        return Series.evaluate(formula, times).values();
    }
}
