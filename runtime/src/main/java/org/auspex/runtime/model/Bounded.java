package org.auspex.runtime.model;

import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.model.forecast.Forecast;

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
    public Bounds domain(Series variable) {
        return bounds.narrowing(super.domain(variable));
    }

    @Override
    protected Forecast forecast(Fitted fitted, Request request) {
        return bounds.apply(fitted.forecast(request));
    }

    @Override
    protected Facts annotate(Facts facts) {
        return bounds.equals(Bounds.NONE) ? facts : facts.with("Forecasts", bounds.toString());
    }
}
