/** Vector autoregressions and error-correction models. Each is written out as a system, which estimates and forecasts it. */
package org.auspex.runtime.systems.vector;
