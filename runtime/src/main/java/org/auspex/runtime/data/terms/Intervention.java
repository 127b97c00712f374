package org.auspex.runtime.data.terms;

import java.util.OptionalLong;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.CalendarTerm;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;

/**
 * A change at a known time (Box and Tiao, 1975). The time need not be one period of the calendar: a day stands for the month
 * that holds it, and a month for all its days.
 */
public record Intervention(String text, Shape shape, Period time) implements CalendarTerm {
    /** What the change looks like. */
    public enum Shape {
        STEP,
        PULSE,
        RAMP
    }

    @Override
    public double at(Calendar calendar, long index) {
        long first = first(calendar);
        return switch (shape) {
            case STEP -> index >= first ? 1 : 0;
            case PULSE -> index >= first && index <= last(calendar) ? 1 : 0;
            case RAMP -> Math.max(0, stepsSince(calendar, first, index));
        };
    }

    @Override
    public boolean isHeld() {
        return shape != Shape.RAMP;
    }

    /** After a closed time, the first open period is one step on. Uneven samples count the units between them. */
    private double stepsSince(Calendar calendar, long first, long index) {
        return calendar.isUneven()
                ? calendar.stepLength()
                        * (double) (calendar.grid().tick(index)
                                - time.firstTick(calendar.unit()).orElseThrow())
                : (double) (index - Math.min(first, last(calendar)));
    }

    /** The first period that the time reaches, or else the next after it. */
    private long first(Calendar calendar) {
        long index = calendar.firstIndexFrom(time);
        return covers(calendar, index - 1, time.firstTick(calendar.unit())) ? index - 1 : index;
    }

    private long last(Calendar calendar) {
        long index = calendar.lastIndexUpTo(time);
        return covers(calendar, index + 1, time.lastTick(calendar.unit())) ? index + 1 : index;
    }

    /** Plain numbers are points, and a date takes the times of day that begin on it. */
    private boolean covers(Calendar calendar, long index, OptionalLong tick) {
        boolean dateOnClock = calendar.unit().isTimeOfDay() && !time.unit().isTimeOfDay();
        return calendar.unit() != Unit.NUMBER
                && !dateOnClock
                && calendar.grid().extent(index).from() <= tick.orElseThrow()
                && tick.orElseThrow() < calendar.grid().extent(index).to();
    }

    /** On plain numbers, the same term with one unit of time for a step, however closely it is sampled. */
    public Formula byUnitsOfTime() {
        if (time.unit() != Unit.NUMBER) {
            return new Formula.Dated(this);
        }
        Formula since = Calculus.minus(new Formula.Time(), Calculus.constant(Double.parseDouble(time.toString())));
        Formula begun = new Formula.Binary(Operator.AT_LEAST, since, Calculus.ZERO);
        return new Formula.Titled(
                text,
                switch (shape) {
                    case STEP -> begun;
                    case PULSE -> Calculus.times(begun, new Formula.Binary(Operator.LESS, since, Calculus.ONE));
                    case RAMP -> new Formula.Binary(Operator.MAX, since, Calculus.ZERO);
                });
    }
}
