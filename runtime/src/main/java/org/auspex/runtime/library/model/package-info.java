/**
 * The parameters and result types that all models and forecasts share. Start with {@link ModelTypes}.
 */
package org.auspex.runtime.library.model;
