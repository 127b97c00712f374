package org.auspex.runtime.data.terms;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;

/** The days that are neither in a weekend nor holidays. */
public final class WorkingDays {
    private WorkingDays() {}

    /**
     * Counts the days on which work is done.
     *
     * @param weekend Monday is 1
     */
    public static DayCount term(String text, List<Integer> weekend) {
        return new DayCount(text, day -> !weekend.contains(day.getDayOfWeek().getValue()));
    }

    /** With the days of a weekend that the region works in exchange for a bridge day. */
    public static DayCount term(String text, List<Integer> weekend, Region region) {
        Predicate<LocalDate> usual = term(text, weekend).counts();
        return all(region)
                .count(text, usual.or(region::isWorked).and(holidaysOff(region).negate()));
    }

    /** A holiday that is moved from a weekday, as Colombia's are to Mondays, leaves a working day behind. */
    public static Predicate<LocalDate> holidaysOff(Region region) {
        Predicate<LocalDate> own = new Holidays(region, List.of(), Holidays.Moved.ACTUAL, new Window(0, 0)).days();
        return all(region).days().or(day -> day.getDayOfWeek().getValue() > 5 && own.test(day));
    }

    private static Holidays all(Region region) {
        return new Holidays(region, List.of(), Holidays.Moved.OBSERVED, new Window(0, 0));
    }
}
