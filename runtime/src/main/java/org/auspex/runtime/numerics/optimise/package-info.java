/**
 * Minimisers: of sums of squares, within bounds, and under linear constraints. Start with {@link QuasiNewton}, which
 * fits most methods.
 */
package org.auspex.runtime.numerics.optimise;
