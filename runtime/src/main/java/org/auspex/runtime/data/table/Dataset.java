package org.auspex.runtime.data.table;

import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.cell.NumberColumn;
import org.auspex.runtime.data.cell.TextColumn;
import org.auspex.runtime.data.cell.TimeColumn;
import org.auspex.runtime.data.cell.Unfinished;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.problem.Failure;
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
    /** The column that holds how many rows each period has, in a file of counts or of events. */
    private static final String COUNT = "count";

    /** A series: the cells of those rows that belong to it; and in a table of facts, or for a label, their texts. */
    record Column(NumberColumn cells, IntPredicate rows, Optional<TextColumn> texts) {}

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
            IntFunction<Place> places,
            Map<Key, Ints> rowsByKey,
            boolean isLong,
            boolean namedRows) {}

    private final ReadOptions options;
    private final String hash;
    private final Contents contents;
    private final Map<Key, Ints> rowsByKey;
    private final Map<Ints, byte[]> fingerprints = new ConcurrentHashMap<>();
    private final Map<Ints, EqualRows> equalRows = new ConcurrentHashMap<>();
    private final List<Note> findings;
    private final Spacing spacing;
    private final FileCalendar calendar;
    private final Coverage coverage;

    Dataset(ReadOptions options, String hash, Contents contents, Optional<Spacing> whole, Findings found) {
        this.options = options;
        this.hash = hash;
        this.contents = contents;
        this.rowsByKey = contents.rowsByKey;
        if (options.timing().duplicates().equals(Optional.of(Timing.Duplicates.DROP))) {
            rowsByKey.replaceAll((key, rows) -> findEqual(rows).withoutCopies(rows));
        }
        this.spacing = whole.orElseGet(() -> Spacing.of(rowsByKey, this::writtenTicks));
        boolean events = options.timing().events().orElseGet(this::looksLikeEvents);
        this.calendar = new FileCalendar(options, contents.times, spacing, events);
        Unfinished unfinished = options.timing().joining() != Timing.Joining.OTHER && !events
                ? contents.times.map(TimeColumn::unfinished).orElse(new Unfinished(false, false))
                : new Unfinished(false, false);
        this.coverage = new Coverage(options, calendar, spacing, unfinished, events);
        if (events && options.timing().events().isEmpty()) {
            found.warn(
                    "its values are all 1, so it is read as a list of events: 0 at all other times, and known in advance;"
                            + " `events: true` says so, and `events: false` reads a series");
        } else if (!events && spacing.rows() > 0) {
            calendar.report(found);
            coverage.report(found);
        }
        this.findings = found.all();
    }

    /** Scattered dates, with nothing but ones beside them. A panel's key may well sell one at a time. */
    private boolean looksLikeEvents() {
        if (!options.keys().isEmpty()
                || options.aggregate().isPresent()
                || contents.times.filter(times -> times.unit() == Unit.DAY).isEmpty()
                || spacing.common() != 1
                || 2 * spacing.times() > spacing.last() - spacing.first()) {
            return false;
        }
        Set<Double> values = contents.columns.values().stream()
                .flatMap(column -> IntStream.range(0, contents.lines.size()).mapToObj(column.cells::get))
                .filter(value -> !value.isNaN())
                .distinct()
                .limit(2)
                .collect(Collectors.toSet());
        return values.equals(Set.of(1.0));
    }

    private long[] writtenTicks(Ints rows) {
        return contents.times
                .map(times -> times.ticksOf(rows))
                .orElseGet(() -> LongStream.rangeClosed(1, rows.size())
                        .map(number -> Calendar.COUNTING.at(number).tick())
                        .toArray());
    }

    private EqualRows findEqual(Ints rows) {
        return EqualRows.among(rows, writtenTicks(rows), contents.columns.values());
    }

    EqualRows equalRows(Ints rows) {
        return equalRows.computeIfAbsent(rows, this::findEqual);
    }

    /** Those of the periods that the rows stand for. */
    long[] ticksOf(Ints rows) {
        long[] ticks = writtenTicks(rows);
        Arrays.setAll(ticks, i -> calendar.snapped(ticks[i]));
        return ticks;
    }

    /** Whether the rows list events, which are known at any origin and for any key. */
    public boolean listsEvents() {
        return coverage.events();
    }

    /** The share of the periods between each key's first row and its last that have none. */
    public double absentShare() {
        return calendar.absentShare();
    }

    /** Whether a key is left out of all results, as one that has ended may be. */
    public boolean drops(Key key) {
        boolean dropsAny = !options.keys().isEmpty()
                && (coverage.isShared() || options.timing().is(Timing.Ended.DROP));
        Ints rows = dropsAny && !listsEvents() ? rowsByKey.get(key.restrictedTo(options.keys())) : null;
        return rows != null
                && Failure.attempt(() -> coverage.drops(ticksOf(rows))).orElse(false);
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
        if (rows == null) {
            return OptionalLong.empty();
        }
        return coverage.endsTogether()
                ? OptionalLong.of(spacing.last())
                : Arrays.stream(ticksOf(rows)).max();
    }

    /** A hash of all that one key's series are made from, whatever the order of its rows or the notation of its cells. */
    public String fingerprint(Key key) {
        Ints rows = rowsByKey.getOrDefault(key.restrictedTo(options.keys()), new Ints());
        Encoder head = new Encoder();
        head.texts(key.columns());
        head.texts(key.values());
        head.texts(columnNames());
        head.text(calendar.identity() + " " + isTimeless());
        if (coverage.isShared()) {
            head.text(spacing.first() + " " + spacing.last() + " " + coverage.unfinished() + " " + listsEvents());
        }
        MessageDigest digest = Hashes.start();
        digest.update(head.bytes());
        if (rows.size() > 0) {
            digest.update(fingerprints.computeIfAbsent(rows, this::digestOf));
        }
        return Hashes.finish(digest);
    }

    /**
     * The same for all keys as they were known at an origin, with which of them end together today, since that decides who pools with whom.
     * Later rows leave it as it is.
     */
    public String fingerprint(Origin origin) {
        if (isTimeless() || listsEvents() || !options.labels().isEmpty()) {
            return fingerprint();
        }
        Encoder all = new Encoder();
        all.texts(columnNames());
        Map<OptionalLong, Integer> endings = new HashMap<>();
        rowsByKey.forEach((key, rows) -> {
            all.put(key);
            all.integer(endings.computeIfAbsent(lastTick(key), unused -> endings.size()));
            all.truth(drops(key));
            all.optional(Failure.attempt(() -> frame(key, Optional.of(origin))), frame -> {
                all.put(frame.times());
                all.raw(digestOf(frame.rowsWithin()));
            });
        });
        return Hashes.of(all.bytes());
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
            for (Column column : contents.columns.values()) {
                // Beside its number, `007` is not `7`.
                column.texts
                        .map(texts -> texts.get(row))
                        .filter(text -> !text.isEmpty() && !text.equals(Numbers.exact(column.cells.get(row))))
                        .ifPresent(text -> digest.update(Encoder.bytesOf(out -> out.text(text))));
            }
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
        Calendar whole = times().calendar();
        Unit unit = whole.unit();
        return options.shownAs() + ": " + Wording.count(spacing.rows(), contents.isLong ? "row" : "value")
                + (options.keys().isEmpty() ? "" : " in " + Wording.count(spacing.keys(), "key"))
                + ", " + whole.describe() + ", " + new Period(unit, spacing.first()) + " to "
                + new Period(unit, spacing.last())
                + (whole.period() > 1 ? ", seasonal period " + whole.period() : "")
                + "; columns " + Wording.quoted(columnNames(), "and");
    }

    /** From the file's first time to its last, over all keys. */
    public Timeline times() {
        long start = calendar.snapped(spacing.first());
        long end = calendar.snapped(spacing.last());
        Calendar whole = calendar.through(start, end);
        long first = whole.floorIndex(start);
        return new Timeline(whole, first, (int) Math.min(Integer.MAX_VALUE, whole.floorIndex(end) - first + 1));
    }

    /**
     * The rows of one key.
     *
     * @param origin when given, rows of periods that were not over by then are left out
     */
    public Frame frame(Key key, Optional<Origin> origin) {
        Ints rows = rowsByKey.getOrDefault(key.restrictedTo(options.keys()), new Ints());
        if (rows.size() == 0 && !listsEvents()) {
            throw Problem.inData("`" + options.shownAs() + "` has no rows for this key"
                            + (key.values().contains(Key.ALL)
                                    ? ", which is a total: give each series that its model uses the same totals, with `hierarchy`"
                                    : ""))
                    .failure();
        }
        refuseSerials();
        long[] ticks = ticksOf(rows);
        Timeline span = coverage.span(
                listsEvents() ? new long[] {spacing.first()} : ticks, isTimeless() ? Optional.empty() : origin);
        int[] positions = new int[ticks.length];
        Arrays.setAll(positions, i -> {
            long index = span.calendar().floorIndex(ticks[i]);
            return span.contains(index) && span.calendar().at(index).tick() == ticks[i]
                    ? (int) (index - span.first())
                    : Frame.OUTSIDE;
        });
        return new Frame(this, span, rows, positions);
    }

    /** A spreadsheet's counts of days for the first of each month are uneven too, but are not meant to be. */
    private void refuseSerials() {
        boolean serials = calendar.unit() == Unit.NUMBER
                && spacing.first() > Calendar.COUNTING.at(15_000).tick()
                && spacing.last() < Calendar.COUNTING.at(55_000).tick();
        if (serials && calendar.isUneven() && options.timing().shape() == Timing.Shape.DETECTED) {
            throw Problem.inData("the times in `" + options.shownAs() + "` are not evenly spaced")
                    .hint(
                            "add `dates: excel` for a spreadsheet's counts of days, or `calendar: uneven` to keep them as they are")
                    .about("time")
                    .failure();
        }
    }

    /** Whether a key has any row in the stretch that is read and known at an origin. */
    public boolean hasRows(Key key, Optional<Origin> origin) {
        Ints rows = rowsByKey.get(key.restrictedTo(options.keys()));
        if (listsEvents()
                || rows == null
                || (origin.isEmpty() && options.from().isEmpty() && options.to().isEmpty())) {
            return listsEvents() || rows != null;
        }
        return coverage.hasPeriods(ticksOf(rows), isTimeless() ? Optional.empty() : origin);
    }

    /** Whether a name stands for the number of rows, and not for a column's values. */
    boolean countsRows(String name) {
        return (listsEvents() || options.timing().joining() == Timing.Joining.COUNT)
                && name.equals(COUNT)
                && Names.find(name, contents.columns.keySet()).isEmpty();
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

    Period periodOf(long tick) {
        return new Period(calendar.unit(), tick);
    }

    Place placeOf(int row) {
        return contents.places.apply(contents.lines.get(row));
    }
}
