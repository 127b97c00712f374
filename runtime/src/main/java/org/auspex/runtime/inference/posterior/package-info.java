/** Draws from a posterior, and the search for the peak of a likelihood that is known only with noise. Start with {@link Sampler}. */
package org.auspex.runtime.inference.posterior;
