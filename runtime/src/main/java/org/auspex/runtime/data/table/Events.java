package org.auspex.runtime.data.table;

import java.util.NavigableMap;
import java.util.OptionalLong;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;

/**
 * A column of a file that lists only events, as a term that is 0 at all other times. A longer period has the sum of its days, and
 * a shorter one its day's value.
 *
 * @param byTick the value at each time that has an event
 */
record Events(String text, Unit unit, NavigableMap<Long, Double> byTick) implements CalendarTerm {
    @Override
    public double at(Calendar calendar, long index) {
        if (unit == Unit.DAY && calendar.unit() != Unit.NUMBER) {
            return calendar.days(index).stream()
                    .mapToDouble(day -> byTick.getOrDefault(day.toEpochDay(), 0.0))
                    .sum();
        }
        Grid.Extent extent = calendar.grid().extent(index);
        OptionalLong from = new Period(calendar.unit(), extent.from()).firstTick(unit);
        OptionalLong last = new Period(calendar.unit(), extent.to() - 1).lastTick(unit);
        if (from.isEmpty() || last.isEmpty()) {
            throw Problem.inData("the events in `" + text + "` cannot be placed on " + calendar.describe() + " data")
                    .hint("both files need dates, or both plain numbers")
                    .failure();
        }
        return byTick.subMap(from.getAsLong(), true, last.getAsLong(), true).values().stream()
                .mapToDouble(value -> value)
                .sum();
    }
}
