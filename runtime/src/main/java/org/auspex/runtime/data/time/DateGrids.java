package org.auspex.runtime.data.time;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the grid of dates that are regular, but not a fixed number of days apart. */
public final class DateGrids {
    /** Fewer dates than this fit too many grids. */
    private static final int EVIDENCE = 6;

    /** A date that a holiday or a weekend has moved lies within this many days of its place. */
    private static final int MOVED = 3;

    private DateGrids() {}

    /** {@code days} are distinct and in order. */
    public static Optional<Fitting> find(long[] days) {
        if (days.length < EVIDENCE || CalendarDetector.medianGap(days) < 5) {
            return Optional.empty();
        }
        if (CalendarDetector.commonStep(days) > 1) {
            return retail(days);
        }
        return januaryWeeks(days)
                .or(() -> monthDays(days, 0))
                .or(() -> movedWeeks(days))
                .or(() -> monthDays(days, MOVED));
    }

    /** Where the dates show no year of 53 weeks, several rules for the year's end may fit, and the commonest is taken. */
    static Optional<Fitting> retail(long[] days) {
        long gap = CalendarDetector.medianGap(days);
        if (CalendarDetector.commonStep(days) != 7 || gap < 28 || gap > 35) {
            return Optional.empty();
        }
        return RetailPeriods.all(LocalDate.ofEpochDay(days[0]).getDayOfWeek())
                .map(grid -> new Fitting(grid, 0))
                .filter(fitting -> fitting.suits(days, 1))
                .findFirst();
    }

    private static Optional<Fitting> januaryWeeks(long[] days) {
        int firstDay = (LocalDate.ofEpochDay(days[0]).getDayOfYear() - 1) % 7 + 1;
        return IntStream.of(52, 53)
                .filter(count -> count == 52 || firstDay == 1)
                .mapToObj(count -> new Fitting(new JanuaryWeeks(firstDay, count), 0))
                .filter(fitting -> fitting.suits(days, 1))
                .findFirst();
    }

    private static Optional<Fitting> monthDays(long[] days, int reach) {
        int count =
                (int) Math.round(30.4 / Math.max(7, (double) (days[days.length - 1] - days[0]) / (days.length - 1)));
        Map<Integer, Long> byDay = Arrays.stream(days)
                .mapToObj(LocalDate::ofEpochDay)
                .collect(Collectors.groupingBy(
                        date -> date.getDayOfMonth() == date.lengthOfMonth() ? MonthDays.LAST : date.getDayOfMonth(),
                        TreeMap::new,
                        Collectors.counting()));
        List<Integer> commonest = byDay.keySet().stream()
                .sorted(Comparator.comparing((Integer day) -> -byDay.getOrDefault(day, 0L)))
                .toList();
        // With dates missing, there are more a month than their mean distance suggests.
        return IntStream.rangeClosed(Math.max(2, count), Math.min(4, commonest.size()))
                .mapToObj(size -> commonest.stream().limit(size).sorted().toList())
                .flatMap(some -> Stream.of(
                        some, some.stream().map(day -> Math.min(day, 30)).toList()))
                .filter(DateGrids::isSpreadOut)
                .map(some -> new Fitting(new MonthDays(some), reach))
                .filter(fitting -> fitting.suits(days, reach == 0 ? 1 : 0.55))
                .findFirst();
    }

    private static boolean isSpreadOut(List<Integer> days) {
        return IntStream.range(0, days.size())
                .allMatch(i ->
                        (i == 0 ? days.get(0) + 31 - days.get(days.size() - 1) : days.get(i) - days.get(i - 1)) >= 5);
    }

    private static Optional<Fitting> movedWeeks(long[] days) {
        long step = 7 * Math.round(CalendarDetector.medianGap(days) / 7.0);
        long[] atPhase = new long[Math.toIntExact(Math.min(step, 28))];
        Arrays.stream(days).forEach(day -> atPhase[Math.floorMod(day, atPhase.length)]++);
        int phase = IntStream.range(0, atPhase.length)
                .boxed()
                .max(Comparator.comparingLong(i -> atPhase[i]))
                .orElseThrow();
        return Optional.of(new Fitting(new Grid.Even(atPhase.length, phase), MOVED))
                .filter(fitting -> fitting.suits(days, 0.7));
    }
}
