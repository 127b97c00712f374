/**
 * Estimators of equations, and the tests that are made of their fits. Start with {@link LinearEstimator}, then {@link Hypothesis}.
 */
package org.auspex.runtime.inference;
