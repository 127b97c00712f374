package org.auspex.runtime.data.time;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One period of time, such as the month 1993-12 or the number 17: a unit and an index. */
public record Period(Unit unit, long tick) implements Serializable {
    /** Orders periods of any unit by when they end. */
    public static final Comparator<Period> BY_END = Comparator.comparingLong(
            period -> period.unit == Unit.NUMBER ? period.tick : period.unit.startSecond(period.tick + 1));

    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d{1,12}(\\.\\d{0,20})?|\\.\\d{1,20})");
    private static final Pattern QUARTER = Pattern.compile("(\\d{4})[- ]?[Qq]([1-4])");
    private static final Pattern WEEK = Pattern.compile("(\\d{4})-?W(\\d\\d)");
    private static final Pattern DATE =
            Pattern.compile("(\\d{4})-(\\d\\d)(?:-(\\d\\d)(?:[T ](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:\\.0+)?)?Z?)?)?");
    private static final double LARGEST_NUMBER = 4e9;

    /** Reads a plain number or an ISO quarter, month, week, day or time of day. */
    public static Optional<Period> parse(String text) {
        try {
            if (NUMBER.matcher(text).matches()) {
                return of(Double.parseDouble(text));
            }
            Matcher quarter = QUARTER.matcher(text);
            if (quarter.matches()) {
                return Optional.of(new Period(Unit.QUARTER, 4L * group(quarter, 1) + group(quarter, 2) - 1));
            }
            Matcher week = WEEK.matcher(text);
            if (week.matches()) {
                LocalDate inFirstWeek = LocalDate.of(group(week, 1), 1, 4);
                IsoFields.WEEK_OF_WEEK_BASED_YEAR
                        .rangeRefinedBy(inFirstWeek)
                        .checkValidValue(group(week, 2), IsoFields.WEEK_OF_WEEK_BASED_YEAR);
                return Optional.of(containing(
                        Unit.WEEK, inFirstWeek.plusWeeks(group(week, 2) - 1L).atStartOfDay()));
            }
            Matcher date = DATE.matcher(text);
            return date.matches() ? Optional.of(ofDate(date)) : Optional.empty();
        } catch (DateTimeException impossibleDate) {
            return Optional.empty();
        }
    }

    public static Optional<Period> of(double number) {
        if (!(Math.abs(number) <= LARGEST_NUMBER)) {
            return Optional.empty();
        }
        long whole = (long) number;
        long ticks = whole * Unit.NUMBER_SCALE + Math.round((number - (double) whole) * Unit.NUMBER_SCALE);
        return Optional.of(new Period(Unit.NUMBER, ticks));
    }

    private static Period ofDate(Matcher date) {
        LocalDate day = LocalDate.of(group(date, 1), group(date, 2), date.group(3) == null ? 1 : group(date, 3));
        if (date.group(6) != null && group(date, 6) > 0) {
            return containing(Unit.SECOND, day.atTime(group(date, 4), group(date, 5), group(date, 6)));
        } else if (date.group(4) != null) {
            return containing(Unit.MINUTE, day.atTime(group(date, 4), group(date, 5)));
        }
        return containing(date.group(3) == null ? Unit.MONTH : Unit.DAY, day.atStartOfDay());
    }

    public static Period containing(Unit unit, LocalDateTime time) {
        return new Period(unit, unit.tickAt(time.toEpochSecond(ZoneOffset.UTC)));
    }

    private static int group(Matcher matcher, int index) {
        return Integer.parseInt(matcher.group(index));
    }

    /** The first tick of another unit within this period; a whole number counts as a year. */
    public OptionalLong firstTick(Unit other) {
        return tickAt(other, false);
    }

    /** The last tick of another unit that this period reaches. */
    public OptionalLong lastTick(Unit other) {
        return tickAt(other, true);
    }

    /** The last tick of another unit that is over when this period is: all that was known by then. */
    public OptionalLong lastCompleteTick(Unit other) {
        if (unit == other || unit == Unit.NUMBER || other == Unit.NUMBER) {
            return lastTick(other);
        }
        return OptionalLong.of(other.tickAt(unit.startSecond(tick + 1)) - 1);
    }

    private OptionalLong tickAt(Unit other, boolean atEnd) {
        if (unit == other) {
            return OptionalLong.of(tick);
        }
        if (other == Unit.NUMBER) {
            return unit == Unit.YEAR ? OptionalLong.of(tick * Unit.NUMBER_SCALE) : OptionalLong.empty();
        }
        if (unit == Unit.NUMBER) {
            long year = tick / Unit.NUMBER_SCALE;
            boolean isYear = tick % Unit.NUMBER_SCALE == 0 && Math.abs(year) < 1_000_000;
            return isYear ? new Period(Unit.YEAR, year).tickAt(other, atEnd) : OptionalLong.empty();
        }
        return OptionalLong.of(other.tickAt(atEnd ? unit.startSecond(tick + 1) - 1 : unit.startSecond(tick)));
    }

    @Override
    public String toString() {
        return unit.format(tick);
    }
}
