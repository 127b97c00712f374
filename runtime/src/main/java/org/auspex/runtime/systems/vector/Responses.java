package org.auspex.runtime.systems.vector;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Verdicts;
import org.auspex.runtime.inference.Hypothesis;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.observed.FittedSystem;

/**
 * How the series of a fitted vector model move each other. A shock is orthogonal by Cholesky's factor of the errors' covariance,
 * so within a period it reaches only its own series and those listed after it.
 */
public final class Responses {
    private static final double NUDGE = 1e-4;

    private final VectorForm form;
    private final FittedSystem fitted;
    private final VectorData data;

    Responses(VectorForm form, FittedSystem fitted) {
        this.form = form;
        this.fitted = fitted;
        this.data = form.data();
    }

    /** What is asked of an impulse response. */
    public record Question(
            Series impulse,
            Series response,
            int horizon,
            boolean orthogonal,
            boolean cumulative,
            List<Double> levels) {}

    VectorForm form() {
        return form;
    }

    double largestRoot() {
        double[][][] lags = form.lags(fitted.estimates().values());
        int size = data.size();
        double[][] companion = new double[size * lags.length][size * lags.length];
        for (int i = 0; i < companion.length; i++) {
            for (int k = 0; k < lags.length && i < size; k++) {
                System.arraycopy(lags[k][i], 0, companion[i], k * size, size);
            }
            if (i >= size) {
                companion[i][i - size] = 1;
            }
        }
        return Matrices.spectralRadius(companion);
    }

    /** One series' path from lead 0 after the first values of all. */
    private static double[] path(double[][][] lags, double[] first, int series, int horizon) {
        double[][] rows = new double[horizon + 1][first.length];
        rows[0] = first;
        for (int lead = 1; lead <= horizon; lead++) {
            for (int k = 1; k <= Math.min(lead, lags.length); k++) {
                Rows.add(rows[lead], 1, Matrices.times(lags[k - 1], rows[lead - k]));
            }
        }
        return Statistics.tabulate(rows.length, lead -> rows[lead][series]);
    }

    private static void accumulate(double[] values) {
        for (int i = 1; i < values.length; i++) {
            values[i] += values[i - 1];
        }
    }

    private double[] answer(Question asked, double[] values, double[][] errors) {
        double[][] shocks =
                asked.orthogonal ? Matrices.transpose(Matrices.cholesky(errors)) : Matrices.identity(data.size());
        double[] path = path(
                form.lags(values),
                shocks[data.numberOf(asked.impulse, "impulse")],
                data.numberOf(asked.response, "response"),
                asked.horizon);
        if (asked.cumulative) {
            accumulate(path);
        }
        return path;
    }

    /**
     * By the delta method (Lütkepohl, 1990). The errors' covariance S = L L' is independent of the coefficients, and moves as
     * L W L' does, where the elements of W are independent with variance 1 / n, and twice that on the diagonal.
     */
    private double[] standardErrors(Question asked) {
        double[] values = fitted.estimates().values();
        double[][] errors = fitted.errorCovariance();
        double[] variances = new double[asked.horizon + 1];
        Consumer<DoubleFunction<double[]>> add = moved -> {
            double[] up = moved.apply(NUDGE);
            double[] down = moved.apply(-NUDGE);
            Arrays.setAll(variances, lead -> variances[lead] + Math.pow((up[lead] - down[lead]) / (2 * NUDGE), 2));
        };
        for (double[] direction : Matrices.transpose(
                Matrices.root(fitted.estimates().covariance().orElseThrow().get()))) {
            add.accept(step ->
                    answer(asked, Statistics.tabulate(values.length, j -> values[j] + step * direction[j]), errors));
        }
        double[][] axes = Matrices.transpose(Matrices.cholesky(errors));
        int rows = fitted.estimates().equations().get(0).residuals().length;
        for (int a = 0; a < axes.length; a++) {
            for (int b = 0; b <= a; b++) {
                double[] one = axes[a];
                double[] other = axes[b];
                double sd = 1 / Math.sqrt(a == b ? 2.0 * rows : rows);
                add.accept(step -> answer(
                        asked,
                        values,
                        IntStream.range(0, axes.length)
                                .mapToObj(i -> Statistics.tabulate(
                                        axes.length,
                                        j -> errors[i][j] + step * sd * (one[i] * other[j] + other[i] * one[j])))
                                .toArray(double[][]::new)));
            }
        }
        return Arrays.stream(variances).map(Math::sqrt).toArray();
    }

    public Finding impulseResponse(Question asked) {
        double[] estimate = answer(asked, fitted.estimates().values(), fitted.errorCovariance());
        double[] errors = standardErrors(asked);
        Timeline leads = new Timeline(Calendar.COUNTING, 0, asked.horizon + 1);
        Map<String, double[]> columns = new LinkedHashMap<>(Map.of("estimate", estimate));
        columns.put("se", errors);
        String title = (asked.cumulative ? "The cumulative response of " : "The response of ")
                + data.sides().get(data.numberOf(asked.response, "response")).label() + " to a shock of one "
                + (asked.orthogonal ? "sd" : "unit") + " in "
                + data.sides().get(data.numberOf(asked.impulse, "impulse")).label();
        Chart chart = Chart.over(title, "periods after", leads.labels());
        for (double level :
                asked.levels.stream().sorted(Comparator.reverseOrder()).toList()) {
            double z = Gaussian.quantile(0.5 + level / 200);
            double[] low = Statistics.tabulate(estimate.length, lead -> estimate[lead] - z * errors[lead]);
            double[] high = Statistics.tabulate(estimate.length, lead -> estimate[lead] + z * errors[lead]);
            columns.put("lo" + Numbers.exact(level), low);
            columns.put("hi" + Numbers.exact(level), high);
            chart = chart.with(new Chart.Layer(Chart.Mark.BAND, Numbers.exact(level) + "%", 0, low, high));
        }
        return byLead(leads, columns, chart.with(Chart.Mark.LINE, "estimate", estimate));
    }

    /** Each shock's share of the variance of a series' forecast error, from lead 1. */
    public Finding varianceShares(Series of, int horizon) {
        int series = data.numberOf(of, "of");
        double[][][] lags = form.lags(fitted.estimates().values());
        double[][] parts = Arrays.stream(Matrices.transpose(Matrices.cholesky(fitted.errorCovariance())))
                .map(shock -> {
                    double[] squares = Arrays.stream(path(lags, shock, series, horizon - 1))
                            .map(x -> x * x)
                            .toArray();
                    accumulate(squares);
                    return squares;
                })
                .toArray(double[][]::new);
        double[] totals = Arrays.stream(Matrices.transpose(parts))
                .mapToDouble(Statistics::sum)
                .toArray();
        Map<String, double[]> columns = new LinkedHashMap<>();
        Chart chart = Chart.overCounts(
                "Each shock's share of the forecast variance of "
                        + data.sides().get(series).label(),
                "periods ahead",
                horizon);
        for (int j = 0; j < parts.length; j++) {
            double[] own = parts[j];
            double[] shares = Statistics.tabulate(horizon, lead -> own[lead] / totals[lead]);
            columns.put(data.names().get(j), shares);
            chart = chart.with(Chart.Mark.LINE, data.names().get(j), shares);
        }
        return byLead(new Timeline(Calendar.COUNTING, 1, horizon), columns, chart);
    }

    private static Finding byLead(Timeline leads, Map<String, double[]> columns, Chart chart) {
        Fields.Builder fields = Fields.builder();
        columns.forEach((name, values) -> fields.put(name, Series.of(name, leads, values)));
        Table.Builder table = Table.titled(
                "In numbers",
                Stream.concat(Stream.of("lead"), columns.keySet().stream()).toList());
        for (int row = 0; row < leads.length(); row++) {
            table.add(leads.label(row));
            for (double[] column : columns.values()) {
                table.add(column[row]);
            }
        }
        Table rows = table.build();
        return Finding.of(fields.build(), List.of(chart, rows.folded())).withRows(rows);
    }

    /** The coefficient of one series' level, {@code lag + 1} periods back, in terms of an equation's params. */
    private Formula effectOf(int cause, int lag, int equation) {
        List<String> params = form.params();
        Formula sum = Calculus.ZERO;
        for (int j = 0; j < form.terms().size(); j++) {
            double[][] weights = form.terms().get(j).weights();
            if (lag < weights.length && weights[lag][cause] != 0) {
                sum = Calculus.plus(
                        sum,
                        Calculus.times(
                                Calculus.constant(weights[lag][cause]),
                                new Formula.Param(
                                        params.get(equation * form.terms().size() + j))));
            }
        }
        return sum;
    }

    /** Wald's test that no lag of the causes' levels has a part in the effect's equation. Long-run relations are taken as known. */
    public Finding granger(List<Series> causes, Series effect) {
        int equation = data.numberOf(effect, "effect");
        List<Integer> numbers =
                causes.stream().map(cause -> data.numberOf(cause, "cause")).toList();
        if (numbers.contains(equation)) {
            throw Problem.inSpec("`" + effect.label() + "` is both cause and effect")
                    .about("cause")
                    .failure();
        }
        Formula none = numbers.stream()
                .distinct()
                .flatMap(cause -> IntStream.range(0, form.order()).mapToObj(lag -> effectOf(cause, lag, equation)))
                .filter(sum -> sum.has(Formula.Param.class))
                .<Formula>map(sum -> new Formula.Binary(Operator.EQUAL, sum, Calculus.ZERO))
                .reduce((a, b) -> new Formula.Binary(Operator.AND, a, b))
                .orElseThrow(() -> Problem.inSpec("no term of this model reads the cause")
                        .about("cause")
                        .failure());
        Fields test = Hypothesis.test(fitted.estimates(), none).fields();
        Fields.Builder figures = Fields.builder();
        Stream.of("f", "df", "p").forEach(name -> figures.put(name, test.get(name)));
        return Verdicts.of(
                "Granger",
                "the past of "
                        + Wording.joined(numbers.stream().map(data.names()::get).toList(), "and")
                        + " does not help to predict " + data.names().get(equation),
                figures.build());
    }
}
