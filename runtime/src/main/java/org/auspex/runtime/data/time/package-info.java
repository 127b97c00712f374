/** Periods and calendars: a time is a unit and an index. Start with {@link Calendar}. */
package org.auspex.runtime.data.time;
