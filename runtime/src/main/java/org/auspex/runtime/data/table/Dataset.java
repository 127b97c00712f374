package org.auspex.runtime.data.table;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.cell.NumberColumn;
import org.auspex.runtime.data.cell.TimeColumn;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Note;

/** A whole data file, from which the {@link Frame} of one key, as it was known at one time, is cut. */
public final class Dataset {
    private static final int LONGEST_SPAN = 20_000_000;

    /** Times whose closest pair is this many common steps apart are not on a grid at all. */
    private static final int UNEVEN = 10;

    /** A long span with fewer rows than one in this many periods comes from a mistyped time. */
    private static final int SPARSE = 1000;

    /** A series: the cells of those rows that belong to it. */
    record Column(NumberColumn cells, IntPredicate rows) {}

    /**
     * What was read, row by row.
     *
     * @param times empty where rows are numbered
     * @param namedRows whether each row belongs to only one of the series
     */
    record Contents(
            Map<String, Column> columns,
            Optional<TimeColumn> times,
            Ints lines,
            Map<Key, Ints> rowsByKey,
            boolean isLong,
            boolean namedRows) {}

    private final ReadOptions options;
    private final String hash;
    private final Contents contents;
    private final Map<Key, Ints> rowsByKey;
    private final Map<Ints, byte[]> fingerprints = new ConcurrentHashMap<>();
    private final List<Note> findings;
    private final Unit unit;
    private final Spacing spacing;
    private final long step;
    private final List<Integer> months;

    Dataset(ReadOptions options, String hash, Contents contents, Optional<Spacing> whole, List<Note> findings) {
        this.options = options;
        this.hash = hash;
        this.contents = contents;
        this.rowsByKey = contents.rowsByKey;
        this.findings = findings;
        this.unit = contents.times.map(TimeColumn::unit).orElse(Unit.NUMBER);
        this.spacing = whole.orElseGet(() -> rowsByKey.values().stream()
                .map(rows -> Spacing.of(ticksOf(rows)))
                .reduce(Spacing.NONE, Spacing::and));
        boolean given = options.times()
                .calendar()
                .filter(chosen -> chosen != Unit.NUMBER && chosen != Unit.MINUTE)
                .isPresent();
        this.step = spacing.common() > 0 && !given ? spacing.common() : CalendarDetector.defaultStep(unit);
        if (!options.months().isEmpty() && unit != Unit.MONTH) {
            throw Problem.inSpec("`months` applies to monthly data only")
                    .about("months")
                    .failure();
        }
        boolean detect = options.months().isEmpty() && unit == Unit.MONTH && step == 1;
        this.months =
                detect ? CalendarDetector.monthsOf(contents.times.orElseThrow().distinctTicks()) : options.months();
    }

    private boolean isUneven() {
        return spacing.common() > 0
                && spacing.closest() / spacing.common() > UNEVEN
                && options.times().calendar().isEmpty();
    }

    private void requireEvenSteps() {
        if (isUneven()) {
            throw Problem.inData("the times in `" + options.shownAs() + "` are not evenly spaced")
                    .hint(
                            unit == Unit.NUMBER
                                    ? "give each row its date, add `dates: excel` for a spreadsheet's counts of days, or leave `time:` out to number the rows"
                                    : "say which periods they stand for, as in `calendar: month`")
                    .about("time")
                    .failure();
        }
    }

    private long[] ticksOf(Ints rows) {
        return contents.times
                .map(times -> times.ticksOf(rows))
                .orElseGet(() -> LongStream.rangeClosed(1, rows.size())
                        .map(number -> number * Calendar.COUNTING.step())
                        .toArray());
    }

    /** What was detected, guessed and skipped. */
    public List<Note> findings() {
        return findings;
    }

    public Spacing spacing() {
        return spacing;
    }

    /** Whether the file has no times and one row a key, and so states facts that are known at any origin. */
    public boolean isTimeless() {
        return contents.times.isEmpty() && spacing.rows() == spacing.keys();
    }

    boolean hasNamedRows() {
        return contents.namedRows;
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

    /** A hash of all that one key's series are made from, whatever the order of its rows or the notation of its cells. */
    public String fingerprint(Key key) {
        Ints rows = rowsByKey.getOrDefault(key.restrictedTo(options.keys()), new Ints());
        Encoder head = new Encoder();
        head.texts(key.columns());
        head.texts(key.values());
        head.texts(columnNames());
        head.text(unit + " " + step + " " + months + " " + isUneven() + " " + isTimeless());
        MessageDigest digest = Hashes.start();
        digest.update(head.bytes());
        if (rows.size() > 0) {
            digest.update(fingerprints.computeIfAbsent(rows, this::digestOf));
        }
        return Hashes.finish(digest);
    }

    /** Where a time stands twice an error may name its lines, so they count too. */
    private byte[] digestOf(Ints rows) {
        long[] ticks = ticksOf(rows);
        long[] sorted = CalendarDetector.distinct(ticks);
        boolean repeats = sorted.length < ticks.length;
        int[] order = IntStream.range(0, ticks.length).toArray();
        for (int i = 0; i < ticks.length && !repeats; i++) {
            order[Arrays.binarySearch(sorted, ticks[i])] = i;
        }
        MessageDigest digest = Hashes.start();
        ByteBuffer bytes = ByteBuffer.allocate(12 * (contents.columns.size() + 1));
        for (int i : order) {
            int row = rows.get(i);
            bytes.clear().putLong(ticks[i]).putInt(repeats ? contents.lines.get(row) : 0);
            for (Column column : contents.columns.values()) {
                boolean own = column.rows.test(row);
                bytes.putDouble(own ? column.cells.get(row) : 0).putInt(own ? column.cells.quirk(row) : -1);
            }
            digest.update(bytes.array());
        }
        return digest.digest();
    }

    /** The same for all keys together. */
    public String fingerprint() {
        return Hashes.of(rowsByKey.keySet().stream().map(this::fingerprint).collect(joining()));
    }

    public List<String> columnNames() {
        return List.copyOf(contents.columns.keySet());
    }

    /** One line on the file's size, calendar and columns. */
    public String summary() {
        Calendar calendar = calendarThrough(spacing.first());
        return options.shownAs() + ": " + Wording.count(spacing.rows(), contents.isLong ? "row" : "value")
                + (options.keys().isEmpty() ? "" : " in " + Wording.count(spacing.keys(), "key"))
                + ", " + calendar.describe() + ", " + new Period(unit, spacing.first()) + " to "
                + new Period(unit, spacing.last())
                + (calendar.period() > 1 ? ", seasonal period " + calendar.period() : "")
                + "; columns " + Wording.quoted(columnNames(), "and");
    }

    /** From the file's first time to its last, over all keys. */
    public Timeline times() {
        Calendar calendar = calendarThrough(spacing.first());
        long first = calendar.floorIndex(spacing.first());
        return new Timeline(
                calendar, first, (int) Math.min(Integer.MAX_VALUE, calendar.floorIndex(spacing.last()) - first + 1));
    }

    private Calendar calendarThrough(long tick) {
        Calendar calendar = months.isEmpty() ? Calendar.of(unit, step, tick) : Calendar.ofMonths(months);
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
        requireEvenSteps();
        long[] ticks = ticksOf(rows);
        Calendar calendar = calendarThrough(ticks[0]);
        Timeline span = span(calendar, ticks, isTimeless() ? Optional.empty() : origin);
        int[] positions = new int[ticks.length];
        Arrays.setAll(positions, i -> {
            long index = calendar.floorIndex(ticks[i]);
            return span.contains(index) && calendar.at(index).tick() == ticks[i]
                    ? (int) (index - span.first())
                    : Frame.OUTSIDE;
        });
        return new Frame(this, span, rows, positions);
    }

    /** Whether a key has any row in the stretch that is read and known at an origin. */
    public boolean hasRows(Key key, Optional<Origin> origin) {
        Ints rows = rowsByKey.get(key.restrictedTo(options.keys()));
        if (rows == null
                || (origin.isEmpty() && options.from().isEmpty() && options.to().isEmpty())) {
            return rows != null;
        }
        long[] ticks = ticksOf(rows);
        return stretch(calendarThrough(ticks[0]), ticks, isTimeless() ? Optional.empty() : origin)
                        .length()
                > 0;
    }

    /** Indices, both included; there may be more than a {@link Timeline} can hold. */
    private record Stretch(long first, long last) {
        long length() {
            return last - first + 1;
        }
    }

    private static Stretch covered(Calendar calendar, long[] ticks) {
        return new Stretch(
                calendar.floorIndex(Arrays.stream(ticks).min().orElseThrow() - 1) + 1,
                calendar.floorIndex(Arrays.stream(ticks).max().orElseThrow()));
    }

    private Stretch stretch(Calendar calendar, long[] ticks, Optional<Origin> origin) {
        Stretch rows = covered(calendar, ticks);
        long earliest = rows.first;
        long latest = rows.last;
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
        return new Stretch(first, last);
    }

    private Timeline span(Calendar calendar, long[] ticks, Optional<Origin> origin) {
        Stretch stretch = stretch(calendar, ticks, origin);
        long first = stretch.first;
        long last = stretch.last;
        Stretch rows = covered(calendar, ticks);
        String covered = "it covers " + calendar.at(rows.first) + " to " + calendar.at(rows.last);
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
        if (last - first > SPARSE * Math.max(100L, ticks.length)) {
            throw Problem.inData("`" + options.shownAs() + "` has only " + Wording.count(ticks.length, "row") + " for "
                            + Wording.count(last - first + 1, "period"))
                    .hint(covered + "; look for a mistyped time")
                    .failure();
        }
        return new Timeline(calendar, first, (int) (last - first + 1));
    }

    Column column(String name) {
        Optional<Column> column = Names.find(name, contents.columns.keySet()).map(contents.columns::get);
        if (column.isPresent()) {
            return column.get();
        }
        String file = "`" + options.shownAs() + "`";
        if (Names.find(name, options.arrangement().time()).isPresent()) {
            throw Problem.inSpec("`" + name + "` is the time column of " + file)
                    .hint("write `time` for the calendar time, or `t` for the position")
                    .failure();
        }
        throw Problem.inSpec(
                        options.keys().contains(name)
                                        || options.arrangement().keys().contains(name)
                                ? "`" + name + "` is a key column of " + file + ", not a series"
                                : file + " has no column `" + name + "`")
                .hint(
                        Wording.suggest(
                                name,
                                contents.columns.keySet(),
                                contents.isLong
                                        ? "its series are"
                                        : "it is read as a wide table or a grid, which `layout: long` prevents; its series are"))
                .failure();
    }

    Place placeOf(int row) {
        return Place.ofLine(options.shownAs(), contents.lines.get(row));
    }
}
