package org.auspex.runtime.data.terms;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.TermFamily;
import org.auspex.runtime.data.time.Timeline;

/**
 * A region's holidays as terms.
 *
 * @param only the names of those that count; empty for all
 */
public record Holidays(Region region, List<String> only, Moved moved, Window window) {
    /** The years in which a name is looked for. */
    private static final int FIRST_YEAR = 1950;

    private static final int LAST_YEAR = 2050;

    /** Which day counts where a holiday on a weekend gives another day off. */
    public enum Moved {
        OBSERVED,
        ACTUAL,
        BOTH;

        Stream<LocalDate> days(Region.DayOff holiday) {
            return switch (this) {
                case OBSERVED -> Stream.of(holiday.observed());
                case ACTUAL -> Stream.of(holiday.date());
                case BOTH -> Stream.of(holiday.date(), holiday.observed());
            };
        }
    }

    public Holidays {
        for (String name : only) {
            if (between(region, FIRST_YEAR, LAST_YEAR)
                    .noneMatch(holiday -> holiday.name().equals(name))) {
                List<String> names = between(region, FIRST_YEAR, LAST_YEAR)
                        .map(Region.DayOff::name)
                        .distinct()
                        .sorted()
                        .toList();
                throw Problem.inSpec(region.code() + " has no holiday `" + name + "`")
                        .hint(Wording.didYouMean(name, names).orElse("it has " + String.join(", ", names)))
                        .about("only")
                        .failure();
            }
        }
    }

    private static Stream<Region.DayOff> between(Region region, int firstYear, int lastYear) {
        return IntStream.rangeClosed(firstYear, lastYear).boxed().flatMap(year -> region.daysOff(year).stream());
    }

    private Stream<Region.DayOff> chosen(List<String> names, int firstYear, int lastYear) {
        return between(region, firstYear, lastYear)
                .filter(holiday -> names.isEmpty() ? region.isDayOff(holiday.name()) : names.contains(holiday.name()));
    }

    public DayCount term(String text) {
        return count(text, days());
    }

    /** A count of days that is only as good as these holidays are. */
    DayCount count(String text, Predicate<LocalDate> days) {
        boolean bridged = only.isEmpty() || only.contains(Region.BRIDGE_DAY);
        return new DayCount(text, days, (first, last) -> region.warnings(first.getYear(), last.getYear(), bridged));
    }

    /** Tells the days that count. */
    Predicate<LocalDate> days() {
        return daysOf(only);
    }

    /** New Year's Day may be observed in the year before. */
    private Predicate<LocalDate> daysOf(List<String> names) {
        Map<Integer, NavigableSet<LocalDate>> years = new ConcurrentHashMap<>();
        return window.around(year -> years.computeIfAbsent(
                year,
                unused -> chosen(names, year - 1, year + 1)
                        .flatMap(moved::days)
                        .collect(Collectors.toCollection(TreeSet::new))));
    }

    public TermFamily each(String text) {
        return new TermFamily(
                text, "holidays(\"US\", only: \"christmas\")", (history, besideConstant) -> members(text, history));
    }

    /** Those of the year after the history are among them, so that a model says which it could not learn. */
    private List<CalendarTerm> members(String text, Timeline history) {
        LocalDate first =
                DayCount.daysOf(text, history.calendar(), history.first()).get(0);
        LocalDate last = history.calendar().days(history.last() + 1).get(0).plusYears(1);
        Predicate<LocalDate> met =
                day -> !day.isBefore(first) && day.isBefore(last) && DayCount.isOpen(history.calendar(), day);
        List<CalendarTerm> members = chosen(only, first.getYear() - 1, last.getYear() + 1)
                .filter(holiday -> moved.days(holiday)
                        .flatMap(day -> day.minusDays(window.before()).datesUntil(day.plusDays(window.after() + 1L)))
                        .anyMatch(met))
                .map(Region.DayOff::name)
                .distinct()
                .<CalendarTerm>map(name -> count(name, daysOf(List.of(name))))
                .toList();
        // Beyond a table's years there may be none, and some term must carry the warning.
        DayCount all = term(text);
        return members.isEmpty() && !all.warningsAt(history).isEmpty() ? List.of(all) : members;
    }
}
