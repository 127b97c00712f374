/**
 * Least squares on given or selected terms. Start with {@link Regression}; trends and GMDH also end in a
 * {@link RegressionFit}.
 */
package org.auspex.runtime.methods.regression;
