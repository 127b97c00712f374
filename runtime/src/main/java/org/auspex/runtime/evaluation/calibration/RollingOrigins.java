package org.auspex.runtime.evaluation.calibration;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Support;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Statistics;

/**
 * Which forecasts from earlier origins a model makes in order to be calibrated. Keys that ask for the same share one pool.
 *
 * @param origins how many errors to collect for each lead
 * @param step the distance between origins
 * @param keepsSupport whether discrete forecasts get {@link DiscreteScores}
 */
record RollingOrigins(int horizon, int origins, int step, boolean keepsSupport) {
    /** No origin is earlier than this share of the history: a model of much less data is another model. */
    private static final double LEAST_HISTORY = 0.5;

    /** The latest index, up to a limit, at which every variable that has any value has one; the limit if there is none. */
    static long lastComplete(Model model, long limit) {
        List<Series> seen = model.recipe().variables().stream()
                .filter(variable -> variable.observedTimes().length() > 0)
                .toList();
        long first = model.times().first();
        return LongStream.iterate(limit, index -> index >= first, index -> index - 1)
                .filter(index -> seen.stream().noneMatch(variable -> Double.isNaN(variable.atIndex(index))))
                .findFirst()
                .orElse(limit);
    }

    private static Timeline observedTimes(Model model) {
        Timeline whole = model.recipe().variables().get(0).observedTimes();
        return whole.between(whole.first(), lastComplete(model, whole.last()));
    }

    /** The latest origins do not reach the longest lead, so as many more are added. */
    private long originsInAll() {
        return origins + (horizon - 1L) / step;
    }

    /** The origins, the latest first. One in a gap moves back to the observation that its forecast would start from. */
    private long[] starts(Model model) {
        Timeline observed = observedTimes(model);
        long count = Math.min(originsInAll(), (long) ((1 - LEAST_HISTORY) * observed.length()) / step);
        return LongStream.rangeClosed(1, count)
                .map(back -> lastComplete(model, observed.last() - back * step))
                .distinct()
                .toArray();
    }

    /** How many scores the longest lead will have, if the model works at every origin. */
    long mostAtLongestLead(Model model) {
        long last = observedTimes(model).last();
        return Arrays.stream(starts(model))
                .filter(start -> last - start >= horizon)
                .count();
    }

    PastScores scoresOf(Model model, Replay replay) {
        List<List<SeriesForecast>> past = pastForecasts(model, replay);
        List<Series> variables = model.recipe().variables();
        return new PastScores(IntStream.range(0, variables.size())
                .mapToObj(v -> {
                    List<double[]> byOrigin = past.stream()
                            .map(fromOrigin -> scores(fromOrigin.get(v), variables.get(v)))
                            .toList();
                    return new PastScores.OfVariable(IntStream.range(0, horizon)
                            .mapToObj(lead -> latestScores(byOrigin, lead))
                            .toList());
                })
                .toList());
    }

    /** The forecasts of all variables from each origin at which the model works. */
    private List<List<SeriesForecast>> pastForecasts(Model model, Replay replay) {
        Timeline observed = observedTimes(model);
        long[] starts = starts(model);
        List<Optional<List<SeriesForecast>>> past = replay.workers()
                .map(
                        starts.length,
                        i -> Failure.attempt(() -> replay.from(
                                model,
                                observed.calendar().at(starts[i]),
                                (int) Math.min(horizon, observed.last() - starts[i]),
                                false)));
        return past.stream().flatMap(Optional::stream).toList();
    }

    /** Consecutive origins give every lead the same number of scores; spaced ones are few, and all count. */
    private double[] latestScores(List<double[]> byOrigin, int lead) {
        return byOrigin.stream()
                .filter(scores -> lead < scores.length && Double.isFinite(scores[lead]))
                .mapToDouble(scores -> Math.abs(scores[lead]))
                .limit(step > 1 ? originsInAll() : origins)
                .sorted()
                .toArray();
    }

    /** At each lead; empty where a forecast is to be treated as continuous. */
    List<Optional<Support>> supportsOf(SeriesForecast forecast) {
        return keepsSupport
                ? forecast.supports()
                : Collections.nCopies(forecast.times().length(), Optional.empty());
    }

    /** By lead; not finite where the forecast has no width to measure by, or met no observation. */
    private double[] scores(SeriesForecast forecast, Series actual) {
        List<Optional<Support>> supports = supportsOf(forecast);
        double[] observed = actual.observations().over(forecast.times());
        return Statistics.tabulate(observed.length, lead -> {
            Marginal marginal = forecast.marginals().get(lead);
            if (supports.get(lead).isPresent()) {
                return new DiscreteScores(marginal, supports.get(lead).get())
                        .scoreOf(observed[lead], forecast.times().first() + lead);
            }
            NormalScores normalScores = new NormalScores(marginal);
            return normalScores.hasWidth() ? normalScores.scoreOf(observed[lead]) : Double.NaN;
        });
    }
}
