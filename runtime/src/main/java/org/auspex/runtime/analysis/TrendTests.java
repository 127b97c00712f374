package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.KendallsCorrelation;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/** Tests of whether a series is a sequence of independent values with one distribution. All p-values are two-sided. */
public final class TrendTests {
    private static final int FEWEST = 5;

    /** Gaps of this length or more form one class. */
    private static final int LONG_GAP = 5;

    private final Table.Builder table = Table.titled("", "test", "statistic", "if random", "p", "at 5%");
    private final Fields.Builder fields = Fields.builder();

    private TrendTests() {}

    public static Finding of(Series series) {
        History history = History.of(series);
        history.require(FEWEST, "`trend_tests`");
        double[] values = series.present();
        double[] times = Statistics.present(
                Statistics.tabulate(series.length(), t -> Double.isNaN(series.get(t)) ? Double.NaN : t));
        // A repeated value neither rises nor falls, so a run of them counts once.
        double[] moving = IntStream.range(0, values.length)
                .filter(t -> t == 0 || values[t] != values[t - 1])
                .mapToDouble(t -> values[t])
                .toArray();
        TrendTests tests = new TrendTests();
        tests.turns(moving);
        double tau = tests.kendall(times, values);
        double rho = new SpearmansCorrelation().correlation(times, values);
        int df = values.length - 2;
        tests.record(
                "spearman",
                "Spearman's rho",
                "rho",
                rho,
                0,
                Double.isNaN(rho) ? rho : Tails.studentTwoSided(rho * Math.sqrt(df / Math.max(0, 1 - rho * rho)), df));
        tests.gaps(moving);
        Table rows = tests.table.build();
        return Finding.of(
                        tests.fields.build(),
                        List.of(Facts.titled("").with("Values", values.length).with("Kendall's tau", tau), rows))
                .withRows(rows);
    }

    private void turns(double[] x) {
        int n = x.length;
        double turning = (double) IntStream.range(1, n - 1)
                .filter(t -> (x[t] > x[t - 1]) == (x[t] > x[t + 1]))
                .count();
        double rises =
                (double) IntStream.range(1, n).filter(t -> x[t] > x[t - 1]).count();
        record(
                "turning_points",
                "turning points",
                "count",
                turning,
                Math.max(0, 2 * (n - 2) / 3.0),
                normalP(turning - 2 * (n - 2) / 3.0, n < 3 ? Double.NaN : (16 * n - 29) / 90.0));
        record(
                "signs",
                "rises",
                "count",
                rises,
                (n - 1) / 2.0,
                normalP(rises - (n - 1) / 2.0, n < 3 ? Double.NaN : (n + 1) / 12.0));
    }

    /** Tau-b, with the variance of Kendall's S corrected for ties. */
    private double kendall(double[] times, double[] values) {
        double n = values.length;
        double tau = new KendallsCorrelation().correlation(times, values);
        double pairs = n * (n - 1) / 2;
        double untied = pairs;
        double variance = n * (n - 1) * (2 * n + 5) / 18;
        for (long tied : Arrays.stream(values)
                .boxed()
                .collect(Collectors.groupingBy(value -> value + 0.0, Collectors.counting()))
                .values()) {
            untied -= tied * (tied - 1) / 2.0;
            variance -= tied * (tied - 1.0) * (2.0 * (double) tied + 5) / 18;
        }
        record("kendall", "Kendall's tau", "tau", tau, 0, normalP(tau * Math.sqrt(pairs * untied), variance));
        return tau;
    }

    /** Pearson's test of the gaps between maxima against P(q) = 3 2^q (q - 1)(q + 2) / (q + 3)!. */
    private void gaps(double[] x) {
        int[] maxima = IntStream.range(1, x.length - 1)
                .filter(t -> x[t] > x[t - 1] && x[t] > x[t + 1])
                .toArray();
        double[] gaps = Statistics.tabulate(Math.max(0, maxima.length - 1), i -> maxima[i + 1] - maxima[i]);
        double statistic = 0;
        double rest = 1;
        for (int q = 2; q <= LONG_GAP; q++) {
            int length = q;
            double chance = q == LONG_GAP
                    ? rest
                    : 3 * Math.pow(2, q) * (q - 1) * (q + 2) / CombinatoricsUtils.factorialDouble(q + 3);
            rest -= chance;
            double seen = (double) Arrays.stream(gaps)
                    .filter(gap -> Math.min(gap, LONG_GAP) == length)
                    .count();
            statistic += Math.pow(seen - chance * gaps.length, 2) / (chance * gaps.length);
        }
        record(
                "gaps",
                "mean gap between maxima",
                "mean",
                Statistics.mean(gaps),
                3,
                gaps.length == 0 ? Double.NaN : Tails.chiSquared(statistic, LONG_GAP - 2));
    }

    private static double normalP(double departure, double variance) {
        double z = Math.abs(departure) / Math.sqrt(variance);
        return Double.isNaN(z) ? z : 2 * Gaussian.cdf(-z);
    }

    private void record(String field, String label, String statisticName, double statistic, double expected, double p) {
        fields.put(
                field,
                Fields.builder()
                        .put(statisticName, statistic)
                        .put("expected", expected)
                        .put("p", p)
                        .build());
        table.add(label).add(statistic, expected).add(Rounding.p(p)).add(verdict(p));
    }

    private static String verdict(double p) {
        if (Double.isNaN(p)) {
            return "cannot be tested";
        }
        return p < 0.05 ? "not random" : "may be random";
    }
}
