/**
 * Smoothers, decompositions, correlations and spectra of evenly spaced values. Each class stands alone; {@link Stl} is
 * the most used.
 */
package org.auspex.runtime.numerics.series;
