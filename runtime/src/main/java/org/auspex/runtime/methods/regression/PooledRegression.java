package org.auspex.runtime.methods.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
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
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.History;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.estimate.LinearEquation;
import org.auspex.runtime.model.estimate.NestedFits;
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

    private record Slopes(double[] values, double[][] covariance, double variance, int rows, int keys, long last)
            implements Pool.Result {}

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
        Slopes slopes = panel.result(
                out -> out.texts(names),
                Integer.MAX_VALUE,
                Slopes.class,
                in -> new Slopes(
                        in.numbers(),
                        in.list(in::numbers).toArray(double[][]::new),
                        in.number(),
                        in.integer(),
                        in.integer(),
                        in.whole()));
        LinearEquation equation = Column.equation(history, new double[history.length()], columns);
        int rows = equation.rows().length;
        if (slopes.keys < 2 && panel.isCut()) {
            return RegressionFit.of("linear regression", history, columns)
                    .withTerms(terms, regressors)
                    .noting(
                            List.of(
                                    Note.warn(
                                            "At an origin a key pools with those whose data end when its do. There is none, so this one is fitted alone. `to:` in `read` gives all keys one end.")));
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
                .sharing(new SharedSlopes(slopes.covariance, means, variance, rows, slopes.last))
                .noting(notes)
                .showing(() -> Facts.titled("")
                        .with(
                                "Pooled over",
                                Wording.count(slopes.rows, "row") + " of " + Wording.count(slopes.keys, "key"))
                        .with("Standard errors", "clustered by key"));
    }

    /** The gather's side. A key's rows, less their means, are rotated into as few as it has columns; least squares cannot tell. */
    public record Keys() implements Pooled {
        @Override
        public void contribute(Gather.Member member, Decoder details, Encoder part) {
            Sample sample = (Sample) member.value("model");
            List<Column> columns =
                    Column.withIntercept(sample.history, Column.ofRegressors(sample.history, sample.regressors));
            LinearEquation equation = Column.equation(sample.history, new double[sample.history.length()], columns);
            if (equation.rows().length == 0
                    || !details.list(details::text)
                            .equals(columns.stream().map(Column::name).toList())) {
                throw Problem.inData("this key has no rows with these terms").failure();
            }
            double[][] centred = Stream.concat(
                            Stream.of(equation.columns()).skip(1), Stream.<double[]>of(equation.response()))
                    .map(column -> {
                        double mean = Statistics.mean(column);
                        return Arrays.stream(column).map(value -> value - mean).toArray();
                    })
                    .toArray(double[][]::new);
            part.integer(equation.rows().length);
            part.whole(sample.history.times().last());
            part.list(List.of(Matrices.timesTransposed(new LeastSquares(centred).basis(), centred)), part::numbers);
        }

        @Override
        public Merger merger(Decoder details) {
            int size = details.list(details::text).size() - 1;
            List<double[][]> keys = new ArrayList<>();
            return new Merger() {
                private int rows;
                private long last = Long.MIN_VALUE;

                @Override
                public void add(Key member, Decoder part) {
                    rows += part.integer();
                    last = Math.max(last, part.whole());
                    keys.add(part.list(part::numbers).toArray(double[][]::new));
                }

                @Override
                public void finish(Encoder result) {
                    solve(keys, size, rows, result);
                    result.whole(last);
                }
            };
        }

        private static void solve(List<double[][]> keys, int size, int rows, Encoder result) {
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
            result.numbers(slopes);
            result.list(List.of(covariance), result::numbers);
            result.number(df > 0 ? squares / df : Double.NaN);
            result.integer(rows);
            result.integer(keys.size());
        }
    }
}
