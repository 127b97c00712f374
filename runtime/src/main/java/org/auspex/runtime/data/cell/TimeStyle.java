package org.auspex.runtime.data.cell;

import java.time.ZoneId;
import java.util.Locale;
import java.util.Optional;
import org.auspex.runtime.data.time.Unit;

/**
 * What a spec says of how times are written. Whatever is empty is detected.
 *
 * @param century that of the earliest two-digit year, such as 1900
 * @param zone where local times were taken
 * @param calendar the unit in which to count the times
 * @param yearStarts the month, from 1, with which the years that are written begin
 * @param namedByEnd whether such a year is called after the calendar year in which it ends
 */
public record TimeStyle(
        Optional<Reading> dates,
        Optional<Integer> century,
        Optional<ZoneId> zone,
        Optional<Unit> calendar,
        Optional<Weeks> weeks,
        Optional<Integer> yearStarts,
        Optional<Boolean> namedByEnd) {
    public TimeStyle in(ZoneId where) {
        return new TimeStyle(dates, century, Optional.of(where), calendar, weeks, yearStarts, namedByEnd);
    }

    public TimeStyle as(Reading reading) {
        return new TimeStyle(Optional.of(reading), century, zone, calendar, weeks, yearStarts, namedByEnd);
    }

    /** A way to number the weeks of a year. */
    public enum Weeks {
        /** From Monday; the first holds 4 January. */
        ISO,
        /** From Sunday; the first holds 4 January. */
        CDC,
        /** Counted from 1 January. */
        JANUARY
    }

    /** A way to read the figures of a time. */
    public enum Reading {
        /** 2019/20 is the year 2019. */
        SPLIT_YEARS,
        DAY_FIRST,
        MONTH_FIRST,
        YEAR_FIRST,
        NUMBERS,
        /** A spreadsheet's count of days. */
        EXCEL,
        /** Seconds, or parts of them, from 1970. */
        EPOCH;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
