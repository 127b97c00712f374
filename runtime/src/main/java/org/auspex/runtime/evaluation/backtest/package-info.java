/** Forecasts from earlier origins, and their scores. Start with {@link Backtest}. */
package org.auspex.runtime.evaluation.backtest;
