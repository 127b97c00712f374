package org.auspex.runtime.data.time;

import java.time.LocalDate;

/**
 * Weeks that start afresh each year, so that a year's last is longer or shorter than seven days.
 *
 * @param firstDay the day of January of each year's first stamp
 * @param count 52 or 53 a year
 */
public record JanuaryWeeks(int firstDay, int count) implements Grid {
    @Override
    public long tick(long index) {
        int year = Math.toIntExact(1970 + Math.floorDiv(index, count));
        return LocalDate.of(year, 1, firstDay).toEpochDay() + 7L * Math.floorMod(index, count);
    }

    @Override
    public double meanStep() {
        return 365.2425 / count;
    }

    @Override
    public int period(Unit unit) {
        return count;
    }

    @Override
    public String describe(Unit unit) {
        return "weekly (afresh each January)";
    }
}
