package org.auspex.runtime.data.terms;

import java.time.LocalDate;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Note;

/**
 * How many of a period's days are of some kind. A period of a day or less has 1 or 0, by its local date.
 *
 * @param warnings about the days from a first to a last
 */
public record DayCount(String text, Predicate<LocalDate> counts, BiFunction<LocalDate, LocalDate, List<Note>> warnings)
        implements CalendarTerm {
    /** Of days that a rule gives for all time. */
    public DayCount(String text, Predicate<LocalDate> counts) {
        this(text, counts, (first, last) -> List.of());
    }

    @Override
    public List<Note> warningsAt(Timeline times) {
        if (times.length() == 0) {
            return List.of();
        }
        List<LocalDate> end = daysOf(text, times.calendar(), times.last());
        return warnings.apply(daysOf(text, times.calendar(), times.first()).get(0), end.get(end.size() - 1));
    }

    @Override
    public double at(Calendar calendar, long index) {
        int count = 0;
        for (LocalDate day : daysOf(text, calendar, index)) {
            count += counts.test(day) ? 1 : 0;
        }
        return count;
    }

    /** The days of a period, for a term that cannot do without them. */
    static List<LocalDate> daysOf(String term, Calendar calendar, long index) {
        if (calendar.unit() == Unit.NUMBER) {
            throw Problem.inSpec("`" + term + "` needs dates, and the times of these data are plain numbers")
                    .hint("name a column of dates with `time:` in `read`")
                    .failure();
        }
        return calendar.days(index);
    }

    /** Whether a day lies in some period of a calendar, which a closed day does not. */
    static boolean isOpen(Calendar calendar, LocalDate day) {
        long index = calendar.lastIndexUpTo(Period.containing(Unit.DAY, day.atStartOfDay()));
        // Some periods are stamped with their last day.
        return calendar.days(index).contains(day) || calendar.days(index + 1).contains(day);
    }
}
