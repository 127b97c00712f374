/**
 * Forecasts across keys: their sums, and making a hierarchy's add up. Start with {@link Reconciliation}; the algebra is in
 * {@link LeastSquaresProjection}.
 */
package org.auspex.runtime.collectives.reconciliation;
