package org.auspex.runtime.data.time;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;

/**
 * The periods that a series can have, numbered by consecutive indices, so that series on one calendar align by index.
 *
 * @param periods the seasonal periods, shortest first; {@code [1]} when there is no season
 * @param zone for times of day, where the local clock is; their ticks are then in UTC
 */
public record Calendar(Unit unit, Grid grid, List<Integer> periods, Optional<ZoneId> zone) {
    /** 1, 2, 3, ... */
    public static final Calendar COUNTING = of(Unit.NUMBER, Unit.NUMBER_SCALE, 0);

    /** The even calendar that passes through a tick. */
    public static Calendar of(Unit unit, long step, long anyTick) {
        return of(unit, Grid.Even.through(step, anyTick));
    }

    /** With the seasonal period that is natural to the grid. */
    public static Calendar of(Unit unit, Grid grid) {
        return new Calendar(unit, grid, List.of(grid.period(unit)), Optional.empty());
    }

    public Calendar withPeriods(List<Integer> seasons) {
        return new Calendar(unit, grid, seasons.stream().distinct().sorted().toList(), zone);
    }

    /** Dates are local as they are, and take no zone. */
    public Calendar in(Optional<ZoneId> where) {
        return new Calendar(unit, grid, periods, unit.isTimeOfDay() ? where : Optional.empty());
    }

    /** The main seasonal period. */
    public int period() {
        return periods.get(0);
    }

    public boolean isUneven() {
        return grid instanceof Listed;
    }

    public boolean alignsWith(Calendar other) {
        return unit == other.unit && grid.equals(other.grid);
    }

    /** Whether the two have periods of one kind, though not the same ones: working days and all days, say. */
    public boolean overlaps(Calendar other) {
        boolean bothEven = grid instanceof Grid.Even && other.grid instanceof Grid.Even;
        return unit == other.unit
                && !bothEven
                && grid.isPartOfEven()
                && other.grid.isPartOfEven()
                && grid.step() == other.grid.step();
    }

    /** Whether it leaves out more than another that it {@link #overlaps}. */
    public boolean isSparserThan(Calendar other) {
        return grid.meanStep() > other.grid.meanStep();
    }

    /** The same periods by the local clock, where that is ever changed: each day then has as many as any other. */
    public Optional<Calendar> byLocalClock() {
        return zone.filter(where -> grid instanceof Grid.Even
                        && !where.getRules().isFixedOffset()
                        && 3600 % (unit.startSecond(grid.step()) - unit.startSecond(0)) == 0)
                .map(where -> {
                    long anyTick = grid.tick(grid.floorIndex(unit.tickAt(1_600_000_000)));
                    Grid local = Grid.Even.through(grid.step(), unit.toLocal(anyTick, where));
                    return new Calendar(unit, new WallClock(local, unit, where), periods, zone);
                });
    }

    /** For uneven times, an even calendar that has them all. */
    public Optional<Calendar> evened() {
        return grid instanceof Listed listed
                ? Optional.of(new Calendar(unit, listed.holding(unit), List.of(1), zone))
                : Optional.empty();
    }

    /** Whole periods of a coarser unit, in the same zone, and without the days on which this calendar is closed. */
    public Calendar coarser(Unit coarse) {
        Grid local = grid instanceof WallClock clock ? clock.local() : grid;
        Optional<Grid> openDays = coarse == Unit.DAY && unit.isTimeOfDay() && local instanceof Repeating hours
                ? hours.days(unit)
                : Optional.empty();
        return of(coarse, openDays.orElse(new Grid.Even(1, 0))).in(zone);
    }

    public Period at(long index) {
        return new Period(unit, grid.tick(index));
    }

    /** A period as another calendar must take it: by the local clock, if that one counts dates. */
    public Period seenBy(Unit other, long index) {
        return zone.isPresent() && !other.isTimeOfDay()
                ? new Period(unit, unit.toLocal(grid.tick(index), zone.get()))
                : at(index);
    }

    /** The last index at or before a tick. */
    public long floorIndex(long tick) {
        return grid.floorIndex(tick);
    }

    /** A date's bounds are local, so with a zone they are moved to UTC. */
    private OptionalLong own(Period period, OptionalLong localTick) {
        boolean local = zone.isPresent() && !period.unit().isTimeOfDay() && localTick.isPresent();
        return local ? OptionalLong.of(unit.toUniversal(localTick.getAsLong(), zone.get())) : localTick;
    }

    private OptionalLong ownEnd(Period period, OptionalLong lastTick) {
        OptionalLong next = own(period, lastTick.stream().map(tick -> tick + 1).findFirst());
        return next.stream().map(tick -> tick - 1).findFirst();
    }

    /** The first index whose period begins no earlier than a period of another calendar does. */
    public long firstIndexStarting(Period period) {
        long index = firstIndexFrom(period);
        long begun = seenBy(period.unit(), index).firstTick(period.unit()).orElseThrow(() -> mismatch(period));
        return begun < period.tick() ? index + 1 : index;
    }

    /** The first index within or after a period. */
    public long firstIndexFrom(Period period) {
        return floorIndex(own(period, period.firstTick(unit)).orElseThrow(() -> mismatch(period)) - 1) + 1;
    }

    /** The last index within or before a period. */
    public long lastIndexUpTo(Period period) {
        return floorIndex(ownEnd(period, period.lastTick(unit)).orElseThrow(() -> mismatch(period)));
    }

    /** The last index that is over when a period is: all that was known by then. Empty if the two cannot be compared. */
    public OptionalLong lastIndexKnownAt(Period period) {
        return ownEnd(period, period.lastCompleteTick(unit)).stream()
                .map(this::floorIndex)
                .findFirst();
    }

    /** The one index that a period names. A time that is written without seconds has none. */
    public long indexOf(Period period) {
        if (unit == Unit.SECOND && period.unit() == Unit.MINUTE) {
            return indexOf(new Period(unit, period.firstTick(unit).orElseThrow()));
        }
        long index = firstIndexFrom(period);
        if (index != lastIndexUpTo(period)) {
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
        return unit.start(seenBy(Unit.DAY, index).tick());
    }

    /** The local dates that a period covers: one for a day or a part of one, and none that the calendar leaves out. */
    public List<LocalDate> days(long index) {
        if (unit.isTimeOfDay()) {
            return List.of(localStart(index).toLocalDate());
        }
        Grid.Extent extent = grid.extent(index);
        return unit.start(extent.from())
                .toLocalDate()
                .datesUntil(unit.start(extent.to()).toLocalDate())
                .toList();
    }

    /** A period's place in the main seasonal cycle, from 0, on the local clock. */
    public int season(long index) {
        return Math.floorMod(
                byLocalClock().map(local -> local.floorIndex(grid.tick(index))).orElse(index), period());
    }

    /** Whether a period takes the 53rd week of a retail year. */
    public boolean hasExtraWeek(long index) {
        return grid instanceof RetailPeriods retail
                && days(index).size() > days(index - retail.weeks().size()).size();
    }

    /** A period as its readers know it: with a zone, the local time and its offset. */
    public String localLabel(long index) {
        return zone.map(where -> new Period(unit, unit.toLocal(grid.tick(index), where))
                        + where.getRules()
                                .getOffset(Instant.ofEpochSecond(unit.startSecond(grid.tick(index))))
                                .getId())
                .orElseGet(() -> at(index).toString());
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
        long tick = grid.tick(index);
        return switch (unit) {
            case NUMBER -> {
                long whole = tick / Unit.NUMBER_SCALE;
                yield (double) whole + (double) (tick % Unit.NUMBER_SCALE) / Unit.NUMBER_SCALE;
            }
            case YEAR -> (double) tick;
            case QUARTER -> tick / 4.0;
            case MONTH -> tick / 12.0;
            case WEEK, DAY -> unit.startSecond(tick) / 86_400.0;
            case HOUR, MINUTE, SECOND -> unit.startSecond(tick) / 3600.0;
        };
    }

    /** The length of one step in the calendar's own unit, which is the unit of derivatives and solver steps. */
    public double stepLength() {
        return inUnits(grid.step());
    }

    /** The length of some steps, in that unit. Closed times do not count, but the distances of uneven samples do. */
    public double length(long from, long to) {
        return isUneven() ? inUnits(grid.tick(to) - grid.tick(from)) : (double) (to - from) * stepLength();
    }

    private double inUnits(long ticks) {
        return unit == Unit.NUMBER ? ticks / (double) Unit.NUMBER_SCALE : (double) ticks;
    }

    /** An adjective such as "monthly" or "4-weekly". */
    public String describe() {
        return grid.describe(unit);
    }

    /** The index, with a fraction, at which {@link #time} has a value. */
    public double indexAtTime(double time) {
        long index = Math.round((time - time(0)) / (time(120) - time(0)) * 120);
        if (!(grid instanceof Grid.Even)) {
            // The mean step of the first periods may be far from that of all.
            double perTick = (time(120) - time(0)) / (double) (grid.tick(120) - grid.tick(0));
            index = floorIndex(grid.tick(0) + Math.round((time - time(0)) / perTick));
        }
        for (int tries = 0; tries < 1000 && (time(index) > time || time(index + 1) <= time); tries++) {
            index += time(index) > time ? -1 : 1;
        }
        return (double) index + (time - time(index)) / (time(index + 1) - time(index));
    }
}
