/**
 * What a model reads: its own past, and the past and future of its regressors. Start with {@link Inputs}, then
 * {@link Scenario}.
 */
package org.auspex.runtime.model.input;
