package org.auspex.runtime.model;

import org.auspex.runtime.model.forecast.Forecast;

/** The ability of a fit to forecast states that no data show, beside its own variables. Only a plain {@code predict} asks for them. */
@FunctionalInterface
public interface HiddenStates extends Ability {
    Forecast forecastWithStates(Request request);
}
