package org.auspex.runtime.data.time;

import java.time.LocalDateTime;
import java.util.Locale;

/** Times as a sentence names them. The words are English in any locale, like the rest of the report. */
public final class Spoken {
    private Spoken() {}

    /** For example "March 2025", "Monday 3 March 2025" or "time 17". */
    public static String of(Calendar calendar, long index) {
        return switch (calendar.unit()) {
            case NUMBER -> "time " + calendar.localLabel(index);
            case MONTH -> month(calendar.localStart(index));
            case HOUR, MINUTE ->
                day(calendar.localStart(index), true) + ", "
                        + calendar.localStart(index).toLocalTime();
            case DAY -> day(calendar.localStart(index), calendar.stepLength() == 1);
            case YEAR, QUARTER, WEEK, SECOND -> calendar.localLabel(index);
        };
    }

    /** The twelve months of a year go by its number. */
    public static String span(Timeline times) {
        Calendar calendar = times.calendar();
        if (calendar.unit() == Unit.MONTH && times.length() == 12) {
            LocalDateTime first = calendar.localStart(times.first());
            if (first.getYear() == calendar.localStart(times.last()).getYear()) {
                return Integer.toString(first.getYear());
            }
        }
        if (calendar.unit() == Unit.WEEK && times.length() > 1) {
            return "the " + times.length() + " weeks from " + of(calendar, times.first());
        }
        return of(calendar, times.first()) + (times.length() > 1 ? " to " + of(calendar, times.last()) : "");
    }

    public static String weekday(LocalDateTime time) {
        return word(time.getDayOfWeek().name());
    }

    private static String day(LocalDateTime time, boolean named) {
        return (named ? weekday(time) + " " : "") + time.getDayOfMonth() + " " + month(time);
    }

    private static String month(LocalDateTime time) {
        return word(time.getMonth().name()) + " " + time.getYear();
    }

    private static String word(String name) {
        return name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT);
    }
}
