package org.auspex.runtime.data.table;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.Unfinished;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Origin;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.data.value.Note;

/** Which periods each key of a file has: from where to where, given the spec's options, the other keys and an origin. */
record Coverage(ReadOptions options, FileCalendar file, Spacing spacing, Unfinished unfinished, boolean events) {
    private static final int LONGEST_SPAN = 20_000_000;

    /** A long span with fewer rows than one in this many periods comes from a mistyped time. */
    private static final int SPARSE = 1000;

    /** Indices, both included; there may be more than a {@link Timeline} can hold. */
    private record Stretch(long first, long last) {}

    private static Stretch covered(Calendar calendar, long first, long last) {
        return new Stretch(calendar.floorIndex(first - 1) + 1, calendar.floorIndex(last));
    }

    private static Stretch covered(Calendar calendar, long[] ticks) {
        return covered(
                calendar,
                Arrays.stream(ticks).min().orElseThrow(),
                Arrays.stream(ticks).max().orElseThrow());
    }

    /** That of all keys together, without an unfinished period at either end. */
    private Stretch whole(Calendar calendar) {
        Stretch rows = covered(calendar, file.snapped(spacing.first()), file.snapped(spacing.last()));
        return new Stretch(rows.first + (unfinished.first() ? 1 : 0), rows.last - (unfinished.last() ? 1 : 0));
    }

    /** The last index of the file that is read. */
    private long commonEnd(Calendar calendar) {
        long last = whole(calendar).last;
        return Math.min(last, options.to().map(calendar::lastIndexUpTo).orElse(last));
    }

    /** Whether every key runs to the file's end, wherever its own rows stop. */
    boolean endsTogether() {
        return events || options.timing().absentIsZero() || options.timing().is(Timing.Ended.EXTEND);
    }

    /** Whether a key's periods depend on the other keys' rows. */
    boolean isShared() {
        return endsTogether() || unfinished.first() || unfinished.last();
    }

    private boolean hasEnded(Calendar calendar, long lastTick) {
        return !file.isUneven() && calendar.floorIndex(lastTick) < commonEnd(calendar);
    }

    /** Whether a key is left out: as one that has ended, or because all its rows lie in a period that is unfinished. */
    boolean drops(long[] ticks) {
        Calendar calendar = file.through(ticks);
        Stretch own = covered(calendar, ticks);
        Stretch all = whole(calendar);
        return (options.timing().is(Timing.Ended.DROP)
                        && hasEnded(calendar, calendar.at(own.last).tick()))
                || (unfinished.last() && own.first > all.last)
                || (unfinished.first() && own.last < all.first && !endsTogether());
    }

    private Stretch stretch(Calendar calendar, long[] ticks, Optional<Origin> origin) {
        Stretch all = whole(calendar);
        Stretch own = events ? all : covered(calendar, ticks);
        long last = Math.min(endsTogether() ? all.last : own.last, commonEnd(calendar));
        if (origin.isPresent()) {
            last = Math.min(last, knownAt(calendar, origin.get()));
        }
        long first = Math.max(
                all.first,
                options.timing().absentIsZero() && !events ? start(calendar, ticks, own.first, last) : own.first);
        first = Math.max(first, options.from().map(calendar::firstIndexFrom).orElse(first));
        first = Math.max(
                first,
                origin.flatMap(Origin::first).map(calendar::firstIndexFrom).orElse(first));
        // Events are known at any origin, even one before the first of them.
        return new Stretch(events ? Math.min(first, last) : first, last);
    }

    /**
     * A key's zeros reach back to the file's start if it is often that long between rows. If not, it was launched later, and zeros
     * before then would lower its rate.
     */
    private long start(Calendar calendar, long[] ticks, long firstRow, long lastKnown) {
        long[] known = CalendarDetector.distinct(Arrays.stream(ticks)
                .map(calendar::floorIndex)
                .filter(index -> index <= lastKnown)
                .toArray());
        long longest = IntStream.range(1, known.length)
                .mapToLong(i -> known[i] - known[i - 1] - 1)
                .max()
                .orElse(known.length == 0 ? 0 : lastKnown - firstRow);
        long fileStart = whole(calendar).first;
        return firstRow - fileStart <= 2 * longest ? fileStart : firstRow;
    }

    private long knownAt(Calendar calendar, Origin origin) {
        return calendar.lastIndexKnownAt(origin.last())
                .orElseThrow(() -> Problem.inData("`" + options.shownAs() + "` cannot be cut at " + origin.last()
                                + ", as it is " + calendar.describe())
                        .hint("every file behind a backtest needs times of the same kind")
                        .failure());
    }

    boolean hasPeriods(long[] ticks, Optional<Origin> origin) {
        Stretch stretch = stretch(file.through(ticks), ticks, origin);
        return stretch.last >= stretch.first;
    }

    /** The periods of a key with some ticks, of which there is at least one. */
    Timeline span(long[] ticks, Optional<Origin> origin) {
        Calendar calendar = file.through(ticks);
        Stretch stretch = stretch(calendar, ticks, origin);
        Stretch rows = covered(calendar, ticks);
        String name = "`" + options.shownAs() + "`";
        Supplier<String> covers = () -> "it covers " + calendar.at(rows.first) + " to " + calendar.at(rows.last);
        long steps = stretch.last - stretch.first;
        if (steps < 0) {
            throw Problem.inData(name + " has no rows in the stretch asked for")
                    .hint(covers.get())
                    .failure();
        } else if (steps >= LONGEST_SPAN) {
            throw Problem.inData(name + " spans more than " + Wording.count(LONGEST_SPAN, "period"))
                    .hint(covers.get() + "; look for a mistyped time")
                    .failure();
        } else if (steps > SPARSE * Math.max(100L, ticks.length)) {
            throw Problem.inData(name + " has only " + Wording.count(ticks.length, "row") + " for "
                            + Wording.count(steps + 1, "period"))
                    .hint(covers.get() + "; look for a mistyped time")
                    .failure();
        }
        return new Timeline(calendar, stretch.first, (int) (steps + 1));
    }

    void report(Findings findings) {
        String period = " " + file.unit().noun() + ", ";
        String reason =
                ", is left out, since the rows cover only part of it; add the rest of its rows, or cut it off with ";
        if (unfinished.first() && options.from().isEmpty()) {
            findings.warn("the first" + period + new Period(file.unit(), spacing.first()) + reason + "`from:`");
        }
        if (unfinished.last() && options.to().isEmpty()) {
            findings.warn("the last" + period + new Period(file.unit(), spacing.last()) + reason + "`to:`");
        }
        // Numbered series each count from their own start, so their ends say nothing.
        if (file.unit() != Unit.NUMBER && !endsTogether() && !options.timing().is(Timing.Ended.KEEP)) {
            Failure.attempt(this::ended).flatMap(some -> some).ifPresent(findings::add);
        }
    }

    private Optional<Note> ended() {
        Map<Long, Spacing.Ending> early = new TreeMap<>(spacing.ends());
        early.keySet().removeIf(end -> !hasEnded(file.through(file.snapped(end)), file.snapped(end)));
        long count = early.values().stream().mapToLong(Spacing.Ending::count).sum();
        List<String> named = early.entrySet().stream()
                .flatMap(end -> end.getValue().some().stream()
                        .map(key -> Wording.shortened(key.toString()) + " in " + new Period(file.unit(), end.getKey())))
                .limit(3)
                .toList();
        String keys = Wording.count(count, "key") + " ended before the rest (" + String.join(", ", named)
                + (count > named.size() ? ", ...)" : ")");
        if (count == 0) {
            return Optional.empty();
        }
        return Optional.of(
                options.timing().is(Timing.Ended.DROP)
                        ? Note.of(keys + ", and are left out")
                        : Note.warn(keys + ", so their forecasts cover earlier times; `ended: drop` leaves them out,"
                                + " `ended: extend` forecasts from the common end, and `ended: keep` keeps them so"));
    }
}
