package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.Statistics;

/**
 * One term of a linear model.
 *
 * @param name of its coefficient
 * @param label how an equation writes it; empty for the constant
 * @param values over the history
 */
public record Column(String name, String label, double[] values, Future future) {
    /** The term at a step after the history, given the method's regressors there. */
    @FunctionalInterface
    public interface Future {
        double at(IntToDoubleFunction regressors, int step);

        default double at(Trajectory path, int step) {
            return at(number -> path.regressor(number, step), step);
        }
    }

    /** The same term over a longer history. */
    Column continued(History longer) {
        int known = values.length;
        return new Column(
                name,
                label,
                Statistics.tabulate(
                        longer.length(),
                        t -> t < known ? values[t] : future.at(number -> longer.regressors()[number][t], t - known)),
                (regressors, step) -> future.at(regressors, longer.length() - known + step));
    }

    static List<Column> continued(List<Column> columns, History longer) {
        return columns.stream().map(column -> column.continued(longer)).toList();
    }

    /** The sum of some terms at a position in the history. */
    static double sum(List<Column> columns, double[] coefficients, int t) {
        return Statistics.sum(Statistics.tabulate(columns.size(), j -> coefficients[j] * columns.get(j).values[t]));
    }

    public static Column intercept(History history) {
        return ofTime(history, Regression.INTERCEPT, "", t -> 1);
    }

    /** A function of the position {@code t}. */
    public static Column ofTime(History history, String name, String label, IntToDoubleFunction function) {
        return new Column(
                name,
                label,
                Statistics.tabulate(history.length(), i -> function.applyAsDouble(history.firstPosition() + i)),
                (regressors, step) -> function.applyAsDouble(history.firstPosition() + history.length() + step));
    }

    /** The method's own regressors. */
    public static List<Column> ofRegressors(History history, List<Term> terms) {
        List<String> names = Regression.namesFor(terms, List.of(Regression.INTERCEPT));
        return IntStream.range(0, terms.size())
                .mapToObj(j -> new Column(
                        names.get(j),
                        FormulaText.factor(terms.get(j).formula()),
                        history.regressors()[j],
                        (regressors, step) -> regressors.applyAsDouble(j)))
                .toList();
    }

    /** Those of some columns that bear the names of others, in the order of the others. */
    public static List<Column> named(List<Column> all, List<Column> like) {
        return like.stream()
                .flatMap(wanted -> all.stream().filter(column -> column.name.equals(wanted.name)))
                .toList();
    }

    public static List<Column> withIntercept(History history, List<Column> others) {
        return Stream.concat(Stream.of(intercept(history)), others.stream()).toList();
    }

    /** The equation on the rows at which the history and every column are present. */
    public static LinearEquation equation(History history, double[] offset, List<Column> columns) {
        return LinearEquation.ofCompleteRows(
                history.label(),
                history.times(),
                history.values(),
                offset,
                IntStream.range(0, columns.size()).toArray(),
                columns.stream().map(Column::values).toArray(double[][]::new));
    }

    /** An offset that is zero on the rows where all of some columns are present, and keeps the other rows out. */
    public static double[] completeRows(History history, List<Column> columns) {
        return Statistics.tabulate(
                history.length(),
                t -> columns.stream().allMatch(column -> Double.isFinite(column.values[t])) ? 0 : Double.NaN);
    }

    /** The coefficient of each regressor; none at all if a column is anything but a regressor or the constant. */
    static double[] slopes(History history, List<Column> columns, double[] coefficients) {
        double[] slopes = new double[history.regressors().length];
        for (int k = 0; k < columns.size(); k++) {
            Column column = columns.get(k);
            OptionalInt source = IntStream.range(0, slopes.length)
                    .filter(j -> Arrays.equals(history.regressors()[j], column.values))
                    .findFirst();
            if (source.isPresent()) {
                slopes[source.getAsInt()] += coefficients[k];
            } else if (!column.name.equals(Regression.INTERCEPT)) {
                return new double[0];
            }
        }
        return slopes;
    }
}
