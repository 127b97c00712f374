package org.auspex.runtime.perturbation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.forecast.Ensemble;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Influence;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/**
 * Which params a forecast's spread comes from. A param's share is Sobol's first-order index, Var(E[y | param]) / Var(y). The
 * conditional mean is a series of Legendre polynomials in the param's rank among the members, less what chance adds to it.
 */
public final class Sensitivity {
    private static final int DEGREE = 8;
    private static final int FEWEST_MEMBERS = 200;

    private final SeriesForecast forecast;
    private final Influence influence;

    /** By lead, the members that never diverge, less their mean. */
    private final double[][] paths;

    private final double[][] drawn;

    private Sensitivity(SeriesForecast forecast, Influence influence) {
        this.forecast = forecast;
        this.influence = influence;
        double[][] all = forecast.paths().get();
        int[] alive = IntStream.range(0, all[0].length)
                .filter(member -> !Double.isNaN(all[all.length - 1][member]))
                .toArray();
        paths = Arrays.stream(all)
                .map(lead -> {
                    double[] own = Statistics.tabulate(alive.length, i -> lead[alive[i]]);
                    double mean = Statistics.mean(own);
                    return Arrays.stream(own).map(value -> value - mean).toArray();
                })
                .toArray(double[][]::new);
        drawn = Matrices.transpose(
                Arrays.stream(alive).mapToObj(influence.draws().get()).toArray(double[][]::new));
    }

    public static Finding of(Forecast forecast) {
        Influence influence = forecast.ensemble()
                .flatMap(Ensemble::influence)
                .filter(own -> !own.params().isEmpty()
                        && own.variables().contains(forecast.single().variable()))
                .orElseThrow(() -> Problem.inSpec(
                                "`sensitivity` needs a forecast that `predict` made of a system with params")
                        .about("forecast")
                        .failure());
        return new Sensitivity(forecast.single(), influence).finding();
    }

    /** The sum of squares that a param explains at each lead. */
    private double[] explained(int param) {
        double[] values = drawn[param];
        int n = values.length;
        if (n < FEWEST_MEMBERS || !(Statistics.sd(values) > 0)) {
            return Statistics.filled(paths.length, Statistics.sd(values) > 0 ? Double.NaN : 0);
        }
        int[] order = IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingDouble(member -> values[member]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[][] basis = new double[DEGREE + 1][n];
        for (int rank = 0; rank < n; rank++) {
            double x = (2 * rank + 1.0) / n - 1;
            int i = order[rank];
            basis[0][i] = 1;
            basis[1][i] = x;
            for (int k = 2; k <= DEGREE; k++) {
                basis[k][i] = ((2 * k - 1) * x * basis[k - 1][i] - (k - 1) * basis[k - 2][i]) / k;
            }
        }
        return Statistics.tabulate(paths.length, lead -> {
            double sum = 0;
            for (int k = 1; k <= DEGREE; k++) {
                sum += Math.pow(Statistics.dot(basis[k], paths[lead]), 2) / Statistics.dot(basis[k], basis[k]);
            }
            return Math.max(0, sum - DEGREE * (Statistics.dot(paths[lead], paths[lead]) - sum) / (n - DEGREE - 1));
        });
    }

    private Finding finding() {
        List<String> params = influence.params();
        Timeline times = forecast.times();
        double[] totals = Statistics.tabulate(paths.length, lead -> Statistics.dot(paths[lead], paths[lead]));
        double[] shares = new double[params.size()];
        Fields.Builder byTime = Fields.builder();
        Fields.Builder derivatives = Fields.builder();
        Chart chart = Chart.overTime("Each param's share of the variance of " + forecast.variable(), times);
        Table.Builder summary = Table.titled(
                "Where the variance of " + forecast.variable() + " comes from",
                "param",
                "share over all times",
                "derivative at " + times.label(times.length() - 1));
        Table.Builder rows = Table.titled("Through time", "param", "time", "share", "derivative");
        for (int j = 0; j < shares.length; j++) {
            String name = params.get(j);
            double[] own = explained(j);
            double[] share = Statistics.tabulate(own.length, lead -> own[lead] / totals[lead]);
            double[] slope = influence.derivative(forecast.variable(), j);
            shares[j] = Statistics.sum(own) / Statistics.sum(totals);
            byTime.put(name, Series.of("share of " + name, times, share));
            derivatives.put(name, Series.of("derivative by " + name, times, slope));
            summary.add(name).add(shares[j], slope[slope.length - 1]);
            chart = shares[j] > 0 ? chart.with(Chart.Mark.LINE, name, share) : chart;
            IntStream.range(0, share.length)
                    .forEach(lead -> rows.add(name).add(times.label(lead)).add(share[lead], slope[lead]));
        }
        double rest = 1 - Statistics.sum(shares);
        Table table = rows.build();
        return Finding.of(
                        Fields.builder()
                                .put("share", Fields.of(params, shares))
                                .put("rest", Math.max(0, rest))
                                .put("by_time", byTime.build())
                                .put("derivative", derivatives.build())
                                .build(),
                        chart.layers().isEmpty()
                                ? List.of(summary.build(), table.folded())
                                : List.of(summary.build(), chart, table.folded()))
                .withRows(table)
                .withNotes(notes(rest));
    }

    private static List<Note> notes(double rest) {
        if (Double.isNaN(rest)) {
            return List.of(Note.warn("There are derivatives but no shares: those need " + FEWEST_MEMBERS
                    + " members or more whose params vary, as under `ranges:`."));
        }
        return rest < -0.05
                ? List.of(Note.of("The params move together, so their shares overlap and add up to more than 1."))
                : List.of();
    }
}
