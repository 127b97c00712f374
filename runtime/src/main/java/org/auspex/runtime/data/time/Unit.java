package org.auspex.runtime.data.time;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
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
    HOUR("hour"),
    MINUTE("minute"),
    SECOND("second");

    static final int NUMBER_DIGITS = 9;
    public static final long NUMBER_SCALE = 1_000_000_000L;
    static final long SECONDS_A_DAY = 86_400;
    private static final long FIRST_MONDAY = -3;

    private final String noun;

    Unit(String noun) {
        this.noun = noun;
    }

    public String noun() {
        return noun;
    }

    /** Whether it is shorter than a day. Such ticks are counted in UTC where there is a zone; the others are local dates. */
    public boolean isTimeOfDay() {
        return compareTo(DAY) > 0;
    }

    /** For a day or a shorter unit. */
    public long perDay() {
        return SECONDS_A_DAY / (startSecond(1) - startSecond(0));
    }

    /** The second since 1970 at which a tick begins. Plain numbers have none. */
    long startSecond(long tick) {
        return switch (this) {
            case NUMBER -> throw new IllegalStateException("plain numbers are not dates");
            case YEAR -> MONTH.startSecond(tick * 12);
            case QUARTER -> MONTH.startSecond(tick * 3);
            case MONTH -> SECONDS_A_DAY * LocalDate.of(0, 1, 1).plusMonths(tick).toEpochDay();
            case WEEK -> SECONDS_A_DAY * (FIRST_MONDAY + 7 * tick);
            case DAY -> SECONDS_A_DAY * tick;
            case HOUR -> 3600 * tick;
            case MINUTE -> 60 * tick;
            case SECOND -> tick;
        };
    }

    /** The last tick that begins at or before a second. */
    long tickAt(long second) {
        long day = Math.floorDiv(second, SECONDS_A_DAY);
        return switch (this) {
            case NUMBER -> throw new IllegalStateException("plain numbers are not dates");
            case YEAR -> Math.floorDiv(MONTH.tickAt(second), 12);
            case QUARTER -> Math.floorDiv(MONTH.tickAt(second), 3);
            case MONTH -> {
                LocalDate date = LocalDate.ofEpochDay(day);
                yield 12L * date.getYear() + date.getMonthValue() - 1;
            }
            case WEEK -> Math.floorDiv(day - FIRST_MONDAY, 7);
            case DAY -> day;
            case HOUR -> Math.floorDiv(second, 3600);
            case MINUTE -> Math.floorDiv(second, 60);
            case SECOND -> second;
        };
    }

    /** What the clocks of a zone show at a tick of UTC. */
    long toLocal(long tick, ZoneId zone) {
        long second = startSecond(tick);
        return tickAt(second
                + zone.getRules().getOffset(Instant.ofEpochSecond(second)).getTotalSeconds());
    }

    /** The inverse. A time that the clocks showed twice is the first; one that they skipped is that which they showed instead. */
    long toUniversal(long tick, ZoneId zone) {
        return tickAt(start(tick).atZone(zone).toEpochSecond());
    }

    LocalDateTime start(long tick) {
        return LocalDateTime.ofEpochSecond(startSecond(tick), 0, ZoneOffset.UTC);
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
            case DAY -> start(tick).toLocalDate().toString();
            case HOUR, MINUTE -> start(tick).toString();
            case SECOND -> start(tick).toString() + (Math.floorMod(tick, 60) == 0 ? ":00" : "");
        };
    }
}
