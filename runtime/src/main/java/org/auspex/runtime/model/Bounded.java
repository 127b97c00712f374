package org.auspex.runtime.model;

import java.util.Optional;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.forecast.Forecast;

/** A model whose forecasts stay within bounds, in collectives and backtests too. */
public final class Bounded extends Wrapper {
    private final Bounds bounds;

    public Bounded(Model inner, Bounds bounds) {
        super(inner);
        this.bounds = bounds;
    }

    private Bounded(Recipe inner, Bounds bounds) {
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
    public Optional<Recipe> every(double spacing) {
        return inner.every(spacing).map(other -> new Bounded(other, bounds));
    }

    @Override
    protected Fitted wrap(Fitted own) {
        Facts none = Facts.titled("");
        return new Wrapped(own, bounds.equals(Bounds.NONE) ? none : none.with("Forecasts", bounds.toString())) {
            @Override
            public Forecast forecast(Request request) {
                return super.forecast(request).within(bounds);
            }
        };
    }
}
