package org.auspex.runtime.data.time;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;

/** What a calendar counts. A tick is one unit, numbered from a fixed zero. */
public enum Unit {
    /** Plain numbers, in ticks of one billionth so that decimal steps are exact. */
    NUMBER("step"),
    YEAR("year"),
    QUARTER("quarter"),
    MONTH("month"),
    /** ISO weeks, from the Monday 1969-12-29. */
    WEEK("week"),
    DAY("day"),
    /** Monday to Friday only, from the Monday 1969-12-29. */
    WEEKDAY("weekday"),
    HOUR("hour"),
    MINUTE("minute");

    static final int NUMBER_DIGITS = 9;
    static final long NUMBER_SCALE = 1_000_000_000L;
    private static final long FIRST_MONDAY = -3;
    private static final long MINUTES_A_DAY = 1440;

    private final String noun;

    Unit(String noun) {
        this.noun = noun;
    }

    public String noun() {
        return noun;
    }

    /** The minute since 1970 at which a tick begins. Plain numbers have none. */
    long startMinute(long tick) {
        return switch (this) {
            case NUMBER -> throw new IllegalStateException("plain numbers are not dates");
            case YEAR -> MONTH.startMinute(tick * 12);
            case QUARTER -> MONTH.startMinute(tick * 3);
            case MONTH -> MINUTES_A_DAY * LocalDate.of(0, 1, 1).plusMonths(tick).toEpochDay();
            case WEEK -> MINUTES_A_DAY * (FIRST_MONDAY + 7 * tick);
            case DAY -> MINUTES_A_DAY * tick;
            case WEEKDAY -> MINUTES_A_DAY * (FIRST_MONDAY + 7 * Math.floorDiv(tick, 5) + Math.floorMod(tick, 5));
            case HOUR -> 60 * tick;
            case MINUTE -> tick;
        };
    }

    /** The last tick that begins at or before a minute. */
    long tickAt(long minute) {
        long day = Math.floorDiv(minute, MINUTES_A_DAY);
        return switch (this) {
            case NUMBER -> throw new IllegalStateException("plain numbers are not dates");
            case YEAR -> Math.floorDiv(MONTH.tickAt(minute), 12);
            case QUARTER -> Math.floorDiv(MONTH.tickAt(minute), 3);
            case MONTH -> {
                LocalDate date = LocalDate.ofEpochDay(day);
                yield 12L * date.getYear() + date.getMonthValue() - 1;
            }
            case WEEK -> Math.floorDiv(day - FIRST_MONDAY, 7);
            case DAY -> day;
            case WEEKDAY -> 5 * WEEK.tickAt(minute) + Math.min(4, Math.floorMod(day - FIRST_MONDAY, 7));
            case HOUR -> Math.floorDiv(minute, 60);
            case MINUTE -> minute;
        };
    }

    LocalDateTime start(long tick) {
        return LocalDateTime.ofEpochSecond(60 * startMinute(tick), 0, ZoneOffset.UTC);
    }

    String format(long tick) {
        return switch (this) {
            case NUMBER ->
                BigDecimal.valueOf(tick, NUMBER_DIGITS).stripTrailingZeros().toPlainString();
            case YEAR -> Long.toString(tick);
            case QUARTER -> Math.floorDiv(tick, 4) + "-Q" + (Math.floorMod(tick, 4) + 1);
            case MONTH -> YearMonth.from(start(tick)).toString();
            case WEEK -> {
                int week = start(tick).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
                yield start(tick).get(IsoFields.WEEK_BASED_YEAR) + (week < 10 ? "-W0" : "-W") + week;
            }
            case DAY, WEEKDAY -> start(tick).toLocalDate().toString();
            case HOUR, MINUTE -> start(tick).toString();
        };
    }
}
