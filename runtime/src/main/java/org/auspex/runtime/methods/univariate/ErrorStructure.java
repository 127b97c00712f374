package org.auspex.runtime.methods.univariate;

import org.auspex.runtime.statespace.AdditiveFilter;

/**
 * How a smoother's one-step errors answer to a change in its series.
 *
 * @param filter the smoother itself if it is additive, and otherwise the additive one with its rates
 * @param scales for each time, what the error's standard deviation is proportional to
 */
public record ErrorStructure(AdditiveFilter filter, double[] scales) {}
