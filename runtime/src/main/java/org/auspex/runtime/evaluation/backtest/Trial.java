package org.auspex.runtime.evaluation.backtest;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.numerics.Statistics;

/**
 * One forecast value set against what happened.
 *
 * @param scale the seasonal-naive errors of the data known at the origin
 * @param spread absent when only a point was forecast
 * @param discreteMean the mean of a discrete forecast that a collective is to learn from
 */
public record Trial(
        Period origin,
        int lead,
        double actual,
        double point,
        Scale scale,
        Optional<Spread> spread,
        OptionalDouble discreteMean) {
    /** The levels, in percent, at which every backtest measures coverage for its calibration chart. */
    static final List<Double> CHARTED_LEVELS = List.of(10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0, 99.0);

    /**
     * How a distribution fared.
     *
     * @param pinball the mean quantile loss at the median and at the edges of the bands
     * @param interval Gneiting and Raftery's interval score of the widest band
     * @param inside whether the band of each level, and then of each charted level, held the value
     */
    record Spread(double mean, double crps, double pinball, double interval, boolean[] inside) {
        static Optional<Spread> of(Marginal forecast, double actual, List<Double> levels) {
            if (Double.isNaN(forecast.quantile(0.9))) {
                return Optional.empty();
            }
            double[] lower = Stream.concat(levels.stream(), CHARTED_LEVELS.stream())
                    .mapToDouble(level -> SeriesForecast.lower(level).applyAsDouble(forecast))
                    .toArray();
            double[] upper = Stream.concat(levels.stream(), CHARTED_LEVELS.stream())
                    .mapToDouble(level -> SeriesForecast.upper(level).applyAsDouble(forecast))
                    .toArray();
            double[] tails = Statistics.tabulate(levels.size(), i -> (100 - levels.get(i)) / 200);
            double[] losses = Statistics.tabulate(
                    tails.length,
                    i -> Marginal.pinball(tails[i], lower[i], actual)
                            + Marginal.pinball(1 - tails[i], upper[i], actual));
            boolean[] inside = new boolean[lower.length];
            IntStream.range(0, inside.length).forEach(i -> inside[i] = lower[i] <= actual && actual <= upper[i]);
            int widest = Statistics.leastIndex(tails);
            return Optional.of(new Spread(
                    forecast.mean(),
                    forecast.crps(actual),
                    (Statistics.sum(losses) + Marginal.pinball(0.5, forecast.median(), actual))
                            / (2 * tails.length + 1),
                    tails.length == 0 ? Double.NaN : losses[widest] / tails[widest],
                    inside));
        }
    }

    public double error() {
        return actual - point;
    }

    public Trial withPoint(double other) {
        return new Trial(origin, lead, actual, other, scale, Optional.empty(), OptionalDouble.empty());
    }

    Trial ofState(double state, Marginal forecast) {
        return new Trial(
                origin,
                lead,
                actual == state ? 1 : 0,
                forecast.cdf(state + 0.5) - forecast.cdf(state - 0.5),
                new Scale(1, 1),
                Optional.empty(),
                OptionalDouble.empty());
    }

    Trial withDiscreteMean(double mean) {
        return new Trial(origin, lead, actual, point, scale, spread, OptionalDouble.of(mean));
    }

    /** The scales of MASE and RMSSE (Hyndman and Koehler, 2006): the mean size of some errors, and their root mean square. */
    record Scale(double absolute, double root) {
        /** A history of one cycle or less uses lag 1. */
        static Scale of(Series known) {
            int lag = known.length() > known.calendar().period()
                    ? known.calendar().period()
                    : 1;
            double[] errors = Statistics.present(
                    Statistics.tabulate(known.length() - lag, i -> Math.abs(known.get(i + lag) - known.get(i))));
            return new Scale(Statistics.mean(errors), Math.sqrt(Statistics.dot(errors, errors) / errors.length));
        }
    }

    /** A model's fitted values as one-step trials. */
    public static List<Trial> ofFit(Series actual, Series fitted) {
        Scale scale = Scale.of(actual);
        return LongStream.rangeClosed(actual.times().first(), actual.times().last())
                .filter(index -> !Double.isNaN(actual.atIndex(index) - fitted.atIndex(index)))
                .mapToObj(index -> new Trial(
                        actual.calendar().at(index - 1),
                        1,
                        actual.atIndex(index),
                        fitted.atIndex(index),
                        scale,
                        Optional.empty(),
                        OptionalDouble.empty()))
                .toList();
    }

    /** The trials of a forecast at the times that were really observed; with no levels, only its medians are scored. */
    static List<Trial> ofForecast(SeriesForecast seriesForecast, Series actual, Optional<List<Double>> levels) {
        return ofForecast(seriesForecast, actual, levels, Point.MEDIAN);
    }

    /** Which single number of a forecast is scored. */
    public enum Point {
        MEDIAN,
        MEAN;

        double of(Marginal forecast) {
            return this == MEAN ? forecast.mean() : forecast.median();
        }
    }

    /** One trial for each origin: the sum of its outcomes, against that of its means. Medians do not add up. */
    static List<Trial> totals(List<Trial> trials) {
        return trials.stream()
                .collect(Collectors.groupingBy(Trial::origin, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(own -> new Trial(
                        own.get(0).origin,
                        own.size(),
                        own.stream().mapToDouble(Trial::actual).sum(),
                        own.stream()
                                .mapToDouble(one -> one.spread.map(Spread::mean).orElse(one.point))
                                .sum(),
                        own.get(0).scale,
                        Optional.empty(),
                        OptionalDouble.empty()))
                .toList();
    }

    static List<Trial> ofForecast(
            SeriesForecast seriesForecast, Series actual, Optional<List<Double>> levels, Point point) {
        Timeline times = seriesForecast.times();
        Scale scale = Scale.of(seriesForecast.history());
        double[] observed = actual.observations().over(times);
        return IntStream.range(0, times.length())
                .filter(lead -> !Double.isNaN(observed[lead]))
                .mapToObj(lead -> new Trial(
                        times.calendar().at(times.first() - 1),
                        lead + 1,
                        observed[lead],
                        point.of(seriesForecast.marginals().get(lead)),
                        scale,
                        levels.flatMap(
                                shown -> Spread.of(seriesForecast.marginals().get(lead), observed[lead], shown)),
                        OptionalDouble.empty()))
                .toList();
    }
}
