/** Distributions of observations, and the search for the greatest likelihood within linear limits. */
package org.auspex.runtime.numerics.likelihood;
