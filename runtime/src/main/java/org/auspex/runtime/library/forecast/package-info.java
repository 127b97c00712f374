/**
 * The entries that make forecasts and ask questions of them. Start with {@link ForecastFunctions}.
 */
package org.auspex.runtime.library.forecast;
