package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Gather;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.panel.Pooled;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.inference.NestedFits;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * One set of slopes for all the keys of a panel, and an intercept for each: the within estimator. The slopes' covariance is
 * clustered by key, with the factor G / (G - 1) (N - 1) / (N - K), where K counts the intercepts too.
 *
 * @param dynamic whether some term reads the series itself
 */
public record PooledRegression(List<Term> regressors, boolean dynamic, Pool.Cohort panel) implements Method {
    /** With fewer degrees of freedom of its own, a key takes the panel's error variance. */
    private static final int FEWEST_OWN = 4;

    private static final int FEW_CLUSTERS = 10;

    /** From this many rows a key, the bias of an own lag is slight. */
    private static final int LONG_ENOUGH = 50;

    /** What a key gives to the gather. */
    public record Sample(History history, List<Term> regressors) implements Value {}

    record Terms(List<String> names) {}

    /** As few rows as a key has columns, the last of which is the series. */
    record Rotated(int rows, double[][] values) {}

    record Slopes(double[] values, double[][] covariance, double variance, int rows, int keys) {}

    @Override
    public String title() {
        return "regress";
    }

    @Override
    public Uneven uneven() {
        return Uneven.BY_ROWS;
    }

    @Override
    public Fit fit(History history) {
        List<Column> terms = Column.ofRegressors(history, regressors);
        List<Column> columns = Column.withIntercept(history, terms);
        List<String> names = columns.stream().map(Column::name).toList();
        Slopes slopes = panel.result(new Keys(), new Terms(names));
        LinearEquation equation = Column.equation(history, new double[history.length()], columns);
        int rows = equation.rows().length;
        if (slopes.keys < 2 && panel.isCut()) {
            return RegressionFit.of("linear regression", history, columns)
                    .withTerms(terms, regressors)
                    .noting(
                            List.of(
                                    Note.warn(
                                            "No other key has rows by this origin, so this one is fitted alone. Choose later origins.")));
        }
        if (rows == 0 || slopes.keys < 2 || !(slopes.variance >= 0)) {
            throw Problem.inData(
                            rows == 0
                                    ? "`" + history.label() + "` has no complete row"
                                    : "a pooled regression needs two keys or more, with more rows in all than it has slopes and intercepts")
                    .about("pooled")
                    .failure();
        }
        double[] means = Statistics.tabulate(terms.size(), j -> Statistics.mean(equation.columns()[j + 1]));
        double[] values = DoubleStream.concat(
                        DoubleStream.of(Statistics.mean(equation.response()) - Statistics.dot(means, slopes.values)),
                        Arrays.stream(slopes.values))
                .toArray();
        double[] residuals = equation.cleanResiduals(values);
        boolean own = rows > FEWEST_OWN;
        double variance = own ? Statistics.dot(residuals, residuals) / (rows - 1) : slopes.variance;
        // The intercept is the key's mean less the slopes at its means, and those two are uncorrelated.
        double[][] map = NestedFits.joined(
                new double[][] {Arrays.stream(means).map(mean -> -mean).toArray()}, Matrices.identity(terms.size()));
        double[][] covariance = Matrices.timesTransposed(Matrices.timesTransposed(map, slopes.covariance), map);
        covariance[0][0] += variance / rows;
        double df = own ? rows - 1 : slopes.rows - slopes.keys - terms.size();
        Map<Integer, Double> freedom = IntStream.range(0, names.size())
                .boxed()
                .collect(Collectors.toMap(j -> j, j -> j == 0 ? df : slopes.keys - 1.0));
        EquationFit fit = new EquationFit(equation, residuals, 1, new double[names.size()][0], 0, true);
        List<Note> notes = new ArrayList<>(IntStream.range(0, terms.size())
                .filter(j -> slopes.values[j] == 0 && slopes.covariance[j][j] == 0)
                .mapToObj(j -> Regression.dropped(names.get(j + 1)))
                .toList());
        double span = (double) slopes.rows / slopes.keys;
        if (dynamic && span < LONG_ENOUGH) {
            notes.add(
                    Note.warn(
                            "With an intercept for each key, the coefficient of the series' own lag comes out too low, by about (1 + itself) / "
                                    + Math.round(span)
                                    + " for these rows a key (Nickell's bias). The standard errors do not count that. Use longer series, or read it as a lower limit."));
        }
        if (slopes.keys < FEW_CLUSTERS) {
            notes.add(Note.warn("Errors that are clustered by only " + slopes.keys
                    + " keys are rough. Do not trust a narrow verdict, or try `errors: hac`."));
        }
        return RegressionFit.given(
                        "pooled regression",
                        history,
                        columns,
                        new Estimates(names, values, Optional.of(() -> covariance), List.of(fit), freedom),
                        Math.sqrt(variance))
                .withTerms(terms, regressors)
                .influencedBy(() -> influences(
                        fit, Math.sqrt(variance / rows), Matrices.times(map, Matrices.root(slopes.covariance))))
                .noting(notes)
                .showing(() -> Facts.titled("")
                        .with(
                                "Pooled over",
                                Wording.count(slopes.rows, "row") + " of " + Wording.count(slopes.keys, "key"))
                        .with("Standard errors", "clustered by key"));
    }

    /** A key's own errors move its intercept alone. The slopes' errors are one for all keys, and take names that no time has. */
    private static SortedMap<Long, double[]> influences(EquationFit fit, double ofMean, double[][] ofSlopes) {
        SortedMap<Long, double[]> all = new TreeMap<>();
        double[] residuals = fit.residuals();
        for (int i = 0; i < residuals.length; i++) {
            double[] moved = new double[ofSlopes.length];
            moved[0] = ofMean * residuals[i] / Math.sqrt(fit.residualSquares());
            all.put(fit.equation().times().first() + fit.equation().rows()[i], moved);
        }
        double[][] directions = Matrices.transpose(ofSlopes);
        IntStream.range(0, directions.length).forEach(k -> all.put(Long.MAX_VALUE - k, directions[k]));
        return all;
    }

    /** The gather's side. A key's rows, less their means, are rotated into as few as it has columns; least squares cannot tell. */
    public record Keys() implements Pooled<Terms, Rotated, Slopes> {
        @Override
        public Kinds<Terms, Rotated, Slopes> kinds() {
            return new Kinds<>(Terms.class, Rotated.class, Slopes.class);
        }

        @Override
        public Rotated partOf(Gather.Member member, Terms terms) {
            Sample sample = (Sample) member.value("model");
            List<Column> columns =
                    Column.withIntercept(sample.history, Column.ofRegressors(sample.history, sample.regressors));
            LinearEquation equation = Column.equation(sample.history, new double[sample.history.length()], columns);
            if (equation.rows().length == 0
                    || !terms.names.equals(columns.stream().map(Column::name).toList())) {
                throw Problem.inData("this key has no rows with these terms").failure();
            }
            double[][] centred = Stream.concat(
                            Stream.of(equation.columns()).skip(1), Stream.<double[]>of(equation.response()))
                    .map(column -> {
                        double mean = Statistics.mean(column);
                        return Arrays.stream(column).map(value -> value - mean).toArray();
                    })
                    .toArray(double[][]::new);
            return new Rotated(
                    equation.rows().length, Matrices.timesTransposed(new LeastSquares(centred).basis(), centred));
        }

        @Override
        public Slopes merged(Map<Key, Rotated> parts, Terms terms) {
            int size = terms.names.size() - 1;
            int rows = parts.values().stream().mapToInt(Rotated::rows).sum();
            List<double[][]> keys = parts.values().stream().map(Rotated::values).toList();
            double[][] columns = IntStream.rangeClosed(0, size)
                    .mapToObj(j -> keys.stream()
                            .flatMap(Stream::of)
                            .mapToDouble(row -> row[j])
                            .toArray())
                    .toArray(double[][]::new);
            LeastSquares qr = new LeastSquares(Arrays.copyOf(columns, size));
            double[] slopes = qr.solve(columns[size]);
            double[][] inverse = qr.unscaledCovariance();
            int df = rows - keys.size() - qr.rank();
            double[][] covariance = new double[size][size];
            double squares = 0;
            for (double[][] key : keys) {
                double[] score = new double[size];
                for (double[] row : key) {
                    double error = row[size] - Statistics.dot(slopes, row);
                    squares += error * error;
                    Rows.add(score, error, Arrays.copyOf(row, size));
                }
                double[] pull = Matrices.times(inverse, score);
                for (int j = 0; j < size; j++) {
                    Rows.add(covariance[j], pull[j] * keys.size() / (keys.size() - 1.0) * (rows - 1) / df, pull);
                }
            }
            return new Slopes(slopes, covariance, df > 0 ? squares / df : Double.NaN, rows, keys.size());
        }
    }
}
