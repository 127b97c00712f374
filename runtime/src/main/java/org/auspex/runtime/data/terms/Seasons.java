package org.auspex.runtime.data.terms;

import java.time.LocalDateTime;
import java.time.temporal.IsoFields;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.TermFamily;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Unit;

/** A period's place in a seasonal cycle, from 0, on the local clock. */
public record Seasons(int period) implements CalendarTerm {
    /** Each dummy is a column as long as the history. */
    public static final int MOST = 1000;

    /** @param rank puts Monday, January or midnight first */
    private record Season(int place, String name, long rank) {}

    /** A dummy for each season, by default of the series' own period. */
    public static TermFamily dummies(String text, Optional<Integer> period) {
        return new TermFamily(
                text,
                "month() == 12",
                (history, besideConstant) -> new Seasons(
                                period.orElse(history.calendar().period()))
                        .dummies(history.calendar(), besideConstant));
    }

    @Override
    public String text() {
        return "seasons(" + period + ")";
    }

    @Override
    public double at(Calendar calendar, long index) {
        long local = calendar.byLocalClock()
                .map(clock -> clock.floorIndex(calendar.grid().tick(index)))
                .orElse(index);
        return Math.floorMod(local, period);
    }

    private List<CalendarTerm> dummies(Calendar calendar, boolean besideConstant) {
        if (period < 2 || calendar.isUneven()) {
            throw Problem.inSpec(
                            "`seasons` needs a seasonal period, and these " + calendar.describe() + " data have none")
                    .hint(
                            calendar.isUneven()
                                    ? "`month(each: true)` goes by the dates"
                                    : "give one, as in `seasons(4)`")
                    .failure();
        } else if (period > MOST) {
            throw Problem.inSpec("a period of " + period + " is too long for a dummy a season")
                    .hint("`fourier` needs fewer terms")
                    .failure();
        }
        Calendar local = calendar.byLocalClock().orElse(calendar);
        return IntStream.range(0, period)
                .mapToObj(place -> season(local, place))
                .sorted(Comparator.comparingLong(Season::rank))
                .skip(besideConstant ? 1 : 0)
                .<CalendarTerm>map(season -> new Dummy(season.name(), this, season.place()))
                .toList();
    }

    /** Named as people do if the cycle is a day, a week or a year, and otherwise by its number. */
    private Season season(Calendar calendar, int place) {
        if (calendar.unit() == Unit.NUMBER) {
            int number = Math.floorMod(place - 1, period) + 1;
            return new Season(place, "season_" + number, number);
        }
        LocalDateTime start = calendar.localStart(place);
        LocalDateTime again = calendar.localStart((long) place + period);
        int weekday = start.getDayOfWeek().getValue();
        int second = start.toLocalTime().toSecondOfDay();
        if (again.equals(start.plusDays(1))) {
            return new Season(place, start.toLocalTime().toString(), second);
        } else if (again.equals(start.plusWeeks(1))) {
            String time = calendar.unit().isTimeOfDay() ? " " + start.toLocalTime() : "";
            return new Season(place, DatePart.WEEKDAY.nameOf(weekday) + time, 86_400L * weekday + second);
        } else if (again.equals(start.plusYears(1)) && calendar.unit() == Unit.MONTH) {
            return new Season(place, DatePart.MONTH.nameOf(start.getMonthValue()), start.getMonthValue());
        } else if (again.equals(start.plusYears(1)) && calendar.unit() == Unit.QUARTER) {
            return new Season(place, "q" + start.get(IsoFields.QUARTER_OF_YEAR), start.getMonthValue());
        }
        return new Season(place, "season_" + (place + 1), place);
    }
}
