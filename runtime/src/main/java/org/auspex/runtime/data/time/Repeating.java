package org.auspex.runtime.data.time;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Wording;

/**
 * The open times of an even grid, which repeat: some months of each year, some days of each week, some hours of each day.
 *
 * @param cycle after this many ticks the pattern repeats
 * @param open the ticks from 0 up to the cycle that are on the grid, in order
 */
public record Repeating(long step, long cycle, List<Long> open) implements Grid {
    /** Day 0, 1 January 1970, was a Thursday. */
    public static final Repeating WEEKDAYS = new Repeating(1, 7, List.of(0L, 1L, 4L, 5L, 6L));

    /** Some months of each year, from 1. */
    public static Grid ofMonths(List<Integer> months) {
        List<Long> open =
                months.stream().distinct().sorted().map(month -> month - 1L).toList();
        return open.size() == 12 ? new Even(1, 0) : new Repeating(1, 12, open);
    }

    @Override
    public long tick(long index) {
        return cycle * Math.floorDiv(index, open.size()) + open.get(Math.floorMod(index, open.size()));
    }

    @Override
    public double meanStep() {
        return (double) cycle / open.size();
    }

    @Override
    public long floorIndex(long tick) {
        int found = Collections.binarySearch(open, Math.floorMod(tick, cycle));
        return open.size() * Math.floorDiv(tick, cycle) + (found >= 0 ? found : -found - 2);
    }

    @Override
    public Extent extent(long index) {
        return new Extent(tick(index), tick(index) + step);
    }

    @Override
    public boolean isPartOfEven() {
        return true;
    }

    /** A week of hours has a daily season if all its open days have the same hours. */
    @Override
    public int period(Unit unit) {
        if (!unit.isTimeOfDay()) {
            return open.size();
        }
        long hours = open.stream().map(tick -> tick % unit.perDay()).distinct().count();
        long days = open.stream().map(tick -> tick / unit.perDay()).distinct().count();
        return hours * days == open.size() ? (int) hours : open.size();
    }

    /** The open days of a week, if the pattern is of hours and closes for whole days. */
    Optional<Grid> days(Unit unit) {
        List<Long> days =
                open.stream().map(tick -> tick / unit.perDay()).distinct().toList();
        return cycle > unit.perDay() && days.size() < 7
                ? Optional.<Grid>of(new Repeating(1, 7, days))
                : Optional.empty();
    }

    @Override
    public String describe(Unit unit) {
        if (unit == Unit.MONTH) {
            return "monthly (" + Wording.count(open.size(), "month") + " a year)";
        } else if (unit == Unit.DAY) {
            return equals(WEEKDAYS) ? "weekday" : "daily (" + open.size() + " days a week)";
        }
        return new Even(step, 0).describe(unit) + " (" + open.size() + " a "
                + (cycle > unit.perDay() ? "week)" : "day)");
    }
}
