package org.auspex.runtime.data.cell;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Fitting;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Repeating;
import org.auspex.runtime.data.time.Unit;
import org.jspecify.annotations.Nullable;

/** The times of a file's rows, in the unit that the whole column shows. */
public final class TimeColumn {
    public static final String FORMS =
            "times look like 2020, 2020-Q4, 2020-12, Dec 2020, 2020-W07, 31.12.2020, 12/31/2020 or 2020-12-31 13:00";

    /** What the rows are, which decides how far their times are tidied. */
    public enum Rows {
        /** One for each period of a series. */
        PERIODS,
        /** Any number, to be joined by period. */
        JOINED,
        /** Events, whose dates stay dates however far apart they lie. */
        EVENTS
    }

    private final Ints numberOfRow = new Ints();
    private final TimeStyle style;
    private final boolean typed;
    private Map<Integer, Integer> doubled = Map.of();
    private Optional<ZoneId> zone = Optional.empty();
    private Unfinished unfinished = Unfinished.NEITHER;
    private @Nullable TimeTexts texts;
    private long[] ticks = new long[0];
    private Unit unit = Unit.NUMBER;

    /**
     * @param place how errors call where the times stand, such as "column `month`"
     * @param typed whether the file has types for its columns
     */
    public TimeColumn(IntFunction<Place> lines, String place, TimeStyle style, boolean typed) {
        this.typed = typed;
        this.texts = new TimeTexts(lines, place);
        this.style = style;
    }

    public void add(String text, int line) {
        numberOfRow.add(Objects.requireNonNull(texts).add(text, line));
    }

    /** Call once, after the last row. */
    public void settle(Rows rows, boolean isPanel, boolean weekdays, Findings findings) {
        TimeTexts all = EpochTimes.spelled(Objects.requireNonNull(texts), style, typed, findings);
        texts = null;
        Optional<Stamps> weeks = WeekLabels.read(all, style, findings);
        if (weeks.isEmpty()
                && style.weeks().filter(given -> given != TimeStyle.Weeks.ISO).isPresent()) {
            throw Problem.inSpec("`weeks` applies to times that are a year and a week")
                    .about("weeks")
                    .failure();
        }
        Stamps written = weeks.or(() -> FiscalYears.read(all, style, findings))
                .orElseGet(() -> FiscalYears.moved(usual(all, rows, findings), all, style, isPanel, findings));
        // Weeks that do not start on Mondays are dates, and are no more whole ISO weeks for being asked for.
        Optional<Unit> given = style.calendar().filter(chosen -> weeks.isEmpty() || chosen != Unit.WEEK);
        unit = given.orElseGet(() -> detected(written, rows));
        for (int i = 0; i < written.ticks().length; i++) {
            boolean finer = unit.compareTo(written.unit()) > 0 && !(written.unit() == Unit.NUMBER && unit == Unit.YEAR);
            if (written.period(i).firstTick(unit).isEmpty() || (given.isPresent() && finer)) {
                throw all.wrong(i, "names no one " + unit.noun(), "leave `calendar:` out, or choose a coarser one");
            }
            if (weekdays
                    && !new Fitting(Repeating.WEEKDAYS, 0)
                            .holds(written.period(i).firstTick(unit).orElseThrow())) {
                throw all.wrong(i, "is on a weekend", "write `calendar: day`");
            }
        }
        if (rows == Rows.JOINED && given.isPresent() && unit != Unit.NUMBER && unit.compareTo(written.unit()) < 0) {
            unfinished = Unfinished.of(written, unit);
        }
        ticks = unit == written.unit() ? written.ticks() : written.in(unit).ticks();
    }

    private static Unit detected(Stamps written, Rows rows) {
        Unit coarsest = CalendarDetector.unitOf(written.unit(), written.ticks());
        boolean dates = written.unit().compareTo(Unit.DAY) >= 0 && coarsest.compareTo(Unit.DAY) < 0;
        return rows == Rows.EVENTS && dates ? Unit.DAY : coarsest;
    }

    private Stamps usual(TimeTexts all, Rows rows, Findings findings) {
        TimeReading read = TimeReading.choose(all, style, findings);
        if (read.unit != Unit.MINUTE) {
            Stamps stamps = new Stamps(read.unit, read.ticks);
            return style.calendar().equals(Optional.of(Unit.NUMBER))
                    ? stamps
                    : stamps.twelfths().orElse(stamps);
        }
        Optional<Stamps> dates = LocalDates.of(read, style, findings);
        if (dates.isPresent()) {
            return dates.get();
        }
        boolean inSeconds = rows == Rows.PERIODS
                ? Seconds.settle(read, style, findings)
                : style.calendar().equals(Optional.of(Unit.SECOND));
        if (style.zone().isPresent() || read.offsets.length > 0) {
            Zones zones = new Zones(all, read, style, findings);
            doubled = zones.doubled;
            zone = zones.zone;
        }
        if (inSeconds) {
            Arrays.setAll(read.ticks, i -> 60 * read.ticks[i] + (read.seconds.length == 0 ? 0 : read.seconds[i]));
        }
        return new Stamps(inSeconds ? Unit.SECOND : Unit.MINUTE, read.ticks);
    }

    public Unit unit() {
        return unit;
    }

    /** That of the local clock, if times of day are counted in UTC. */
    public Optional<ZoneId> zone() {
        return zone;
    }

    public Unfinished unfinished() {
        return unfinished;
    }

    public long[] distinctTicks() {
        return CalendarDetector.distinct(ticks);
    }

    /** The times of one series' rows. A doubled hour comes first in the direction in which the file runs. */
    public long[] ticksOf(Ints rows) {
        long[] own = new long[rows.size()];
        Arrays.setAll(own, i -> ticks[numberOfRow.get(rows.get(i))]);
        if (!doubled.isEmpty() && own.length > 0) {
            boolean backwards = own[0] > own[own.length - 1];
            Set<Long> seen = new HashSet<>();
            for (int step = 0; step < own.length; step++) {
                int i = backwards ? own.length - 1 - step : step;
                Integer later = doubled.get(numberOfRow.get(rows.get(i)));
                if (later != null && !seen.add(own[i])) {
                    own[i] += new Period(Unit.MINUTE, later).firstTick(unit).orElseThrow();
                }
            }
        }
        return own;
    }
}
