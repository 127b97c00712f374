/**
 * Forecasts as distributions and paths. Start with {@link Forecast}, which holds a {@link SeriesForecast} for each
 * variable and a {@link Marginal} for each time.
 */
package org.auspex.runtime.model.forecast;
