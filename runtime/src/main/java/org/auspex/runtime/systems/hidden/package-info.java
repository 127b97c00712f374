/**
 * Systems whose states are seen only in part. {@code HiddenText} rewrites the block as exact equations, which the rest of
 * {@code systems} solves; a {@code Predictor} turns params into the distribution of each observation, by a solution or by a
 * Kalman filter; {@code Search} maximises the {@code Likelihood}; and {@code HiddenEnsemble} forecasts.
 */
package org.auspex.runtime.systems.hidden;
