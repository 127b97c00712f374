/** Regression with seasonal ARIMA errors, and the search for its orders. Start with {@link Arima}. */
package org.auspex.runtime.methods.arima;
