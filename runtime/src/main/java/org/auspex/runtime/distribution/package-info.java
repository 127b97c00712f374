/**
 * One number's distribution: normal, counts, quantile curves, samples and mixtures. Start with {@link Marginal}.
 */
package org.auspex.runtime.distribution;
