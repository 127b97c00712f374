package org.auspex.runtime.evaluation.backtest;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.forecast.Explanation;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;

/** Sets a forecast beside the values that came: those of a replay, or those that have arrived since a run was stored. */
public final class Outturn {
    private Outturn() {}

    /** With the field {@code scores}, and the actual series as its history. They are in the order of the variables; hidden states come after them, and have no scores. */
    public static Forecast of(Forecast forecast, List<Series> actuals) {
        return forecast.withSeriesForecasts(IntStream.range(
                        0, forecast.seriesForecasts().size())
                .mapToObj(v -> {
                    SeriesForecast own = forecast.seriesForecasts().get(v);
                    if (v >= actuals.size()) {
                        return own;
                    }
                    Series actual = actuals.get(v).label().equals(own.variable())
                                    || forecast.seriesForecasts().size() == actuals.size()
                            ? actuals.get(v)
                            : actuals.get(v).named(own.variable());
                    return own.after(actual)
                            .explainedBy(new Explanation(
                                    List.of("scores"), new Memo<>(() -> scored(own, actual, forecast.levels()))));
                })
                .toList());
    }

    /** MASE is scaled by the values before the forecast, as in a backtest. */
    private static Finding scored(SeriesForecast forecast, Series actual, List<Double> levels) {
        Timeline before =
                actual.times().between(actual.times().first(), forecast.times().first() - 1);
        List<Trial> trials = Trial.ofForecast(
                        forecast.after(Series.of(actual.label(), before, actual.over(before))),
                        actual,
                        Optional.of(levels))
                .stream()
                .filter(trial -> !Double.isNaN(trial.point()))
                .toList();
        Facts facts = Facts.titled("Against what happened").with("Values", trials.size());
        if (!trials.isEmpty()) {
            for (Score score : List.of(Score.MAE, Score.RMSE, Score.BIAS, Score.MASE)) {
                facts = facts.with(score.heading(), score.of(trials));
            }
            for (int i = 0; i < levels.size(); i++) {
                facts = facts.with(
                        "Inside the " + Numbers.exact(levels.get(i)) + "% band",
                        Numbers.percent(ModelTrials.coverage(trials, i)));
            }
        }
        return Finding.of(
                Fields.builder()
                        .put("scores", ModelTrials.scores(trials, levels))
                        .build(),
                List.of(facts));
    }
}
