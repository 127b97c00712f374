/** Bands that are set by a model's own past errors. Start with {@link Calibrated}. */
package org.auspex.runtime.evaluation.calibration;
