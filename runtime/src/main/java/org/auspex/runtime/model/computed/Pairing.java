package org.auspex.runtime.model.computed;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Prediction;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.input.Futures;
import org.auspex.runtime.numerics.Statistics;

/**
 * Keeps an effect from coming before its cause. A pretrained network reads its regressors' whole future, so a later change moves earlier
 * leads a little; in a scenario those keep the values of the forecast that it is like.
 */
public final class Pairing {
    /** As {@code benchmarks/coverage} shows. */
    private static final Note UNDERSTATED = Note.warn(
            "A pretrained network tends to understate what a change in a regressor does, by more than the effect's band shows, and most where keys are pooled.",
            "Take the size of an effect from `regress`, `arima` or `auto` without the network.");

    private Pairing() {}

    /** {@code setting} is as in {@link Forecast.Premises}. */
    public static Forecast of(Forecast made, Prediction prediction, String setting, Optional<Forecast> baseline) {
        Recipe recipe = prediction.model().recipe();
        Map<String, double[]> inputs = new TreeMap<>();
        for (Series regressor : recipe.regressors().named()) {
            Failure.attempt(() ->
                            Futures.ofRegressor(regressor, recipe.variables().get(0), prediction.request()))
                    .ifPresent(values -> inputs.put(regressor.label(), values));
        }
        Forecast.Premises own = new Forecast.Premises(setting, inputs);
        boolean changed = baseline.flatMap(Forecast::premises)
                .filter(theirs -> inputs.entrySet().stream()
                        .anyMatch(input -> differ(
                                input.getValue(), theirs.inputs().getOrDefault(input.getKey(), input.getValue()))))
                .isPresent();
        return baseline.filter(base -> base.times().first() == made.times().first())
                .flatMap(base -> base.premises()
                        .filter(theirs -> theirs.setting().equals(setting))
                        .map(theirs -> joined(
                                base,
                                made,
                                unchanged(
                                        own,
                                        theirs,
                                        Math.min(
                                                base.times().length(),
                                                made.times().length())))))
                .orElse(made)
                .withNotes(changed ? List.of(UNDERSTATED) : List.of())
                .madeFrom(own);
    }

    private static boolean differ(double[] a, double[] b) {
        int shared = Math.min(a.length, b.length);
        return !Arrays.equals(a, 0, shared, b, 0, shared);
    }

    /** How many of the first leads have the same inputs in both. */
    private static int unchanged(Forecast.Premises own, Forecast.Premises theirs, int shared) {
        return (int) IntStream.range(0, shared)
                .takeWhile(lead -> own.inputs().entrySet().stream()
                        .allMatch(input -> Double.compare(
                                        input.getValue()[lead],
                                        theirs.inputs().getOrDefault(input.getKey(), input.getValue())[lead])
                                == 0))
                .count();
    }

    private static Forecast joined(Forecast base, Forecast made, int leads) {
        if (leads == 0) {
            return made;
        }
        return made.withSeriesForecasts(made.seriesForecasts().stream()
                        .map(own -> joined(base.variable(own.variable()).single(), own, leads))
                        .toList())
                .jointlyBy(members -> made.jointly(members)
                        .flatMap(own -> base.jointly(members).map(theirs -> joined(theirs, own, leads))));
    }

    private static SeriesForecast joined(SeriesForecast base, SeriesForecast own, int leads) {
        IntFunction<SeriesForecast> at = lead -> lead < leads ? base : own;
        int horizon = own.times().length();
        return new SeriesForecast(
                own.history(),
                own.times(),
                Statistics.tabulate(horizon, lead -> at.apply(lead).control()[lead]),
                IntStream.range(0, horizon)
                        .mapToObj(lead -> at.apply(lead).marginals().get(lead))
                        .toList(),
                new Memo<>(() -> IntStream.range(0, horizon)
                        .mapToObj(lead -> at.apply(lead).paths().get()[lead])
                        .toArray(double[][]::new)),
                own.explanation());
    }
}
