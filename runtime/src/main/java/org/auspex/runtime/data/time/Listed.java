package org.auspex.runtime.data.time;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The times of uneven samples, just as they are. Before and after them, the grid goes on by their median distance.
 *
 * @param ticks in order, and at least one
 */
public record Listed(List<Long> ticks, long usual) implements Grid {
    /** {@code sorted} are distinct. A single time goes on by the given step. */
    public static Listed of(long[] sorted, long otherwise) {
        return new Listed(
                Arrays.stream(sorted).boxed().toList(),
                sorted.length < 2 ? otherwise : CalendarDetector.medianGap(sorted));
    }

    @Override
    public long tick(long index) {
        int nearest = (int) Math.max(0, Math.min(ticks.size() - 1, index));
        return ticks.get(nearest) + (index - nearest) * usual;
    }

    @Override
    public double meanStep() {
        return (double) usual;
    }

    /** A sample stands for its own day or minute, and no more. */
    @Override
    public long step() {
        return 1;
    }

    @Override
    public long floorIndex(long tick) {
        int last = ticks.size() - 1;
        if (tick < ticks.get(0) || tick > ticks.get(last)) {
            int nearest = tick < ticks.get(0) ? 0 : last;
            return nearest + Math.floorDiv(tick - ticks.get(nearest), usual);
        }
        int found = Collections.binarySearch(ticks, tick);
        return found >= 0 ? found : -found - 2;
    }

    @Override
    public Extent extent(long index) {
        return new Extent(tick(index), tick(index) + 1);
    }

    @Override
    public boolean isPartOfEven() {
        return true;
    }

    /** The coarsest even grid that holds all of these times; for dates, days. */
    Even holding(Unit unit) {
        long common = CalendarDetector.commonStep(
                ticks.stream().mapToLong(tick -> tick).toArray());
        return Even.through(unit == Unit.DAY ? 1 : CalendarDetector.gcd(common, usual), ticks.get(0));
    }

    @Override
    public int period(Unit unit) {
        return 1;
    }

    @Override
    public String describe(Unit unit) {
        return "unevenly spaced";
    }
}
