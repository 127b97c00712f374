package org.auspex.runtime.data.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;

/** A whole data file, from which the {@link Frame} of one key, as it was known at one time, is cut. */
public final class Dataset {
    private static final int LONGEST_SPAN = 20_000_000;

    /** Times whose closest pair is this many common steps apart are not on a grid at all. */
    private static final int UNEVEN = 10;

    private final ReadOptions options;
    private final String hash;
    private final Map<String, Cells> columns;
    private final TimeColumn times;
    private final Ints lines;
    private final Map<Key, Ints> rowsByKey;
    private final long step;
    private final List<Integer> months;

    Dataset(
            ReadOptions options,
            String hash,
            Map<String, Cells> columns,
            TimeColumn times,
            Ints lines,
            Map<Key, Ints> rowsByKey) {
        this.options = options;
        this.hash = hash;
        this.columns = columns;
        this.times = times;
        this.lines = lines;
        this.rowsByKey = rowsByKey;
        this.step = detectStep();
        if (!options.months().isEmpty() && times.unit() != Unit.MONTH) {
            throw Problem.inSpec("`months` applies to monthly data only")
                    .about("months")
                    .failure();
        }
        boolean detect = options.months().isEmpty() && times.unit() == Unit.MONTH && step == 1;
        this.months = detect ? CalendarDetector.monthsOf(times.distinctTicks()) : options.months();
    }

    /** Steps are measured within keys, since each key's weeks may start on its own day. */
    private long detectStep() {
        long common = 0;
        long closest = Long.MAX_VALUE;
        for (Ints rows : rowsByKey.values()) {
            long[] ticks = ticksOf(rows);
            Arrays.sort(ticks);
            common = CalendarDetector.gcd(common, CalendarDetector.commonStep(ticks));
            for (int i = 1; i < ticks.length; i++) {
                closest = ticks[i] > ticks[i - 1] ? Math.min(closest, ticks[i] - ticks[i - 1]) : closest;
            }
        }
        if (common > 0 && closest / common > UNEVEN) {
            throw Problem.inData("the times in `" + options.shownAs() + "` are not evenly spaced")
                    .hint("give each row its day, week or month, or leave `time:` out to number the rows")
                    .about("time")
                    .failure();
        }
        return common > 0 ? common : CalendarDetector.defaultStep(times.unit());
    }

    private long[] ticksOf(Ints rows) {
        long[] ticks = new long[rows.size()];
        Arrays.setAll(ticks, i -> times.tick(rows.get(i)));
        return ticks;
    }

    public ReadOptions options() {
        return options;
    }

    /** The SHA-256 of the file's bytes. */
    public String hash() {
        return hash;
    }

    /** In sorted order; just {@link Key#NONE} when the file is no panel. */
    public List<Key> keys() {
        return List.copyOf(rowsByKey.keySet());
    }

    /** The time of a key's last row; empty if it has none. */
    public OptionalLong lastTick(Key key) {
        Ints rows = rowsByKey.get(key.restrictedTo(options.keys()));
        return rows == null
                ? OptionalLong.empty()
                : Arrays.stream(ticksOf(rows)).max();
    }

    public List<String> columnNames() {
        return List.copyOf(columns.keySet());
    }

    /** One line on the file's size, calendar and columns. */
    public String summary() {
        java.util.LongSummaryStatistics ticks =
                IntStream.range(0, lines.size()).mapToLong(times::tick).summaryStatistics();
        Calendar calendar = calendarThrough(ticks.getMin());
        return options.shownAs() + ": " + Wording.count(lines.size(), "row")
                + (options.keys().isEmpty() ? "" : " in " + Wording.count(rowsByKey.size(), "key"))
                + ", " + calendar.describe() + ", " + new Period(times.unit(), ticks.getMin()) + " to "
                + new Period(times.unit(), ticks.getMax())
                + (calendar.period() > 1 ? ", seasonal period " + calendar.period() : "")
                + "; columns " + Wording.quoted(columnNames(), "and");
    }

    private Calendar calendarThrough(long tick) {
        Calendar calendar = months.isEmpty() ? Calendar.of(times.unit(), step, tick) : Calendar.ofMonths(months);
        return options.periods().isEmpty() ? calendar : calendar.withPeriods(options.periods());
    }

    /**
     * The rows of one key.
     *
     * @param origin when given, rows of periods that were not over by then are left out
     */
    public Frame frame(Key key, Optional<Origin> origin) {
        Ints rows = rowsByKey.get(key.restrictedTo(options.keys()));
        if (rows == null) {
            throw Problem.inData("`" + options.shownAs() + "` has no rows for this key")
                    .failure();
        }
        long[] ticks = ticksOf(rows);
        Calendar calendar = calendarThrough(ticks[0]);
        Timeline span = span(calendar, ticks, origin);
        int[] rowAt = new int[span.length()];
        Arrays.fill(rowAt, Frame.NO_ROW);
        for (int i = 0; i < ticks.length; i++) {
            long index = calendar.floorIndex(ticks[i]);
            if (!span.contains(index) || calendar.at(index).tick() != ticks[i]) {
                continue;
            }
            int position = (int) (index - span.first());
            if (rowAt[position] != Frame.NO_ROW) {
                throw Problem.inData(calendar.at(index) + " stands twice, on lines " + lines.get(rowAt[position])
                                + " and " + lines.get(rows.get(i)))
                        .hint("if the file holds several series, name the column that tells them apart with `key:`")
                        .at(placeOf(rows.get(i)))
                        .failure();
            }
            rowAt[position] = rows.get(i);
        }
        return new Frame(this, span, rowAt);
    }

    private Timeline span(Calendar calendar, long[] ticks, Optional<Origin> origin) {
        long earliest = calendar.floorIndex(Arrays.stream(ticks).min().orElseThrow() - 1) + 1;
        long latest = calendar.floorIndex(Arrays.stream(ticks).max().orElseThrow());
        long first =
                Math.max(earliest, options.from().map(calendar::firstIndexFrom).orElse(earliest));
        long last = Math.min(latest, options.to().map(calendar::lastIndexUpTo).orElse(latest));
        if (origin.isPresent()) {
            OptionalLong known = origin.get().last().lastCompleteTick(calendar.unit());
            if (known.isEmpty()) {
                throw Problem.inData("`" + options.shownAs() + "` cannot be cut at "
                                + origin.get().last() + ", as it is " + calendar.describe())
                        .hint("every file behind a backtest needs times of the same kind")
                        .failure();
            }
            last = Math.min(last, calendar.floorIndex(known.getAsLong()));
            first = Math.max(
                    first, origin.get().first().map(calendar::firstIndexFrom).orElse(first));
        }
        String covered = "it covers " + calendar.at(earliest) + " to " + calendar.at(latest);
        if (last < first) {
            throw Problem.inData("`" + options.shownAs() + "` has no rows in the stretch asked for")
                    .hint(covered)
                    .failure();
        }
        if (last - first >= LONGEST_SPAN) {
            throw Problem.inData("`" + options.shownAs() + "` spans more than " + Wording.count(LONGEST_SPAN, "period"))
                    .hint(covered + "; look for a mistyped time")
                    .failure();
        }
        return new Timeline(calendar, first, (int) (last - first + 1));
    }

    Cells column(String name) {
        Cells column = columns.get(name);
        if (column != null) {
            return column;
        }
        String file = "`" + options.shownAs() + "`";
        if (options.time().equals(Optional.of(name))) {
            throw Problem.inSpec("`" + name + "` is the time column of " + file)
                    .hint("write `time` for the calendar time, or `t` for the position")
                    .failure();
        }
        throw Problem.inSpec(
                        options.keys().contains(name)
                                ? "`" + name + "` is a key column of " + file + ", not a series"
                                : file + " has no column `" + name + "`")
                .hint(Wording.suggest(name, columns.keySet(), "its series are"))
                .failure();
    }

    Place placeOf(int row) {
        return Place.ofLine(options.shownAs(), lines.get(row));
    }
}
