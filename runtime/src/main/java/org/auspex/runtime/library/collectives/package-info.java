/**
 * The entries that combine, calibrate, backtest and reconcile models. Start with {@link CollectiveFunctions}.
 */
package org.auspex.runtime.library.collectives;
