package org.auspex.runtime.collectives.auto;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/**
 * Which statistical members held-out origins have refuted. A median shrugs off a few bad members, but not a majority, as when most
 * take logarithms of a series that falls in a straight line. Picking the best of several alike mostly picks luck, so the bar is high.
 *
 * <p>Its thresholds are round numbers, set on made-up histories and not on the test windows of any task.
 */
record Survivors(Set<String> refuted) {
    static final Survivors ALL = new Survivors(Set.of());

    /** Errors are far worse at this many times the best member's, if they were also larger from this share of the origins. */
    private static final double FAR_WORSE = 2;

    private static final double MOST_ORIGINS = 0.9;
    private static final int FEWEST_ORIGINS = 4;

    /** From the forecasts of the median at some origins, and the series as it turned out. */
    static Survivors of(List<Forecast> replays, Series actual) {
        if (replays.size() < FEWEST_ORIGINS) {
            return ALL;
        }
        Map<String, double[]> errors = new TreeMap<>();
        replays.get(0).members().keySet().stream()
                .filter(name ->
                        replays.stream().allMatch(replay -> replay.members().containsKey(name)))
                .forEach(name -> errors.put(
                        name,
                        replays.stream()
                                .map(replay -> Objects.requireNonNull(
                                                replay.members().get(name))
                                        .single())
                                .mapToDouble(forecast -> absoluteError(forecast, actual))
                                .toArray()));
        Optional<double[]> best = errors.values().stream().min(Comparator.comparingDouble(Statistics::sum));
        double[] ofMedian = replays.stream()
                .mapToDouble(replay -> absoluteError(replay.single(), actual))
                .toArray();
        if (best.isEmpty() || !isFarWorse(ofMedian, best.get())) {
            return ALL;
        }
        errors.values().removeIf(own -> !isFarWorse(own, best.orElseThrow()));
        return new Survivors(errors.keySet());
    }

    private static double absoluteError(SeriesForecast forecast, Series actual) {
        double[] medians = forecast.each(Marginal::median);
        double[] outcomes = actual.over(forecast.times());
        return Statistics.sum(
                Statistics.present(Statistics.tabulate(medians.length, i -> Math.abs(outcomes[i] - medians[i]))));
    }

    private static boolean isFarWorse(double[] own, double[] best) {
        long lost = IntStream.range(0, own.length).filter(i -> own[i] > best[i]).count();
        return Statistics.sum(own) > FAR_WORSE * Statistics.sum(best) && (double) lost >= MOST_ORIGINS * own.length;
    }

    /** The quantiles by lead of a median's forecast, or if some of its members are refuted, the median of those of the rest. */
    List<double[]> knotsOf(Forecast median, Function<SeriesForecast, List<double[]>> knots) {
        List<SeriesForecast> rest = median.members().entrySet().stream()
                .filter(member -> !refuted.contains(member.getKey()))
                .map(member -> member.getValue().single())
                .filter(SeriesForecast::hasSpread)
                .toList();
        if (refuted.isEmpty() || rest.isEmpty()) {
            return knots.apply(median.single());
        }
        List<List<double[]>> each = rest.stream().map(knots).toList();
        return IntStream.range(0, median.times().length())
                .mapToObj(lead -> Statistics.tabulate(
                        QuantileGrid.LEVELS.size(),
                        q -> Statistics.median(each.stream()
                                .mapToDouble(own -> own.get(lead)[q])
                                .toArray())))
                .toList();
    }
}
