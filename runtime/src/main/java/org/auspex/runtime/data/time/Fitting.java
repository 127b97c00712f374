package org.auspex.runtime.data.time;

import java.util.Arrays;

/**
 * A grid that a file's times lie on, or near.
 *
 * @param reach how many ticks from the grid a time may be, and still stand for the nearest period; one that is further is an odd
 *     one, such as a working Saturday, and has no period
 */
public record Fitting(Grid grid, long reach) {
    /** The tick of the period that a time stands for; the time itself if it is odd. */
    public long snapped(long tick) {
        if (reach == 0) {
            return tick;
        }
        long index = grid.floorIndex(tick);
        long before = grid.tick(index);
        long after = grid.tick(index + 1);
        long nearest = tick - before < after - tick ? before : after;
        return Math.abs(nearest - tick) <= reach ? nearest : tick;
    }

    public boolean holds(long tick) {
        return grid.tick(grid.floorIndex(tick)) == tick;
    }

    /** Whether some sorted times all have a period, mostly their own, lie mostly right on it, and leave few periods out. */
    boolean suits(long[] sorted, double leastExact) {
        long[] snapped = Arrays.stream(sorted).map(this::snapped).toArray();
        long periods = grid.floorIndex(snapped[snapped.length - 1]) - grid.floorIndex(snapped[0]) + 1;
        long distinct = Arrays.stream(snapped).distinct().count();
        return Arrays.stream(snapped).allMatch(this::holds)
                && (double) Arrays.stream(sorted).filter(this::holds).count() >= leastExact * sorted.length
                && (double) distinct >= 0.6 * (double) periods
                && (double) distinct >= 0.9 * sorted.length;
    }
}
