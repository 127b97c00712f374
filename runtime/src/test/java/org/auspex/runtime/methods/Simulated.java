package org.auspex.runtime.methods;

import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.model.Fitted;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Seed;

/** Made-up series, and forecasts of them, for the tests that lie beside the methods. */
public final class Simulated {
    private Simulated() {}

    /** A yearly series. */
    public static Series series(String name, double... values) {
        return Series.of(name, new Timeline(Calendar.of(Unit.YEAR, 1, 0), 1800, values.length), values)
                .named(name);
    }

    /** About a mean of 0, with errors of variance 1. */
    public static double[] autoregression(double memory, int length, long seed) {
        double[] values = new Seed(seed).normals(length);
        for (int t = 1; t < length; t++) {
            values[t] += memory * values[t - 1];
        }
        return values;
    }

    public static SeriesForecast forecast(Fitted fitted, Series y, int horizon) {
        return fitted.forecast(Request.nothingAfter(y.times(), y.times().last())
                        .forTimes(y.times().next(horizon)))
                .single();
    }

    public static double coefficient(Fitted fitted, String name) {
        Estimates estimates = fitted.estimated().orElseThrow().estimates();
        return estimates.values()[estimates.names().indexOf(name)];
    }
}
