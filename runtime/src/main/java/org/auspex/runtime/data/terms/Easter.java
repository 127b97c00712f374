package org.auspex.runtime.data.terms;

import de.focus_shift.jollyday.core.parser.functions.CalculateGregorianEasterSunday;
import de.focus_shift.jollyday.core.parser.functions.CalculateJulianEasterSunday;
import java.time.LocalDate;
import java.time.Year;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Easter Sunday by either reckoning, as a date of the Gregorian calendar. */
public enum Easter {
    WESTERN,
    ORTHODOX;

    public DayCount term(String text, Window window) {
        Map<Integer, NavigableSet<LocalDate>> years = new ConcurrentHashMap<>();
        return new DayCount(
                text, window.around(year -> years.computeIfAbsent(year, unused -> new TreeSet<>(List.of(in(year))))));
    }

    public LocalDate in(int year) {
        return this == WESTERN
                ? new CalculateGregorianEasterSunday().apply(Year.of(year))
                : new CalculateJulianEasterSunday().apply(Year.of(year));
    }
}
