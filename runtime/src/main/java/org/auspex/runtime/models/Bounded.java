package org.auspex.runtime.models;

import org.auspex.runtime.models.forecast.Bounds;

/** A model whose forecasts stay within bounds, in collectives and backtests too. */
public final class Bounded extends Wrapper {
    private final Bounds bounds;

    public Bounded(Model inner, Bounds bounds) {
        super(inner);
        this.bounds = bounds;
    }

    @Override
    public String method() {
        return "bounded";
    }

    @Override
    public Fitted fit() {
        return forecastingBy(
                request -> bounds.apply(inner().fitted().forecast(request)), "Forecasts", bounds.toString());
    }
}
