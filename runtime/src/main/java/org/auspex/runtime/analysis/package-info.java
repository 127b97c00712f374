/**
 * Looking at series before modelling them: gaps, outliers, tests, correlations and spectra. Each class stands alone;
 * {@link Description} is the simplest.
 */
package org.auspex.runtime.analysis;
