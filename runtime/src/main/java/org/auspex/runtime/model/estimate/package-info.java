/**
 * Coefficients with their covariance, and the estimators of linear and non-linear equations. Start with
 * {@link Estimates}.
 */
package org.auspex.runtime.model.estimate;
