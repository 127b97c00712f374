/** Forecasts that are computed from others, path by path. */
package org.auspex.runtime.model.computed;
