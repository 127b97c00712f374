package org.auspex.runtime.data.table;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.auspex.runtime.data.cell.TimeColumn;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.ClosedTimes;
import org.auspex.runtime.data.time.DateGrids;
import org.auspex.runtime.data.time.Fitting;
import org.auspex.runtime.data.time.Grid;
import org.auspex.runtime.data.time.Listed;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Repeating;
import org.auspex.runtime.data.time.Unit;

/** The calendar of a whole file: the grid that its times lie on, and what a reader should know of how well they fill it. */
final class FileCalendar {
    /** Times whose closest pair is this many common steps apart are not on a grid at all. */
    private static final int UNEVEN = 10;

    /** Absent periods get a warning from this share, which holidays alone do not reach, and this number. */
    private static final double MANY_ABSENT = 0.06;

    private static final int FEWEST_ABSENT = 10;

    private final ReadOptions options;
    private final Spacing spacing;
    private final Unit unit;
    private final Optional<ZoneId> zone;
    private final long step;

    /** Empty where each key's grid is even, or is its own list of times. */
    private final Optional<Fitting> fitting;

    private final boolean uneven;
    private final long[] odd;

    FileCalendar(ReadOptions options, Optional<TimeColumn> times, Spacing spacing, boolean events) {
        this.options = options;
        this.spacing = spacing;
        this.unit = times.map(TimeColumn::unit).orElse(Unit.NUMBER);
        this.zone = times.flatMap(TimeColumn::zone);
        boolean given = options.times()
                .calendar()
                .filter(chosen -> chosen != Unit.NUMBER && chosen.compareTo(Unit.MINUTE) < 0)
                .isPresent();
        this.step = spacing.common() > 0 && !given && !(events && unit != Unit.NUMBER)
                ? spacing.common()
                : CalendarDetector.defaultStep(unit);
        if (!options.months().isEmpty() && unit != Unit.MONTH) {
            throw Problem.inSpec("`months` applies to monthly data only")
                    .about("months")
                    .failure();
        }
        boolean listed = options.timing().shape() == Timing.Shape.UNEVEN;
        long[] ticks = unit != Unit.NUMBER && !listed && !events
                ? times.map(TimeColumn::distinctTicks).orElse(new long[0])
                : new long[0];
        this.fitting = ticks.length == 0 ? Optional.empty() : fit(ticks);
        this.odd = unit != Unit.MONTH
                ? fitting.stream()
                        .flatMapToLong(grid -> Arrays.stream(ticks).filter(tick -> !grid.holds(grid.snapped(tick))))
                        .toArray()
                : new long[0];
        this.uneven = listed
                || (fitting.isEmpty()
                        && !events
                        && spacing.common() > 0
                        && spacing.closest() / spacing.common() > UNEVEN
                        && options.times().calendar().isEmpty());
    }

    private Optional<Fitting> fit(long[] ticks) {
        if (unit == Unit.MONTH) {
            boolean detect = options.months().isEmpty() && step == 1;
            return Optional.of(detect ? CalendarDetector.monthsOf(ticks) : options.months())
                    .filter(months -> !months.isEmpty())
                    .map(months -> new Fitting(Repeating.ofMonths(months), 0));
        } else if (options.timing().shape() == Timing.Shape.WEEKDAY) {
            return Optional.of(new Fitting(Repeating.WEEKDAYS, 0));
        } else if (options.times().calendar().isPresent()
                || unit.compareTo(Unit.DAY) < 0
                || spacing.common() == 0
                || spacing.absent((double) step) < 1
                || CalendarDetector.commonStep(ticks) != step) {
            return Optional.empty();
        }
        return (unit == Unit.DAY ? DateGrids.find(ticks) : Optional.<Fitting>empty())
                .or(() -> ClosedTimes.find(
                                unit, ticks, step, zone, !options.timing().absentIsZero())
                        .map(grid -> new Fitting(grid, 0)));
    }

    Unit unit() {
        return unit;
    }

    boolean isUneven() {
        return uneven;
    }

    /** The tick of the period that a row's time stands for. */
    long snapped(long tick) {
        return fitting.isPresent() ? fitting.get().snapped(tick) : tick;
    }

    /** That of a key with some ticks, of which there is at least one. */
    Calendar through(long... ticks) {
        Grid grid = fitting.map(Fitting::grid)
                .orElseGet(() ->
                        uneven ? Listed.of(CalendarDetector.distinct(ticks), step) : Grid.Even.through(step, ticks[0]));
        Calendar calendar = Calendar.of(unit, grid).in(zone);
        return options.periods().isEmpty() ? calendar : calendar.withPeriods(options.periods());
    }

    /** All that a key's calendar takes from the other keys. Lock files hold its hash, so even grids keep a text of their own. */
    String identity() {
        Optional<Grid> grid = fitting.map(Fitting::grid);
        String months = unit == Unit.MONTH
                ? grid.map(own -> LongStream.range(0, own.period(unit))
                                .map(i -> own.tick(i) + 1)
                                .boxed()
                                .toList())
                        .orElse(List.of())
                        .toString()
                : "";
        return unit + " " + step + " " + months + " " + uneven
                + (unit == Unit.MONTH ? "" : fitting.map(Fitting::toString).orElse(""))
                + (options.times().zone().isEmpty() ? zone.map(ZoneId::toString).orElse("") : "");
    }

    /** The share of the periods between each key's first row and its last that have none. */
    double absentShare() {
        double absent = uneven
                ? 0
                : spacing.absent(fitting.map(found -> found.grid().meanStep()).orElse((double) step));
        return absent < FEWEST_ABSENT ? 0 : absent / (absent + (double) spacing.times());
    }

    void report(Findings findings) {
        Timing timing = options.timing();
        fitting.map(Fitting::grid)
                .filter(grid -> grid.isPartOfEven()
                        && grid.meanStep() > (double) grid.step()
                        && unit != Unit.MONTH
                        && timing.shape() == Timing.Shape.DETECTED)
                .ifPresent(grid -> findings.detected("times that never occur are left out of the calendar; `calendar: "
                        + unit.noun() + "` keeps them"));
        if (odd.length > 0) {
            findings.warn("rows at " + Wording.count(odd.length, "odd time") + ", first " + new Period(unit, odd[0])
                    + ", are left out, since the record is nearly always closed then; `calendar: " + unit.noun()
                    + "` keeps them");
        }
        if (uneven && timing.shape() == Timing.Shape.DETECTED) {
            findings.warn("the times are not evenly spaced, and are kept as they are, so lags and windows count rows;"
                    + " `calendar: uneven` says so"
                    + (unit == Unit.NUMBER ? "" : ", and a `calendar:` such as `month` puts them on one"));
        }
        if (absentShare() >= MANY_ABSENT && timing.absent().isEmpty() && !timing.absentIsZero()) {
            findings.warn("about " + Math.round(100 * absentShare())
                    + "% of the periods have no row, and count as missing values;"
                    + " if nothing happened then, add `absent: zero`, or else `absent: missing`"
                    + (absentShare() > 0.5
                            ? "; samples at uneven times need `calendar: uneven`, or a coarser `calendar:`"
                            : ""));
        }
    }
}
