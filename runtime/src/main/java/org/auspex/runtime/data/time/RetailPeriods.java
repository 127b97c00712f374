package org.auspex.runtime.data.time;

import java.time.DayOfWeek;
import java.time.YearMonth;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The periods of a year of whole weeks, such as 4-4-5. The year ends on one day of the week near the end of a month, so every
 * five or six years it has 53 weeks, and its last period takes the extra one.
 *
 * @param weeks the lengths of a year's periods
 * @param earliest how many days before the month's last the year may end: 3 for the nearest such day, 6 for the month's last one
 * @param starts whether a stamp is its period's first day, and not its last
 */
public record RetailPeriods(List<Integer> weeks, int month, int earliest, DayOfWeek lastDay, boolean starts)
        implements Grid {
    /** Every such calendar whose stamps fall on a day of the week, the commoner first. */
    static Stream<Grid> all(DayOfWeek stamped) {
        List<List<Integer>> years = Stream.concat(
                        Stream.of(List.of(4, 4, 5), List.of(4, 5, 4), List.of(5, 4, 4))
                                .map(quarter -> Collections.nCopies(4, quarter).stream()
                                        .flatMap(List::stream)
                                        .toList()),
                        Stream.of(Collections.nCopies(13, 4)))
                .toList();
        List<Grid> all = new ArrayList<>();
        for (int month : new int[] {1, 12, 9, 6, 3, 2, 8, 7, 10, 4, 5, 11}) {
            for (int earliest : new int[] {3, 6}) {
                years.forEach(weeks -> all.add(new RetailPeriods(weeks, month, earliest, stamped, false)));
                years.forEach(weeks -> all.add(new RetailPeriods(weeks, month, earliest, stamped.minus(1), true)));
            }
        }
        return all.stream();
    }

    private long endOfYear(long number) {
        return YearMonth.of(Math.toIntExact(1970 + number), month)
                .atEndOfMonth()
                .minusDays(earliest)
                .with(TemporalAdjusters.nextOrSame(lastDay))
                .toEpochDay();
    }

    @Override
    public long tick(long index) {
        long day = endOfYear(Math.floorDiv(index, weeks.size())) + (starts ? 1 : 0);
        for (int period = 0; period < Math.floorMod(index, weeks.size()); period++) {
            day += 7L * weeks.get(period);
        }
        return day;
    }

    @Override
    public double meanStep() {
        return 365.2425 / weeks.size();
    }

    @Override
    public Extent extent(long index) {
        return starts ? Grid.super.extent(index) : new Extent(tick(index - 1) + 1, tick(index) + 1);
    }

    @Override
    public int period(Unit unit) {
        return weeks.size();
    }

    @Override
    public String describe(Unit unit) {
        return weeks.size() == 13 ? "13-period" : weeks.get(0) + "-" + weeks.get(1) + "-" + weeks.get(2);
    }
}
