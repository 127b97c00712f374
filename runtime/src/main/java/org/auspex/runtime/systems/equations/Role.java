package org.auspex.runtime.systems.equations;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Inversion;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;

/**
 * What an equation determines: a variable, or that variable's rate of change.
 *
 * @param unknown the part of the left side to solve for: the variable, or {@code d(...)}
 */
public record Role(Equation equation, Formula.Variable variable, Formula unknown) {
    public boolean isRate() {
        return unknown instanceof Formula.Rate;
    }

    public Series series() {
        return variable.series().named(variable.name());
    }

    /**
     * Gives each equation a variable of its own: the one under {@code d} if there is one, otherwise the first on its left
     * side that no other equation needs. Equations with the fewest candidates choose first.
     */
    public static List<Role> assign(List<Equation> equations) {
        return assign(equations, List.of());
    }

    /** An equation whose left side is taken is then solved for one of some endogenous series that has none. */
    public static List<Role> assign(List<Equation> equations, List<Series> endogenous) {
        List<List<Role>> candidates = equations.stream().map(Role::candidates).toList();
        Map<Integer, Role> roles = new TreeMap<>();
        List<List<Role>> open = new ArrayList<>(candidates);
        while (roles.size() < equations.size()) {
            int next = IntStream.range(0, equations.size())
                    .filter(i -> !roles.containsKey(i))
                    .boxed()
                    .min(Comparator.comparingInt(i -> open.get(i).size()))
                    .orElseThrow();
            if (open.get(next).isEmpty()) {
                open.set(
                        next,
                        implicit(
                                equations.get(next),
                                endogenous,
                                Stream.concat(
                                                roles.values().stream(),
                                                candidates.stream()
                                                        .filter(own -> own.size() == 1)
                                                        .flatMap(List::stream))
                                        .toList()));
            }
            if (open.get(next).isEmpty()) {
                throw equations
                        .get(next)
                        .refusal(
                                "`" + candidates.get(next).get(0).variable.name() + "` already has an equation",
                                "each equation needs a variable of its own; for supply and demand, name quantity and price in `endogenous:`");
            }
            Role chosen = open.get(next).get(0);
            roles.put(next, chosen);
            open.replaceAll(own -> own.stream()
                    .filter(role -> !role.variable.series().isSameAs(chosen.variable.series()))
                    .toList());
        }
        return List.copyOf(roles.values());
    }

    private static List<Role> implicit(Equation equation, List<Series> endogenous, List<Role> taken) {
        return endogenous.stream()
                .filter(series ->
                        taken.stream().noneMatch(role -> role.variable.series().isSameAs(series)))
                .map(series -> equation.right().find(Formula.Variable.class).stream()
                        .filter(read -> read.series().isSameAs(series))
                        .findFirst()
                        .orElse(new Formula.Variable(series.label(), series)))
                .sorted(Comparator.comparing(variable -> Inversion.occurrences(equation.right(), variable) == 0))
                .map(variable -> new Role(equation, variable, variable))
                .toList();
    }

    /** Whether its variable is not on the left, and is found together with others. */
    boolean isImplicit() {
        return !isRate() && Inversion.occurrences(equation.left(), unknown) == 0;
    }

    /** The variable's value on the data, given the right side's formula; NaN if that cannot be solved for it. */
    public Formula fitted(Formula right, Timeline times) {
        return isImplicit()
                ? Inversion.solve(/* left= */ right, unknown, /* right= */ equation.left(), Inversion.signsOver(times))
                        .map(Inversion::solution)
                        .orElse(Calculus.constant(Double.NaN))
                : solve(right, times);
    }

    private static List<Role> candidates(Equation equation) {
        Formula left = equation.left();
        if (left.has(Formula.Param.class)) {
            throw equation.refusal(
                    "the left side holds the param `"
                            + left.find(Formula.Param.class).get(0).name() + "`",
                    "move params to the right side");
        }
        List<Role> rates = new ArrayList<>();
        for (Formula.Rate rate : left.find(Formula.Rate.class)) {
            List<Formula.Variable> inside = rate.find(Formula.Variable.class);
            boolean plain = !rate.operand().readsTime()
                    && Stream.of(Formula.Rate.class, Formula.Lag.class).noneMatch(rate.operand()::has);
            if (inside.size() != 1 || !plain) {
                throw equation.refusal(
                        "cannot solve `" + rate.text() + "` for a rate of change",
                        "on the left, `d` takes one variable or a function of it");
            }
            rates.add(new Role(equation, inside.get(0), rate));
        }
        List<Role> candidates = !rates.isEmpty()
                ? rates
                : left.find(Formula.Variable.class).stream()
                        .filter(variable -> Inversion.occurrences(left, variable) > 0)
                        .map(variable -> new Role(equation, variable, variable))
                        .toList();
        if (candidates.isEmpty()) {
            throw equation.refusal(
                    "the left side has no variable to solve for", "put a series there, or `d(...)` of one");
        }
        return candidates;
    }

    /** The variable or its rate, in terms of the value of the right side. */
    public Formula solve(Formula right, Timeline times) {
        if (isImplicit()) {
            // Newton's method finds where this equals the variable, which is where the two sides agree.
            return Calculus.plus(variable, Calculus.minus(equation.left(), right));
        }
        Formula solution = Inversion.solve(equation.left(), unknown, right, Inversion.signsOver(times))
                .orElseThrow(() -> equation.refusal(
                        "cannot solve `" + equation.left().text() + "` for `" + unknown.text() + "`",
                        "it must stand once, under arithmetic, powers, `log`, `exp` or `sqrt` only"))
                .solution();
        // d(f(x)) = f'(x) d(x)
        return unknown instanceof Formula.Rate rate
                ? Calculus.over(solution, Calculus.derivative(rate.operand(), variable))
                : solution;
    }
}
