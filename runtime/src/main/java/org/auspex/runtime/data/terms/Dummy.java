package org.auspex.runtime.data.terms;

import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.time.Calendar;

/** 1 where another term has some value, and 0 elsewhere. */
record Dummy(String text, CalendarTerm of, int value) implements CalendarTerm {
    @Override
    public double at(Calendar calendar, long index) {
        return of.at(calendar, index) == value ? 1 : 0;
    }

    @Override
    public String family() {
        return of.text();
    }
}
