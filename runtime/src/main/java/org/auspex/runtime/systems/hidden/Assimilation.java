package org.auspex.runtime.systems.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.equations.Unknown;

/** Gives a system without data the observations of a table whose columns are named as its states. */
public final class Assimilation {
    private Assimilation() {}

    /** {@code errors} are by state or by ring. A state that the first row lacks starts at its written value, give or take the data's spread. */
    public static SystemText of(SystemText system, Frame data, Map<String, Double> errors) {
        if (!system.hasStates() || HiddenRecipe.suits(system)) {
            throw Problem.inSpec("`assimilate` takes a system with `state` lines and no observations")
                    .hint("in a system that has its own, write `filter: ensemble`")
                    .about("system")
                    .failure();
        }
        SystemText text = system.bySite();
        List<String> states = text.unknowns().stream()
                .filter(Unknown::isState)
                .map(Unknown::name)
                .toList();
        Map<String, Double> byState = system.bySite(errors);
        errors.keySet().stream()
                .filter(name -> system.bySite(Map.of(name, 1.0)).keySet().stream()
                        .noneMatch(state ->
                                states.contains(state) && data.columnNames().contains(state)))
                .findFirst()
                .ifPresent(name -> {
                    throw Problem.inSpec("`error:` names `" + name + "`, which is not both a state and a column")
                            .hint("a column must have its state's name, such as `" + states.get(0) + "`")
                            .about("error")
                            .failure();
                });
        List<String> observed = states.stream()
                .filter(state ->
                        byState.containsKey(state) && data.columnNames().contains(state))
                .toList();
        double spread = Statistics.sd(observed.stream()
                .flatMapToDouble(state -> Arrays.stream(data.column(state).present()))
                .toArray());
        List<Equation> equations = new ArrayList<>(text.equations());
        List<Constraint> given = new ArrayList<>(text.constraints());
        List<Unknown> unknowns = new ArrayList<>();
        for (Unknown unknown : text.unknowns()) {
            Formula name = new Formula.Param(unknown.name());
            boolean seen = observed.contains(unknown.name());
            if (seen) {
                equations.add(new Equation(
                        data.column(unknown.name()).formula(),
                        normal(name, Objects.requireNonNull(byState.get(unknown.name()))),
                        true,
                        null));
            }
            if (!unknown.isState()) {
                unknown.start()
                        .ifPresent(value ->
                                given.add(new Constraint(new Formula.Binary(Operator.EQUAL, name, value), null)));
            } else if ((!seen || Double.isNaN(data.column(unknown.name()).get(0))) && isCarried(name, text)) {
                given.add(new Constraint(
                        new Formula.Special(
                                Givens.Prior.NAME,
                                List.of(
                                        name,
                                        normal(Calculus.constant(unknown.value().orElse(0)), spread))),
                        null));
            }
            unknowns.add(
                    unknown.isState()
                            ? new Unknown(unknown.name(), true, Optional.empty(), Optional.empty())
                            : unknown);
        }
        SystemText.Options options = text.options();
        return new SystemText(unknowns, equations, given, options.with(options.solver(), Optional.empty()));
    }

    private static Formula normal(Formula mean, double sd) {
        return new Formula.Special(Family.NORMAL.word(), List.of(mean, Calculus.constant(sd)));
    }

    private static boolean isCarried(Formula state, SystemText text) {
        return text.equations().stream()
                .anyMatch(one -> one.left().find(Formula.class).contains(state)
                        && (one.left().has(Formula.Rate.class) || one.right().has(Formula.Lag.class)));
    }
}
