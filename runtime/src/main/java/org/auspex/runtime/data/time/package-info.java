/**
 * Periods, calendars and the grids that they lie on. Start with {@link Calendar} and {@link Grid}; {@link CalendarDetector},
 * {@link DateGrids}, {@link ClosedTimes} and {@link Jitter} find them in a file's times.
 */
package org.auspex.runtime.data.time;
