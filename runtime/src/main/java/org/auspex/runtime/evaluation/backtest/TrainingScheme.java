package org.auspex.runtime.evaluation.backtest;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Discrete;
import org.auspex.runtime.distribution.Support;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Model;

/** Where a collective's weights, or a selection of models, are learned. */
public sealed interface TrainingScheme extends Value {
    /** A model's trials for a variable, oldest first; an origin at which the model fails gives none. */
    List<Trial> trials(Model model, Series variable, Replay replay);

    String summary();

    /** The fitted values, which rewards a member for overfitting. */
    record InSample() implements TrainingScheme {
        @Override
        public List<Trial> trials(Model model, Series variable, Replay replay) {
            List<Trial> trials = Trial.ofFit(variable, model.fitted().fittedValues(variable));
            return Support.areSmallCounts(variable)
                    ? trials.stream()
                            .map(trial -> trial.withDiscreteMean(trial.point()))
                            .toList()
                    : trials;
        }

        @Override
        public String summary() {
            return "fitted values";
        }
    }

    /** Forecasts of values that the model had not seen. */
    record Rolling(int horizon, Optional<Integer> origins, int step) implements TrainingScheme {
        private static final int USUAL_ORIGINS = 24;

        @Override
        public List<Trial> trials(Model model, Series variable, Replay replay) {
            return trials(model, variable, replay, forecast -> trialsOf(forecast, variable));
        }

        private List<Trial> trials(
                Model model, Series variable, Replay replay, Function<SeriesForecast, List<Trial>> judge) {
            Timeline observed = variable.observedTimes();
            int count =
                    origins.orElse(Math.max(0, Math.min(USUAL_ORIGINS, (observed.length() / 3 - horizon) / step + 1)));
            List<Period> starts = count == 0 ? List.of() : Schedule.counted(variable, horizon, count, step);
            int number = model.numberOf(variable);
            return replay
                    .workers()
                    .map(
                            count,
                            i -> Failure.attempt(() -> judge.apply(replay.from(model, starts.get(i), horizon, true)
                                            .get(number)))
                                    .orElse(List.of()))
                    .stream()
                    .flatMap(List::stream)
                    .toList();
        }

        private static List<Trial> trialsOf(SeriesForecast forecast, Series actual) {
            List<Optional<Support>> supports = forecast.supports();
            return Trial.ofForecast(forecast, actual, Optional.empty()).stream()
                    .map(trial -> supports.get(trial.lead() - 1)
                            .map(support -> trial.withDiscreteMean(
                                    Discrete.meanOf(forecast.marginals().get(trial.lead() - 1), support)))
                            .orElse(trial))
                    .toList();
        }

        @Override
        public String summary() {
            return "forecasts " + (horizon == 1 ? "one step" : "up to " + horizon + " steps") + " ahead";
        }
    }

    /** The chance that each of those forecasts gave one state, against 1 where it came and 0 elsewhere. */
    record OfState(Rolling rolling, double state) implements TrainingScheme {
        @Override
        public List<Trial> trials(Model model, Series variable, Replay replay) {
            return rolling.trials(
                    model,
                    variable,
                    replay,
                    forecast -> Trial.ofForecast(forecast, variable, Optional.empty()).stream()
                            .map(trial ->
                                    trial.ofState(state, forecast.marginals().get(trial.lead() - 1)))
                            .toList());
        }

        @Override
        public String summary() {
            return rolling.summary();
        }
    }
}
