package org.auspex.runtime.data.series;

import java.util.List;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;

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

    /** Says where its values at some times cannot be trusted, as beyond the years of a table. */
    default List<Note> warningsAt(Timeline times) {
        return List.of();
    }

    /** Those of all the terms in some formulas. */
    static List<Note> warningsIn(List<Formula> formulas, Timeline times) {
        return formulas.stream()
                .flatMap(formula -> formula.find(Formula.Dated.class).stream())
                .flatMap(dated -> dated.term().warningsAt(times).stream())
                .distinct()
                .toList();
    }
}
