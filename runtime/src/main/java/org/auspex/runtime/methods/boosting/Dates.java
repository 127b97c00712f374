package org.auspex.runtime.methods.boosting;

import java.time.LocalDateTime;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Timeline;

/** The local date and time of day of each position of a series, and on into its future. */
final class Dates {
    /** Since 1970. */
    final int[] days;

    /** As a share of the day. */
    final double[] timesOfDay;

    Dates(Timeline times, int length) {
        days = new int[length];
        timesOfDay = new double[length];
        for (int t = 0; t < length; t++) {
            LocalDateTime start = times.calendar().localStart(times.first() + t);
            days[t] = (int) start.toLocalDate().toEpochDay();
            timesOfDay[t] = start.toLocalTime().toSecondOfDay() / 86_400.0;
        }
    }

    /** Monday is 0. */
    static int weekdayOf(int day) {
        return Math.floorMod(day + 3, 7);
    }

    static boolean isWeekend(int day) {
        return weekdayOf(day) >= 5;
    }

    /** The share of Mondays to Fridays among the days from one position up to the next. */
    double weekdayShare(int t) {
        return (double) IntStream.range(days[t], days[t + 1])
                        .filter(day -> !isWeekend(day))
                        .count()
                / (days[t + 1] - days[t]);
    }
}
