/**
 * Distributions through time, with the paths that join them, and the questions that are asked of those. Start with {@link Forecast}.
 */
package org.auspex.runtime.forecast;
