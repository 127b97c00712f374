package org.auspex.runtime.systems.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Moment;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.systems.equations.Between;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Jump;
import org.auspex.runtime.systems.equations.Role;
import org.auspex.runtime.systems.solve.Switches;

/**
 * A system's equations, each with its variable: all that solving them needs beside the regressors and the assumptions.
 *
 * @param onset when a system with {@code state} lines starts; before it, they hold their starting values
 * @param derived the variables that are computed at the onset, rather than given
 */
public record EquationSet(
        List<Role> roles,
        List<Jump> jumps,
        List<String> params,
        Timeline times,
        Between between,
        Optional<Moment> onset,
        List<Integer> derived) {

    public List<Series> variables() {
        return roles.stream().map(Role::series).toList();
    }

    public EquationSet deriving(List<Integer> variables) {
        return new EquationSet(roles, jumps, params, times, between, onset, variables);
    }

    public Dynamics dynamics(Assumptions assumptions, Steering steering) {
        return new Dynamics(this, new Inputs(variables(), assumptions), steering);
    }

    /** The right sides as solved for the variables or their rates, then the sizes of the jumps. */
    public List<Formula> formulas() {
        return Stream.concat(
                        roles.stream().map(role -> role.solve(role.equation().right(), times)),
                        jumps.stream().map(Jump::size))
                .toList();
    }

    /** The number of the variable that a leaf of those formulas is, or -1. */
    public int variableOf(Formula leaf) {
        return IntStream.range(0, leaf instanceof Formula.Variable ? roles.size() : 0)
                .filter(v -> roles.get(v).series().isSameAs(((Formula.Variable) leaf).series()))
                .findFirst()
                .orElse(-1);
    }

    /**
     * The system with its sensitivity equations. Each variable and each param gets a twin, after all the others of its kind. Given
     * a direction in the twins of the params and of the start, the variables' twins are the derivatives in that direction.
     */
    public EquationSet withTwins() {
        List<Formula.Variable> twins = roles.stream()
                .map(role -> (Formula.Variable) Series.column(
                                role.variable().name() + "'",
                                role.series().times(),
                                new double[role.series().length()])
                        .formula())
                .toList();
        UnaryOperator<Formula> twin = leaf -> {
            if (leaf instanceof Formula.Param param) {
                return new Formula.Param(param.name() + "'");
            }
            return variableOf(leaf) < 0 ? Calculus.ZERO : twins.get(variableOf(leaf));
        };
        List<Role> both = new ArrayList<>(roles);
        List<Formula> solved = formulas();
        for (int v = 0; v < roles.size(); v++) {
            Formula unknown = roles.get(v).isRate() ? new Formula.Rate(twins.get(v)) : twins.get(v);
            both.add(new Role(
                    new Equation(
                            unknown,
                            Calculus.along(solved.get(v), twin),
                            false,
                            roles.get(v).equation().place()),
                    twins.get(v),
                    unknown));
        }
        return new EquationSet(
                both,
                Stream.concat(
                                jumps.stream(),
                                jumps.stream()
                                        .map(jump -> new Jump(
                                                twins.get(variableOf(jump.state())),
                                                Calculus.along(jump.size(), twin),
                                                jump.times())))
                        .toList(),
                Stream.concat(params.stream(), params.stream().map(name -> name + "'"))
                        .toList(),
                times,
                between,
                onset,
                Stream.concat(derived.stream(), derived.stream().map(v -> roles.size() + v))
                        .toList());
    }

    /** Whether the twins are the whole derivative: no param or state moves the time of a step in the rates, or a delay. */
    public boolean isSmooth() {
        return formulas().stream()
                .flatMap(formula -> formula.find(Formula.class).stream())
                .noneMatch(part -> part instanceof Formula.Delay delay
                        ? delay.length().has(Formula.Param.class)
                        : Switches.steps(part)
                                && part.find(Formula.class).stream()
                                        .anyMatch(leaf -> leaf instanceof Formula.Param || variableOf(leaf) >= 0));
    }
}
