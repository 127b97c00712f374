package org.auspex.runtime.systems;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.terms.Intervention;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.systems.solve.Solver;

/** A {@code system} block as it is written; in its formulas, a state is still a param. */
public record SystemText(
        List<Unknown> unknowns,
        List<Equation> equations,
        List<Constraint> constraints,
        Estimation estimation,
        Solver solver,
        Between between) {
    boolean hasStates() {
        return unknowns.stream().anyMatch(Unknown::isState);
    }

    /** The same system for results at another spacing, in which {@code t} still counts units of time. */
    SystemText every(double spacing) {
        UnaryOperator<Formula> byTime = side -> side.mapLeaves(SystemText::byUnitsOfTime);
        return new SystemText(
                unknowns,
                equations.stream()
                        .map(one -> new Equation(
                                byTime.apply(one.left()), byTime.apply(one.right()), one.estimated(), one.place()))
                        .toList(),
                constraints,
                estimation,
                solver.forSpacing(spacing),
                between);
    }

    private static Formula byUnitsOfTime(Formula leaf) {
        if (leaf instanceof Formula.Dated dated && dated.term() instanceof Intervention change) {
            return change.byUnitsOfTime();
        }
        return leaf instanceof Formula.Position ? Calculus.plus(new Formula.Time(), Calculus.ONE) : leaf;
    }

    /** The same system as one with data: each state is a series with one value, at time 0, and each param is given. */
    SystemText on(Calendar calendar) {
        if (!hasStates()
                && unknowns.stream().anyMatch(unknown -> unknown.lattice().isPresent())) {
            throw Problem.inSpec("a ring or line belongs in a system with `state` lines")
                    .failure();
        }
        List<Unknown> plain = unknowns.stream().flatMap(Unknown::bySite).toList();
        Set<String> names = new HashSet<>();
        plain.stream().filter(unknown -> !names.add(unknown.name())).findFirst().ifPresent(twice -> {
            throw Problem.inSpec("`" + twice.name() + "` is also the name of a site")
                    .hint("rename it")
                    .failure();
        });
        return new SystemText(plain, new Sites(unknowns).expand(equations), constraints, estimation, solver, between)
                .withSeries(calendar);
    }

    private SystemText withSeries(Calendar calendar) {
        if (!hasStates()) {
            return this;
        }
        equations.forEach(SystemText::requireNoData);
        Map<Formula, Formula> series = new HashMap<>();
        List<Constraint> given = new ArrayList<>(constraints);
        for (Unknown unknown : unknowns) {
            Formula param = new Formula.Param(unknown.name());
            if (unknown.isState()) {
                if (equations.stream()
                        .noneMatch(
                                equation -> equation.left().find(Formula.class).contains(param))) {
                    throw Problem.inSpec("the state `" + unknown.name() + "` has no equation")
                            .hint("add `d(" + unknown.name() + ") = ...`, or make it a `param`")
                            .failure();
                }
                double[] first = {unknown.start().orElse(0)};
                series.put(
                        param,
                        Series.column(unknown.name(), new Timeline(calendar, 0, 1), first)
                                .formula());
            } else if (unknown.start().isPresent()) {
                given.add(new Constraint(
                        new Formula.Binary(
                                Operator.EQUAL,
                                param,
                                Calculus.constant(unknown.start().getAsDouble())),
                        null));
            }
        }
        UnaryOperator<Formula> bind = side -> side.mapLeaves(leaf -> series.getOrDefault(leaf, leaf));
        return new SystemText(
                unknowns.stream().filter(unknown -> !unknown.isState()).toList(),
                equations.stream()
                        .map(one -> new Equation(bind.apply(one.left()), bind.apply(one.right()), false, one.place()))
                        .toList(),
                given,
                estimation,
                solver,
                between);
    }

    private static void requireNoData(Equation equation) {
        if (equation.estimated()) {
            throw equation.refusal(
                    "a system with `state` lines has no data to estimate this equation from",
                    "write `=`, and give each param a value");
        }
        for (Formula.Variable variable : equation.residual().find(Formula.Variable.class)) {
            throw equation.refusal(
                    "a system with `state` lines cannot read the series `" + variable.name() + "`",
                    "its variables are either all states, or all series from files");
        }
    }
}
