package org.auspex.runtime.systems.equations;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.terms.Intervention;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Moment;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.systems.solve.Solver;

/** A {@code system} block as it is written; in its formulas, a state is still a param. */
public record SystemText(
        List<Unknown> unknowns, List<Equation> equations, List<Constraint> constraints, Options options) {

    /** The block's options that every kind of system has. */
    public record Options(
            Estimation estimation,
            Solver solver,
            Between between,
            Optional<Period> start,
            ErrorModel errors,
            List<Series> endogenous) {
        public static final Options USUAL = new Options(
                Estimation.of(Estimation.Kind.LEAST_SQUARES),
                Solver.Adaptive.USUAL,
                Between.AUTOMATIC,
                Optional.empty(),
                ErrorModel.PLAIN,
                List.of());

        public Options with(Solver other, Optional<Period> from) {
            return new Options(estimation, other, between, from, errors, endogenous);
        }

        public Options with(ErrorModel other) {
            return new Options(estimation, solver, between, start, other, endogenous);
        }

        public Options with(Between other) {
            return new Options(estimation, solver, other, start, errors, endogenous);
        }
    }

    /** Where each site of its rings, lines and grids lies, by name. */
    public Map<String, Lattice.Site> sites() {
        Map<String, Lattice.Site> sites = new HashMap<>();
        unknowns.forEach(unknown -> unknown.lattice()
                .ifPresent(lattice -> lattice.places()
                        .forEach(place ->
                                sites.put(Lattice.siteName(unknown.name(), place), new Lattice.Site(lattice, place)))));
        return sites;
    }

    public boolean hasStates() {
        return unknowns.stream().anyMatch(Unknown::isState);
    }

    /** The same system for results at another spacing, in which {@code t} still counts units of time. */
    public SystemText every(double spacing) {
        return new SystemText(
                unknowns,
                equations.stream()
                        .map(one -> one.map(side -> side.mapLeaves(SystemText::byUnitsOfTime)))
                        .toList(),
                constraints,
                options.with(options.solver.forSpacing(spacing), options.start));
    }

    private static Formula byUnitsOfTime(Formula leaf) {
        if (leaf instanceof Formula.Dated dated && dated.term() instanceof Intervention change) {
            return change.byUnitsOfTime();
        }
        return leaf instanceof Formula.Position ? Calculus.plus(new Formula.Time(), Calculus.ONE) : leaf;
    }

    /** The series that its equations read, other than those of events alone, which have no calendar of their own. */
    public List<Series> series() {
        return equations.stream()
                .flatMap(equation -> equation.residual().find(Formula.Variable.class).stream())
                .map(Formula.Variable::series)
                .filter(one -> one.everywhere().isEmpty())
                .toList();
    }

    /** When its states hold their starting values: as written, or else at the first time of its regressors, or at 0. */
    public Moment onset() {
        Optional<Timeline> data = series().stream().findFirst().map(Series::times);
        Calendar calendar = data.map(Timeline::calendar)
                .or(() -> options.start
                        .filter(time -> time.unit() != Unit.NUMBER)
                        .map(time -> Calendar.of(time.unit(), 1, 0)))
                .orElse(Calendar.COUNTING);
        return onset(calendar, data.map(Timeline::first).orElse(0L));
    }

    public Moment onset(Calendar calendar, long otherwise) {
        try {
            return options.start.map(time -> Moment.of(calendar, time)).orElse(new Moment(calendar, otherwise, 0));
        } catch (Failure failure) {
            throw failure.problem().about("start").failure();
        }
    }

    /** With rings and lines written out site by site, and starting values in terms of params alone. */
    public SystemText bySite() {
        if (!hasStates()
                && unknowns.stream().anyMatch(unknown -> unknown.lattice().isPresent())) {
            throw Problem.inSpec("a ring or line belongs in a system with `state` lines")
                    .failure();
        }
        Map<String, Unknown> plain = new LinkedHashMap<>();
        for (Unknown unknown : unknowns.stream().flatMap(Unknown::bySite).toList()) {
            Optional<Formula> start = unknown.start()
                    .map(formula -> formula.mapLeaves(
                            leaf -> leaf instanceof Formula.Param named ? startOf(named, plain, unknown) : leaf));
            if (plain.put(unknown.name(), new Unknown(unknown.name(), unknown.isState(), start, Optional.empty()))
                    != null) {
                throw Problem.inSpec("`" + unknown.name() + "` is also the name of a site")
                        .hint("rename it")
                        .failure();
            }
        }
        return new SystemText(List.copyOf(plain.values()), new Sites(unknowns).expand(equations), constraints, options);
    }

    private static Formula startOf(Formula.Param named, Map<String, Unknown> earlier, Unknown reader) {
        return Optional.ofNullable(earlier.get(named.name()))
                .flatMap(other -> other.isState() ? other.start() : Optional.of(named))
                .orElseThrow(() -> Problem.inSpec("the starting value of `" + reader.name() + "` reads `" + named.name()
                                + "`, which has no single one")
                        .hint("start both from a param")
                        .failure());
    }

    /** The same system as one with data: each state is a series with one value, at the onset, and each param is given. */
    public SystemText withSeries(Moment onset) {
        for (Equation equation : equations) {
            if (equation.estimated() && !Jump.isOne(equation)) {
                throw equation.refusal(
                        "this system has no data to estimate the equation from",
                        "write `=` and give each param a value, or add a line such as `d.count ~ x` to say how a series is seen");
            }
        }
        Map<Formula, Formula> series = new HashMap<>();
        List<Constraint> given = new ArrayList<>(constraints);
        for (Unknown unknown : unknowns) {
            Formula param = new Formula.Param(unknown.name());
            if (unknown.isState()) {
                if (equations.stream()
                        .noneMatch(equation -> !Jump.isOne(equation)
                                && equation.left().find(Formula.class).contains(param))) {
                    throw Problem.inSpec("the state `" + unknown.name() + "` has no equation")
                            .hint("add `d(" + unknown.name() + ") = ...`, or make it a `param`")
                            .failure();
                }
                double[] first = {Interpreter.valueOf(unknown.start().orElse(Calculus.ZERO), this::valueOf)};
                series.put(
                        param,
                        Series.column(unknown.name(), new Timeline(onset.calendar(), onset.index(), 1), first)
                                .formula());
            } else if (unknown.start().isPresent()) {
                given.add(new Constraint(
                        new Formula.Binary(
                                Operator.EQUAL, param, unknown.start().get()),
                        null));
            }
        }
        return new SystemText(
                unknowns.stream().filter(unknown -> !unknown.isState()).toList(),
                equations.stream()
                        .map(one -> one.map(side -> side.mapLeaves(leaf -> series.getOrDefault(leaf, leaf))))
                        .toList(),
                given,
                options);
    }

    private double valueOf(String param) {
        return unknowns.stream()
                .filter(unknown -> unknown.name().equals(param))
                .flatMapToDouble(unknown -> unknown.value().stream())
                .findFirst()
                .orElseThrow(() -> Problem.inSpec("a starting value needs `" + param + "`, which has no value")
                        .hint("write `param " + param + " = ...`")
                        .failure());
    }

    /** Errors by name, where the name of a ring or line stands for all its sites. */
    public Map<String, Double> bySite(Map<String, Double> errors) {
        Map<String, Double> all = new TreeMap<>(errors);
        for (Unknown unknown : unknowns) {
            Optional.ofNullable(all.remove(unknown.name()))
                    .ifPresent(error -> unknown.bySite().forEach(site -> all.putIfAbsent(site.name(), error)));
        }
        return all;
    }
}
