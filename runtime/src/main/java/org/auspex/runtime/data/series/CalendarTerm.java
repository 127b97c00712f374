package org.auspex.runtime.data.series;

import org.auspex.runtime.data.time.Calendar;

/** A value for every period of any calendar, past or future, such as a count of holidays. It is known in advance. */
public interface CalendarTerm {
    /** As a spec would write it. */
    String text();

    double at(Calendar calendar, long index);

    /** The name under which a report sums this term's effect with those of its kin. */
    default String family() {
        return text();
    }

    /** Whether, in a differential equation, it keeps its value through a period rather than moving on to the next. */
    default boolean isHeld() {
        return true;
    }
}
