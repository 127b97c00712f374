package org.auspex.runtime.forecast;

import java.util.Arrays;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.time.Spoken;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Sentence;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Statistics;

/**
 * What the forecast of a {@linkplain Flows flow} adds up to over all its times.
 *
 * @param distribution the same as {@code total} gives; empty where only the mean is known
 */
record HorizonTotal(SeriesForecast forecast, Optional<ForecastSummary> distribution) {
    /** Paths longer than this are not simulated just for the page. */
    private static final int MOST_SIMULATED = 400;

    /** The total's band takes paths, which are not simulated for each key of a panel. */
    static Optional<HorizonTotal> of(Forecast whole, SeriesForecast forecast, boolean ofKey) {
        Stretch all = new Stretch(forecast, forecast.times());
        if (!isWanted(forecast)) {
            return Optional.empty();
        }
        if (whole.ensemble().isPresent()
                || (!ofKey && forecast.hasSpread() && forecast.times().length() <= MOST_SIMULATED)) {
            return Failure.attempt(() -> {
                // A simulation that fails must do so here, and costs only the total.
                double[][] unused = forecast.paths().get();
                return new HorizonTotal(
                        forecast,
                        Optional.of(
                                new ForecastSummary(Total.of(whole, all).sum().single(), whole.levels())));
            });
        }
        Marginal end = forecast.marginals().get(forecast.times().length() - 1);
        // A far tail may decide the means.
        return end.mean() > end.quantile(0.995) || end.mean() < end.quantile(0.005)
                ? Optional.empty()
                : Optional.of(new HorizonTotal(forecast, Optional.empty()));
    }

    static boolean isWanted(SeriesForecast forecast) {
        return forecast.times().length() > 1
                && forecast.explanation().flatMap(Explanation::hidden).isEmpty()
                && new Stretch(forecast, forecast.times()).gap().isEmpty()
                && Flows.addsUp(forecast.history());
    }

    /** With its band it leads the forecast's sentence; without, it follows. */
    Sentence joinedTo(Sentence end) {
        String when = Spoken.span(forecast.times());
        if (distribution.isPresent()) {
            ForecastSummary sum = distribution.get();
            return new Sentence(
                    end.subject(),
                    "The total for " + when + " is " + sum.median() + earlier() + "." + sum.range("it") + " "
                            + end.text());
        }
        double mean = Statistics.sum(forecast.each(Marginal::mean));
        return end.followedBy("The expected total for " + when + " is "
                + Rounding.beside(mean).of(mean) + earlier() + ".");
    }

    /** The latest stretch of the same length and season, if all of it was observed and none of it screened. */
    private String earlier() {
        Timeline times = forecast.times();
        long period = times.calendar().period();
        long back = (times.length() + period - 1) / period * period;
        Timeline then = times.between(times.first() - back, times.last() - back);
        double[] values = forecast.history().observations().over(then);
        double sum = Statistics.sum(values);
        return Double.isNaN(sum)
                        || forecast.mended()
                                .filter(mended ->
                                        !Arrays.equals(mended.history().over(then), values))
                                .isPresent()
                ? ""
                : ", against " + Rounding.NONE.of(sum) + " for " + Spoken.span(then);
    }
}
