package org.auspex.runtime.data.time;

import java.time.YearMonth;
import java.util.List;

/**
 * The same few days of every month: ten-day periods, or half months.
 *
 * @param days in order; {@link #LAST} is each month's last, and then the dates end their periods
 */
public record MonthDays(List<Integer> days) implements Grid {
    static final int LAST = 31;

    @Override
    public long tick(long index) {
        YearMonth month = YearMonth.of(1970, 1).plusMonths(Math.floorDiv(index, days.size()));
        return month.atDay(Math.min(month.lengthOfMonth(), days.get(Math.floorMod(index, days.size()))))
                .toEpochDay();
    }

    @Override
    public double meanStep() {
        return 365.2425 / 12 / days.size();
    }

    @Override
    public Extent extent(long index) {
        return days.get(days.size() - 1) >= 30
                ? new Extent(tick(index - 1) + 1, tick(index) + 1)
                : Grid.super.extent(index);
    }

    @Override
    public int period(Unit unit) {
        return 12 * days.size();
    }

    @Override
    public String describe(Unit unit) {
        return switch (days.size()) {
            case 2 -> "half-monthly";
            case 3 -> "ten-day";
            default -> "quarter-monthly";
        };
    }
}
