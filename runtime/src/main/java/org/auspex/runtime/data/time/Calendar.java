package org.auspex.runtime.data.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/**
 * Evenly spaced periods. Index {@code i} is the tick {@code phase + i * step}, so that series on one calendar align by
 * index.
 *
 * @param periods the seasonal periods, shortest first; {@code [1]} when there is no season
 * @param months for a record that covers only some months of each year, those, from 1; the others then have no index
 */
public record Calendar(Unit unit, long step, long phase, List<Integer> periods, List<Integer> months) {
    /** 1, 2, 3, ... */
    public static final Calendar COUNTING = of(Unit.NUMBER, Unit.NUMBER_SCALE, 0);

    /** The calendar that passes through a tick, with the seasonal period natural to its spacing. */
    public static Calendar of(Unit unit, long step, long anyTick) {
        return new Calendar(unit, step, Math.floorMod(anyTick, step), List.of(naturalPeriod(unit, step)), List.of());
    }

    /** The calendar in which each year has only some months. */
    public static Calendar ofMonths(List<Integer> months) {
        List<Integer> kept = months.stream().distinct().sorted().toList();
        return new Calendar(Unit.MONTH, 1, 0, List.of(kept.size()), kept.size() == 12 ? List.of() : kept);
    }

    private static int naturalPeriod(Unit unit, long step) {
        long cycle = switch (unit) {
            case NUMBER, YEAR -> 1;
            case QUARTER -> 4;
            case MONTH -> 12;
            case WEEK -> 52;
            case DAY -> step == 1 ? 7 : 364;
            case WEEKDAY -> 5;
            case HOUR -> 24;
            case MINUTE -> 1440;
        };
        return cycle % step == 0 && (unit != Unit.DAY || step == 1 || step % 7 == 0) ? (int) (cycle / step) : 1;
    }

    public Calendar withPeriods(List<Integer> seasons) {
        return new Calendar(
                unit, step, phase, seasons.stream().distinct().sorted().toList(), months);
    }

    /** The main seasonal period. */
    public int period() {
        return periods.get(0);
    }

    public boolean alignsWith(Calendar other) {
        return unit == other.unit && step == other.step && phase == other.phase && months.equals(other.months);
    }

    public Period at(long index) {
        if (months.isEmpty()) {
            return new Period(unit, phase + index * step);
        }
        return new Period(
                unit, 12 * Math.floorDiv(index, months.size()) + months.get(Math.floorMod(index, months.size())) - 1);
    }

    /** The last index at or before a tick. */
    public long floorIndex(long tick) {
        if (months.isEmpty()) {
            return Math.floorDiv(tick - phase, step);
        }
        return months.size() * Math.floorDiv(tick, 12)
                + months.stream()
                        .filter(month -> month <= Math.floorMod(tick, 12) + 1)
                        .count()
                - 1;
    }

    /** The first index whose period begins no earlier than a period of another calendar does. */
    public long firstIndexStarting(Period period) {
        long index = firstIndexFrom(period);
        return at(index).firstTick(period.unit()).orElseThrow(() -> mismatch(period)) < period.tick()
                ? index + 1
                : index;
    }

    /** The first index within or after a period. */
    public long firstIndexFrom(Period period) {
        return floorIndex(period.firstTick(unit).orElseThrow(() -> mismatch(period)) - 1) + 1;
    }

    /** The last index within or before a period. */
    public long lastIndexUpTo(Period period) {
        return floorIndex(period.lastTick(unit).orElseThrow(() -> mismatch(period)));
    }

    /** The one index that a period names. */
    public long indexOf(Period period) {
        long index = firstIndexFrom(period);
        boolean weekend = unit == Unit.WEEKDAY
                && period.unit() == Unit.DAY
                && at(index).firstTick(Unit.DAY).orElseThrow() != period.tick();
        if (index != lastIndexUpTo(period) || weekend) {
            throw Problem.inSpec(period + " is not one period of " + describe() + " data")
                    .hint("the nearest is " + literal(index))
                    .failure();
        }
        return index;
    }

    private Failure mismatch(Period period) {
        return Problem.inSpec(period + " is not a time of " + describe() + " data")
                .hint(
                        unit == Unit.NUMBER
                                ? "its times are plain numbers"
                                : "write times like " + literal(floorIndex(unit.tickAt(0))))
                .failure();
    }

    /** When a period begins, on the local clock. Plain numbers have no such time. */
    public LocalDateTime localStart(long index) {
        return unit.start(at(index).tick());
    }

    /** The local dates that a period covers: one for a day or a part of one, and none that the calendar leaves out. */
    public List<LocalDate> days(long index) {
        LocalDate first = localStart(index).toLocalDate();
        LocalDate end = unit.start(at(index).tick() + step).toLocalDate();
        return unit.compareTo(Unit.WEEKDAY) >= 0
                ? List.of(first)
                : first.datesUntil(end).toList();
    }

    /** A period's place in the main seasonal cycle, from 0, on the local clock. */
    public int season(long index) {
        return Math.floorMod(index, period());
    }

    /** The time as a spec would write it. */
    public String literal(long index) {
        return isNumeric() ? at(index).toString() : "\"" + at(index) + "\"";
    }

    /** Whether times are written as plain numbers. */
    public boolean isNumeric() {
        return unit == Unit.NUMBER || unit == Unit.YEAR;
    }

    /** The language's {@code time}: the number itself, decimal years, or days or hours since 1970. */
    public double time(long index) {
        long tick = at(index).tick();
        return switch (unit) {
            case NUMBER -> {
                long whole = tick / Unit.NUMBER_SCALE;
                yield (double) whole + (double) (tick % Unit.NUMBER_SCALE) / Unit.NUMBER_SCALE;
            }
            case YEAR -> (double) tick;
            case QUARTER -> tick / 4.0;
            case MONTH -> tick / 12.0;
            case WEEK, DAY, WEEKDAY -> unit.startMinute(tick) / 1440.0;
            case HOUR, MINUTE -> unit.startMinute(tick) / 60.0;
        };
    }

    /** The length of one step in the calendar's own unit, which is the unit of derivatives and solver steps. */
    public double stepLength() {
        return unit == Unit.NUMBER ? step / (double) Unit.NUMBER_SCALE : (double) step;
    }

    /** An adjective such as "monthly" or "4-weekly". */
    public String describe() {
        if (unit == Unit.NUMBER) {
            return step == Unit.NUMBER_SCALE ? "numbered" : "numbered (step " + unit.format(step) + ")";
        }
        if (!months.isEmpty()) {
            return "monthly (" + Wording.count(months.size(), "month") + " a year)";
        }
        if (unit == Unit.DAY && step % 7 == 0) {
            return step == 7 ? "weekly" : step / 7 + "-weekly";
        }
        String adjective = switch (unit) {
            case DAY -> "daily";
            case WEEKDAY, MINUTE -> unit.noun();
            default -> unit.noun() + "ly";
        };
        return step == 1 ? adjective : step + "-" + adjective;
    }

    /** The index, with a fraction, at which {@link #time} has a value. */
    public double indexAtTime(double time) {
        long index = Math.round((time - time(0)) / (time(120) - time(0)) * 120);
        for (int tries = 0; tries < 1000 && (time(index) > time || time(index + 1) <= time); tries++) {
            index += time(index) > time ? -1 : 1;
        }
        return (double) index + (time - time(index)) / (time(index + 1) - time(index));
    }
}
