/** How good a model is. {@link Adequacy} checks a fit; the packages below judge and mend its forecasts. */
package org.auspex.runtime.evaluation;
