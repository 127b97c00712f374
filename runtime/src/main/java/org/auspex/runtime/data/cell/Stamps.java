package org.auspex.runtime.data.cell;

import java.util.Arrays;
import java.util.Optional;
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

    /** The months that decimal years such as 1949.083 stand for, if they are rounded twelfths and so lie on no grid of their own. */
    Optional<Stamps> twelfths() {
        if (unit != Unit.NUMBER) {
            return Optional.empty();
        }
        double[] months = Arrays.stream(ticks)
                .mapToDouble(tick -> 12.0 * (double) tick / Unit.NUMBER_SCALE)
                .toArray();
        boolean rounded = Arrays.stream(months)
                        .allMatch(month ->
                                month >= 12_000 && month < 36_000 && Math.abs(month - Math.rint(month)) < 0.007)
                && Arrays.stream(months).anyMatch(month -> Math.round(month) % 3 != 0);
        if (!rounded) {
            return Optional.empty();
        }
        return Optional.of(new Stamps(
                Unit.MONTH, Arrays.stream(months).mapToLong(Math::round).toArray()));
    }
}
