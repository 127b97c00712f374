package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Plane;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Autocorrelation;
import org.auspex.runtime.numerics.series.YuleWalker;

/** Correlations of series with their own past and with each other. */
public final class Correlations {
    private Correlations() {}

    /** 10 log10(n) lags, as in R, or two cycles if that is more. */
    private static int lagsFor(Series series, Optional<Integer> wanted) {
        History history = History.of(series);
        history.require(wanted.orElse(1) + 2, "this correlogram");
        history.requireVariation();
        return wanted.orElse(Math.min(
                history.count() - 2, Math.max((int) (10 * Math.log10(history.count())), 2 * history.period())));
    }

    /** With {@code overlap}, each lag is the plain correlation of the two stretches that overlap, as in the book. */
    public static Finding auto(Series series, Optional<Integer> wanted, boolean overlap) {
        int lags = lagsFor(series, wanted);
        double[] y = series.values();
        double[] values = overlap
                ? Statistics.tabulate(
                        lags + 1,
                        k -> Statistics.correlation(Arrays.copyOfRange(y, k, y.length), Arrays.copyOf(y, y.length - k)))
                : Autocorrelation.of(y, lags);
        return correlogram(1, Arrays.copyOfRange(values, 1, lags + 1), series.present().length)
                .indexed("lag", 0, values);
    }

    /** By the recursion of Durbin and Levinson. */
    public static Finding partial(Series series, Optional<Integer> wanted) {
        int lags = lagsFor(series, wanted);
        double[] r = Autocorrelation.of(series.values(), lags);
        double[] partials = new double[lags];
        YuleWalker fit = YuleWalker.WHITE_NOISE;
        for (int k = 0; k < lags; k++) {
            fit = fit.longer(r);
            partials[k] = fit.coefficients()[k];
        }
        return correlogram(1, partials, series.present().length).indexed("lag", 1, partials);
    }

    /** At lag k, the correlation of x[t + k] with y[t], as in R: a peak at a negative lag means that x leads. */
    public static Finding cross(Series x, Series y, Optional<Integer> wanted) {
        List<Series> pair = aligned(List.of(x, y));
        int lags = Math.min(lagsFor(pair.get(0), wanted), lagsFor(pair.get(1), wanted));
        double[] a = pair.get(0).values();
        double[] b = pair.get(1).values();
        double scale = Math.sqrt(Autocorrelation.crossCovariance(a, a).applyAsDouble(0)
                * Autocorrelation.crossCovariance(b, b).applyAsDouble(0));
        IntToDoubleFunction covariance = Autocorrelation.crossCovariance(a, b);
        double[] values = Statistics.tabulate(2 * lags + 1, i -> covariance.applyAsDouble(i - lags) / scale);
        return correlogram(
                        -lags,
                        values,
                        Math.min(pair.get(0).present().length, pair.get(1).present().length))
                .indexed("lag", -lags, values)
                .withNotes(List.of(Note.of("At a negative lag, " + x.label() + " comes first; at a positive one, "
                        + y.label() + " does.")));
    }

    /** The series, each cut to the times that all share. */
    static List<Series> aligned(List<Series> given) {
        List<Series> all = Series.together(given);
        Timeline shared =
                all.stream().map(Series::times).reduce(Timeline::overlap).orElseThrow();
        return all.stream()
                .map(series -> Series.of(series.label(), shared, series.over(shared)))
                .toList();
    }

    private static Finding correlogram(int firstLag, double[] values, int count) {
        int peak = Statistics.leastIndex(Statistics.tabulate(values.length, i -> -Math.abs(values[i])));
        Table.Builder table = Table.titled("", "lag", "correlation");
        IntStream.range(0, values.length).forEach(i -> table.add(firstLag + i, values[i]));
        Fields fields = Fields.builder()
                .put("peak_lag", firstLag + peak)
                .put("peak", values[peak])
                .put("limit", Gaussian.quantile(0.975) / Math.sqrt(count))
                .put("first_lag", firstLag)
                .put("values", ListValue.of(values))
                .build();
        return Finding.of(
                        fields,
                        List.of(
                                Facts.titled("").with("Strongest", values[peak]).with("At lag", firstLag + peak),
                                Diagnostics.correlogram("", firstLag, values, count)))
                .withRows(table.build());
    }

    /** A dot for each time at which both are present. */
    public static Finding scatter(Series x, Series y) {
        List<Series> pair = aligned(List.of(x, y));
        Series across = pair.get(0);
        Series up = pair.get(1);
        int[] rows = IntStream.range(0, across.length())
                .filter(t -> Double.isFinite(across.get(t) + up.get(t)))
                .toArray();
        if (rows.length == 0) {
            throw Problem.inData(
                            "there is no time at which `" + x.label() + "` and `" + y.label() + "` both have values")
                    .failure();
        }
        double[] xs = Matrices.select(across.values(), rows);
        double[] ys = Matrices.select(up.values(), rows);
        double correlation = Statistics.correlation(xs, ys);
        Table.Builder table = Table.titled("", "time", "x", "y");
        Arrays.stream(rows).forEach(t -> table.add(across.times().label(t)).add(across.get(t), up.get(t)));
        return Finding.of(
                        Fields.builder()
                                .put("n", rows.length)
                                .put("correlation", correlation)
                                .build(),
                        List.of(
                                Facts.titled("").with("Pairs", rows.length).with("Correlation", correlation),
                                Plane.ofDots(y.label() + " against " + x.label(), x.label(), y.label(), xs, ys)))
                .withRows(table.build());
    }

    /** Each pair on the times at which both are present. */
    public static Finding matrix(List<Series> all, boolean ranks) {
        List<String> names = Model.distinctNames(all.stream().map(Series::label).toList());
        Table.Builder table = Table.titled(
                "", Stream.concat(Stream.of("series"), names.stream()).toList());
        Fields.Builder fields = Fields.builder();
        for (int i = 0; i < all.size(); i++) {
            Series own = all.get(i);
            double[] row =
                    all.stream().mapToDouble(other -> pair(own, other, ranks)).toArray();
            table.add(names.get(i)).add(row);
            fields.put(names.get(i), Fields.of(names, row));
        }
        Table rows = table.build();
        return Finding.of(
                        fields.build(),
                        List.of(Facts.titled("").with("Correlations", ranks ? "Spearman's" : "Pearson's"), rows))
                .withRows(rows);
    }

    private static double pair(Series x, Series y, boolean ranks) {
        double[] other = y.alignedTo(x).over(x.times());
        double[] a = Statistics.present(Statistics.tabulate(other.length, t -> x.get(t) + 0 * other[t]));
        double[] b = Statistics.present(Statistics.tabulate(other.length, t -> other[t] + 0 * x.get(t)));
        return ranks && a.length > 1 ? new SpearmansCorrelation().correlation(a, b) : Statistics.correlation(a, b);
    }

    public static Finding ljungBox(Series series, Optional<Integer> wanted, int fitted) {
        int lags = lagsFor(series, wanted);
        if (fitted >= lags) {
            throw Problem.inSpec("the test needs more lags than the " + fitted + " that were fitted")
                    .about("fitted")
                    .failure();
        }
        Diagnostics test = Diagnostics.ofLags(series.values(), lags, fitted);
        return Finding.of(test.fields(), test.describe(""));
    }
}
