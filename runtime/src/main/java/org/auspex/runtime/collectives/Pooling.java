package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.model.forecast.Marginal;
import org.auspex.runtime.model.forecast.Sample;
import org.auspex.runtime.model.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/**
 * How the members' forecasts of one variable become one.
 *
 * <p>A monotone rule is applied to every quantile. Any other rule, such as one with negative weights, gives the median;
 * the distribution around it is then the members' average one, stretched by the rule's training error over theirs.
 *
 * @param stretch that ratio
 * @param errors each member's root mean square error in training; empty for a rule that learns nothing
 * @param contest present where one member is picked
 */
record Pooling(Blend blend, double stretch, double[] errors, int rows, Optional<Contest> contest) {
    static Pooling of(Blend blend) {
        return new Pooling(blend, 1, new double[0], 0, Optional.empty());
    }

    /** The rule's own error is enlarged by (n + k) / (n - k), Akaike's estimate of what k fitted coefficients hide. */
    static Pooling learned(Combiner combiner, Training training) {
        Blend blend = combiner.picksBy().isPresent() ? combiner.learn(training) : training.teach(combiner);
        int n = training.rows().size();
        double[] errors = Arrays.stream(training.errors())
                .mapToDouble(own -> Math.sqrt(Statistics.dot(own, own) / n))
                .toArray();
        double own = Score.RMSE.of(training.trialsOf(blend.rule()))
                * Math.sqrt((n + blend.spent()) / Math.max(1.0, n - blend.spent()));
        return new Pooling(
                blend,
                own > 0 ? own / Statistics.mean(Statistics.sorted(errors)) : 0,
                errors,
                n,
                combiner.picksBy().map(score -> Contest.of(score, training)));
    }

    SeriesForecast combine(Series variable, List<SeriesForecast> seriesForecasts) {
        if (contest.isPresent()) {
            SeriesForecast won = seriesForecasts.get(
                    Statistics.leastIndex(Arrays.stream(blend.weights().orElseThrow())
                            .map(weight -> -weight)
                            .toArray()));
            return new SeriesForecast(variable, won.times(), won.control(), won.marginals(), won.paths());
        }
        Timeline times = seriesForecasts.get(0).times();
        double[] control = Statistics.tabulate(
                times.length(),
                lead -> blend.rule()
                        .applyAsDouble(seriesForecasts.stream()
                                .mapToDouble(seriesForecast -> seriesForecast.control()[lead])
                                .toArray()));
        List<Marginal> marginals = IntStream.range(0, times.length())
                .mapToObj(lead -> marginal(seriesForecasts.stream()
                        .map(seriesForecast -> seriesForecast.marginals().get(lead))
                        .toList()))
                .toList();
        return new SeriesForecast(variable, times, control, marginals, new Memo<>(() -> paths(seriesForecasts)));
    }

    private Marginal marginal(List<Marginal> members) {
        if (blend.monotone()) {
            return new CombinedQuantiles(members, blend.rule(), blend.weights().isPresent());
        }
        double[] medians = members.stream().mapToDouble(Marginal::median).toArray();
        double centre = blend.rule().applyAsDouble(medians);
        return new CombinedQuantiles(
                members,
                values -> centre
                        + stretch
                                * Statistics.mean(Statistics.sorted(
                                        Statistics.tabulate(values.length, m -> values[m] - medians[m]))),
                true);
    }

    /**
     * At each time the combined quantiles are handed out in the order of the members' mean path, so the paths have the
     * collective's distribution and the members' dependence through time.
     */
    private double[][] paths(List<SeriesForecast> seriesForecasts) {
        List<SeriesForecast> simulated =
                seriesForecasts.stream().filter(SeriesForecast::hasSpread).toList();
        List<double[][]> all = (simulated.isEmpty() ? seriesForecasts : simulated)
                .stream().map(seriesForecast -> seriesForecast.paths().get()).toList();
        double[][] paths = new double[all.get(0).length][];
        Arrays.setAll(paths, lead -> {
            int count = all.get(0)[lead].length;
            double[] guide = Statistics.tabulate(
                    count,
                    member -> Statistics.sum(all.stream()
                            .mapToDouble(own -> own[lead][member])
                            .sorted()
                            .toArray()));
            Marginal combined = marginal(seriesForecasts.stream()
                    .map(seriesForecast -> seriesForecast.hasSpread()
                            ? new Sample(seriesForecast.paths().get()[lead])
                            : seriesForecast.marginals().get(lead))
                    .toList());
            Marginal order = new Sample(guide);
            return Statistics.tabulate(
                    count,
                    member -> Double.isNaN(guide[member])
                            ? Double.NaN
                            : combined.quantile(order.cdf(guide[member]) - 0.5 / count));
        });
        return paths;
    }
}
