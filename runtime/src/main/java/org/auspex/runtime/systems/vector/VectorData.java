package org.auspex.runtime.systems.vector;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Inversion;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.input.Inputs;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Some series and their regressors, as a model of them all sees them.
 *
 * @param sides each series as written, such as {@code log(y)}
 * @param names those of the variables that the sides are solved for
 */
public record VectorData(List<Series> sides, List<String> names, List<Term> regressors) {

    /** A transformation is undone if it can be; any other expression is forecast as it stands. */
    public static VectorData of(List<Series> given, List<Term> regressors) {
        List<Series> sides = given.stream()
                .map(side -> isSolvable(side) ? side : side.named(side.label()))
                .toList();
        sides.forEach(sides.get(0)::requireAligned);
        if (sides.get(0).calendar().isUneven()) {
            throw Retimed.uneven("var", sides.get(0));
        }
        List<String> names = sides.stream().map(side -> variableOf(side).name()).toList();
        if (names.stream().distinct().count() < names.size()) {
            throw Problem.inSpec("a series is listed twice")
                    .hint("if these are two series, name them apart with `series`")
                    .about("y")
                    .failure();
        }
        return new VectorData(sides, names, regressors);
    }

    private static Formula.Variable variableOf(Series side) {
        return side.formula().find(Formula.Variable.class).get(0);
    }

    private static boolean isSolvable(Series side) {
        Formula formula = side.formula();
        return formula.find(Formula.Variable.class).size() == 1
                && !formula.has(Formula.Rate.class)
                && Inversion.solve(formula, variableOf(side), Calculus.ONE, Inversion.signsOver(side.times()))
                        .isPresent();
    }

    int size() {
        return sides.size();
    }

    Formula side(int number) {
        return sides.get(number).formula();
    }

    /** The number of a series, which may be given as it was listed or as its variable. */
    int numberOf(Series series, String argument) {
        return IntStream.range(0, size())
                .filter(i -> sides.get(i).isSameAs(series)
                        || variableOf(sides.get(i)).series().isSameAs(series))
                .findFirst()
                .orElseThrow(() -> Problem.inSpec("`" + series.label() + "` is not one of this model's series")
                        .hint(Wording.suggest(series.label(), names, "they are"))
                        .about(argument)
                        .failure());
    }

    /** From the first row of any variable, as in a system. */
    Timeline times() {
        return sides.stream()
                .map(side -> variableOf(side).series().times())
                .reduce(Timeline::union)
                .orElseThrow();
    }

    /** Some groups of formulas as columns, on the rows where all of them have values. */
    List<double[][]> columns(List<List<Formula>> groups) {
        Series frame = Series.of("", times(), new double[times().length()]);
        List<double[][]> all = groups.stream()
                .map(group -> group.stream()
                        .map(formula ->
                                Inputs.valuesOf(new Symbol(formula), frame).values())
                        .toArray(double[][]::new))
                .toList();
        int[] rows = IntStream.range(0, frame.length())
                .filter(row -> all.stream().flatMap(Stream::of).allMatch(column -> Double.isFinite(column[row])))
                .toArray();
        return all.stream()
                .map(group -> Stream.of(group)
                        .map(column -> Statistics.tabulate(rows.length, i -> column[rows[i]]))
                        .toArray(double[][]::new))
                .toList();
    }

    /** What is left of each of some columns by others. */
    static double[][] residuals(double[][] responses, double[][] columns) {
        double[][] basis = new LeastSquares(columns).basis();
        double[][] left = Rows.copy(responses);
        for (double[] own : left) {
            Rows.add(own, -1, Matrices.times(basis, own), basis);
        }
        return left;
    }

    /** The regressors by their names. */
    Map<String, Formula> terms() {
        Map<String, Formula> terms = new LinkedHashMap<>();
        List<String> labels =
                Model.distinctNames(regressors.stream().map(Term::label).toList());
        IntStream.range(0, labels.size())
                .forEach(j -> terms.put(labels.get(j), regressors.get(j).formula()));
        return terms;
    }
}
