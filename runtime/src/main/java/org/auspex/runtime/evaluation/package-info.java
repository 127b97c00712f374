/** How good a model is. {@link Adequacy} checks a fit, and {@link Judge} a forecast; the packages below score and mend its forecasts. */
package org.auspex.runtime.evaluation;
