/**
 * What a fit says of its coefficients: their values, their covariance and the equations behind them. Start with {@link Estimates}.
 */
package org.auspex.runtime.model.estimate;
