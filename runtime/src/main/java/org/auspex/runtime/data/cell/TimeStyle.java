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
 */
public record TimeStyle(
        Optional<Reading> dates, Optional<Integer> century, Optional<ZoneId> zone, Optional<Unit> calendar) {
    /** A way to read the figures of a time. */
    public enum Reading {
        /** 2019/20 is the year 2019. */
        SPLIT_YEARS,
        DAY_FIRST,
        MONTH_FIRST,
        YEAR_FIRST,
        NUMBERS,
        /** A spreadsheet's count of days. */
        EXCEL;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
