package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Chart;
import org.auspex.runtime.evaluation.backtest.Trial;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;

/** Rules whose weights are revised after every origin; the last ones make the forecast. */
public final class Adaptation {
    private Adaptation() {}

    /** Bates and Granger (1969): inverse to each member's squared errors over the latest origins. */
    public static Combiner batesGranger(int window, double inertia) {
        return adaptive("Bates-Granger mean", age -> age < window ? 1 : 0, inertia, false);
    }

    /** Newbold and Granger (1974): the least mean square over the latest origins, which allows for correlated errors. */
    public static Combiner newboldGranger(int window, double inertia) {
        return adaptive("Newbold-Granger mean", age -> age < window ? 1 : 0, inertia, true);
    }

    /** Inverse to squared errors that are discounted by a factor for each origin. */
    public static Combiner forgetting(double factor) {
        return adaptive("mean with forgetting", age -> Math.pow(factor, age), 0, false);
    }

    private static Combiner adaptive(String title, IntToDoubleFunction memory, double inertia, boolean correlated) {
        return new Combiner(title, 1, training -> {
            List<Period> origins =
                    training.rows().stream().map(Trial::origin).distinct().toList();
            Map<Period, Integer> numbers =
                    IntStream.range(0, origins.size()).boxed().collect(Collectors.toMap(origins::get, i -> i));
            int[] originOf = training.rows().stream()
                    .map(Trial::origin)
                    .mapToInt(origin -> Objects.requireNonNull(numbers.get(origin)))
                    .toArray();
            double[][] errors = training.errors();
            double[][] history = new double[origins.size()][];
            for (int now = 0; now < history.length; now++) {
                int latest = now;
                int[] rows = IntStream.range(0, originOf.length)
                        .filter(i -> originOf[i] <= latest && memory.applyAsDouble(latest - originOf[i]) > 1e-18)
                        .toArray();
                double[][] remembered = Arrays.stream(errors)
                        .map(own -> Statistics.tabulate(
                                rows.length,
                                k -> own[rows[k]] * Math.sqrt(memory.applyAsDouble(latest - originOf[rows[k]]))))
                        .toArray(double[][]::new);
                double[] fresh = correlated && rows.length > errors.length
                        ? SumToOneWeights.leastSquares(remembered, true)
                        : Weighting.inverse(Arrays.stream(remembered)
                                .mapToDouble(own -> Statistics.dot(own, own))
                                .toArray());
                history[now] = Statistics.tabulate(
                        fresh.length,
                        m -> inertia * (latest == 0 ? 1.0 / fresh.length : history[latest - 1][m])
                                + (1 - inertia) * fresh[m]);
            }
            Chart chart = Chart.over(
                    "Weights through time",
                    "after the forecast from",
                    origins.stream().map(Period::toString).toList());
            double[][] byMember = Matrices.transpose(history);
            for (int m = 0; m < byMember.length; m++) {
                chart = chart.with(Chart.Mark.LINE, training.names().get(m), byMember[m]);
            }
            return Blend.weighted(history[history.length - 1], 0).showing(chart);
        });
    }
}
