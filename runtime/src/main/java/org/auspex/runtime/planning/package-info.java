/** What a planner does round a forecast: products' lives, overrides, stored forecasts, alerts and the order sheet. */
package org.auspex.runtime.planning;
