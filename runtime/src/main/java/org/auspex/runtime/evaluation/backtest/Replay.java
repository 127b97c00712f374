package org.auspex.runtime.evaluation.backtest;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Assumptions;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Workers;

/** Forecasts from within a model's own history, from which collectives learn weights and bands are calibrated. */
public record Replay(Seed seed, Workers workers) {
    /**
     * The forecast of each variable that a model would have made at an origin. Regressors take the values they turned
     * out to have: those are part of the history too.
     */
    public List<SeriesForecast> from(Model model, Period origin, int horizon, boolean mediansOnly) {
        Model then = model.asOf(Origin.at(origin));
        return then.recipe().variables().stream()
                .map(forecast(model, then, origin, horizon, mediansOnly)::forecastOf)
                .toList();
    }

    /** The same by the orders and forms that the model has chosen on all its data, which spares the search for them. */
    public Forecast keepingStructure(Model model, Period origin, int horizon) {
        return forecast(model, model.asOf(Origin.at(origin)).keeping(model, Kept.CHOICES), origin, horizon, true);
    }

    private Forecast forecast(Model model, Model then, Period origin, int horizon, boolean mediansOnly) {
        Calendar calendar = then.times().calendar();
        Request request = new Request(
                new Timeline(calendar, calendar.indexOf(origin) + 1, horizon),
                Optional.empty(),
                Assumptions.NONE.forEarlier(
                        then.recipe().regressors(), model.recipe().regressors()),
                Draws.at(origin, seed),
                workers,
                mediansOnly);
        then.recipe().check(request);
        return then.fitted().forecast(request);
    }
}
