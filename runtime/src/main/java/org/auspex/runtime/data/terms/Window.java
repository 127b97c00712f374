package org.auspex.runtime.data.terms;

import java.time.LocalDate;
import java.util.NavigableSet;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** The days around a feast that count with it. They are calendar days, open or closed. */
public record Window(int before, int after) {
    /** Tells the days that lie in the window of any feast. */
    public Predicate<LocalDate> around(IntFunction<NavigableSet<LocalDate>> feastsOfYear) {
        return day -> {
            LocalDate earliest = day.minusDays(after);
            LocalDate latest = day.plusDays(before);
            for (int year = earliest.getYear(); year <= latest.getYear(); year++) {
                LocalDate next = feastsOfYear.apply(year).ceiling(earliest);
                if (next != null && !next.isAfter(latest)) {
                    return true;
                }
            }
            return false;
        };
    }
}
