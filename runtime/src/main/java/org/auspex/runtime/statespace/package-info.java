/**
 * Filters that know no model. {@link AdditiveFilter} is that of exponential smoothing; {@code arma} has the exact ones of ARMA processes.
 */
package org.auspex.runtime.statespace;
