package org.auspex.runtime.data.cell;

import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;

/** The time that each distinct text of a column stands for. */
record Stamps(Unit unit, long[] ticks) {
    Period period(int number) {
        return new Period(unit, ticks[number]);
    }

    /** The periods of another unit in which these begin. */
    Stamps in(Unit other) {
        return new Stamps(
                other,
                IntStream.range(0, ticks.length)
                        .mapToLong(i -> period(i).firstTick(other).orElseThrow())
                        .toArray());
    }
}
