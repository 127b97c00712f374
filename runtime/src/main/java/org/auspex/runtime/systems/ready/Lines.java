package org.auspex.runtime.systems.ready;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.equations.Unknown;
import org.auspex.runtime.systems.hidden.HiddenOptions;
import org.auspex.runtime.systems.hidden.HiddenRecipe;

/** Collects the lines of a system that a function writes. */
final class Lines {
    private final Map<String, Double> means = new LinkedHashMap<>();
    private final List<Unknown> unknowns = new ArrayList<>();
    private final List<Equation> equations = new ArrayList<>();
    private final List<Constraint> given = new ArrayList<>();
    private final List<Note> notes = new ArrayList<>();

    static Formula lag(Formula formula, int steps) {
        return new Formula.Lag(formula, steps);
    }

    /** The left side of a series' observation. A transformation that looks back, such as a difference, is not undone. */
    static Formula seen(Series y) {
        Formula bare = y.formula().mapLeaves(leaf -> leaf instanceof Formula.Variable ? Calculus.ONE : leaf);
        return bare.isTimeless() && y.formula().find(Formula.Variable.class).size() == 1
                ? y.formula()
                : y.named(y.label()).formula();
    }

    static Formula law(Family family, Formula... arguments) {
        return new Formula.Special(family.word(), List.of(arguments));
    }

    Formula param(String name, double start) {
        if (unknowns.stream().anyMatch(other -> other.name().equals(name))) {
            throw Problem.inSpec("this model has a part called `" + name + "`, and so has a regressor")
                    .hint("give that another name with `series`")
                    .about("regressors")
                    .failure();
        }
        unknowns.add(Unknown.at(name, false, start));
        return new Formula.Param(name);
    }

    Formula state(String name, OptionalDouble start) {
        unknowns.add(
                start.isPresent()
                        ? Unknown.at(name, true, start.getAsDouble())
                        : new Unknown(name, true, Optional.empty(), Optional.empty()));
        return new Formula.Param(name);
    }

    /** Each term times a coefficient of its name. {@code size} is that of the changes which they may explain. */
    Formula effects(List<Term> regressors, Series y, double size, boolean sloped) {
        Formula sum = Calculus.ZERO;
        for (Term term : telling(regressors, y, sloped)) {
            double[] past = Inputs.valuesOf(term, y).present();
            means.put(term.label(), Statistics.mean(past));
            double spread = Statistics.sd(past);
            sum = Calculus.plus(
                    sum, Calculus.times(param(term.label(), 0.3 * size / (spread > 0 ? spread : 1)), term.formula()));
        }
        return sum;
    }

    /** Those that are not made of a constant, of the trend if there is one, and of the terms before them. */
    private List<Term> telling(List<Term> regressors, Series y, boolean sloped) {
        List<double[]> columns = new ArrayList<>(
                List.of(Statistics.filled(y.length(), 1), Statistics.tabulate(y.length(), t -> sloped ? t : 0)));
        regressors.forEach(term -> columns.add(Inputs.valuesOf(term, y).over(y.times())));
        int[] rows = IntStream.range(0, y.length())
                .filter(t -> !Double.isNaN(y.get(t)) && columns.stream().noneMatch(column -> Double.isNaN(column[t])))
                .toArray();
        if (rows.length < columns.size()) {
            return regressors;
        }
        LeastSquares design = new LeastSquares(
                columns.stream().map(column -> Matrices.select(column, rows)).toArray(double[][]::new));
        IntStream.range(0, regressors.size())
                .filter(j -> !design.isKept(2 + j))
                .forEach(j -> notes.add(Note.warn(
                        regressors.get(j).label()
                                + " was dropped: in these data it is constant, or a combination of the trend and the terms before it.",
                        "Take it out.")));
        return IntStream.range(0, regressors.size())
                .filter(j -> design.isKept(2 + j))
                .mapToObj(regressors::get)
                .toList();
    }

    void exact(Formula left, Formula right) {
        equations.add(new Equation(left, right, false, null));
    }

    void drawn(Formula left, Formula law) {
        equations.add(new Equation(left, law, true, null));
    }

    void given(Formula left, Operator comparison, double limit) {
        given.add(new Constraint(new Formula.Binary(comparison, left, Calculus.constant(limit)), null));
    }

    HiddenRecipe recipe(String method, String form, Workers workers) {
        return new HiddenRecipe(
                new SystemText(unknowns, equations, given, SystemText.Options.USUAL),
                HiddenOptions.of(
                        Optional.empty(),
                        Optional.of(new HiddenOptions.ReadyMade(method, form, notes, means)),
                        workers));
    }
}
