package org.auspex.runtime.data.terms;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.TermFamily;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;

/** The day of the week or the month of a period, from 1. A week that spans two months has that of its middle day. */
public enum DatePart implements CalendarTerm {
    WEEKDAY(1, "day", "working_days()"),
    /** A retail month may have six weeks. */
    MONTH(42, "month", "seasons()");

    private final int mostDays;
    private final String longest;
    private final String instead;

    DatePart(int mostDays, String longest, String instead) {
        this.mostDays = mostDays;
        this.longest = longest;
        this.instead = instead;
    }

    @Override
    public String text() {
        return name().toLowerCase(Locale.ROOT) + "()";
    }

    @Override
    public double at(Calendar calendar, long index) {
        List<LocalDate> days = DayCount.daysOf(text(), calendar, index);
        if (days.size() > mostDays) {
            throw Problem.inSpec("`" + text() + "` needs periods of a " + longest + " or less, and these data are "
                            + calendar.describe())
                    .hint("`" + instead + "` may serve")
                    .failure();
        }
        return of(days.get(days.size() / 2));
    }

    private int of(LocalDate day) {
        return this == WEEKDAY ? day.getDayOfWeek().getValue() : day.getMonthValue();
    }

    String nameOf(int number) {
        return (this == WEEKDAY ? DayOfWeek.of(number).name() : Month.of(number).name()).toLowerCase(Locale.ROOT);
    }

    /** A dummy for each day or month in which the calendar is open. */
    public TermFamily each(String text) {
        return new TermFamily(
                text,
                text() + " == 1",
                (history, besideConstant) -> open(history).stream()
                        .skip(besideConstant ? 1 : 0)
                        .<CalendarTerm>map(number -> new Dummy(nameOf(number), this, number))
                        .toList());
    }

    private List<Integer> open(Timeline history) {
        Calendar calendar = history.calendar();
        LocalDate first = DayCount.daysOf(text(), calendar, history.first()).get(0);
        return LongStream.range(0, 366)
                .mapToObj(first::plusDays)
                .filter(day -> calendar.isUneven() || DayCount.isOpen(calendar, day))
                .map(this::of)
                .distinct()
                .sorted()
                .toList();
    }
}
