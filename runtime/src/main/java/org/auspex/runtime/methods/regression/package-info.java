/**
 * Least squares on given or selected terms. Start with {@link Regression}; trends and GMDH also end in a
 * {@link RegressionFit}. {@link WithRegressors} gives regressors to a method that has none.
 */
package org.auspex.runtime.methods.regression;
