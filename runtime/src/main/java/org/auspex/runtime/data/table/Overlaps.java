package org.auspex.runtime.data.table;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.cell.NumberColumn;
import org.auspex.runtime.data.cell.TimeColumn;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.value.Note;

/** Where stacked files have rows for one key and time, those of the last file count: a later export corrects an earlier one. */
final class Overlaps {
    /** What tells a key's rows apart: the time as it is written, and the texts of any labels. */
    private record Slot(long tick, List<String> labels) {}

    private record Pair(String earlier, String later) {}

    private final class Tally {
        private long rows;
        private long changed;
        private long first = Long.MAX_VALUE;
        private long last = Long.MIN_VALUE;
        private String example = "";

        String span() {
            return new Period(times.unit(), first) + (first == last ? "" : " to " + new Period(times.unit(), last));
        }
    }

    private static final int MOST_TOLD = 3;
    private static final String IDENTICAL = "; the rows are identical, and are taken once";

    private final NavigableMap<Integer, String> files;
    private final TimeColumn times;
    private final Map<String, Dataset.Column> columns;
    private final IntFunction<List<String>> labels;
    private final boolean joined;
    private final Map<Pair, Tally> tallies = new LinkedHashMap<>();
    /** For each time, a file that has it. */
    private final NavigableMap<Long, String> sources = new TreeMap<>();

    /**
     * @param files by their first rows
     * @param joined whether the rows are events that {@code aggregate:} joins, any number of which may share a time
     */
    Overlaps(
            NavigableMap<Integer, String> files,
            TimeColumn times,
            Map<String, Dataset.Column> columns,
            IntFunction<List<String>> labels,
            boolean joined) {
        this.files = files;
        this.times = times;
        this.columns = columns;
        this.labels = labels;
        this.joined = joined;
    }

    /** A key's rows without those that a later file has too. */
    Ints resolve(Key key, Ints rows) {
        long[] ticks = times.ticksOf(rows);
        IntStream.range(0, ticks.length).forEach(i -> sources.put(ticks[i], fileOf(rows.get(i))));
        Map<Slot, Integer> latest = new HashMap<>();
        BitSet replaced = new BitSet();
        for (int i = rows.size() - 1; i >= 0; i--) {
            int row = rows.get(i);
            Integer later = latest.putIfAbsent(new Slot(ticks[i], labels.apply(row)), row);
            if (later != null && !fileOf(later).equals(fileOf(row))) {
                replaced.set(i, !joined);
                count(key, ticks[i], row, later);
            }
        }
        Ints kept = new Ints();
        IntStream.range(0, rows.size()).filter(i -> !replaced.get(i)).forEach(i -> kept.add(rows.get(i)));
        return kept;
    }

    private String fileOf(int row) {
        return Objects.requireNonNull(files.floorEntry(row)).getValue();
    }

    private void count(Key key, long tick, int row, int later) {
        Tally tally = tallies.computeIfAbsent(new Pair(fileOf(row), fileOf(later)), unused -> new Tally());
        tally.rows++;
        tally.first = Math.min(tally.first, tick);
        tally.last = Math.max(tally.last, tick);
        for (Map.Entry<String, Dataset.Column> column : columns.entrySet()) {
            NumberColumn cells = column.getValue().cells();
            if (column.getValue().rows().test(row) && Double.compare(cells.get(row), cells.get(later)) != 0) {
                if (tally.changed++ == 0) {
                    tally.example = "`" + column.getKey() + "`" + (key.equals(Key.NONE) ? "" : " of " + key) + " at "
                            + new Period(times.unit(), tick) + ", from " + shown(cells.get(row)) + " to "
                            + shown(cells.get(later));
                }
                return;
            }
        }
    }

    private static String shown(double value) {
        return Double.isNaN(value) ? "no value" : Numbers.brief(value);
    }

    /** An archive repeats the forecasts of keys that have ended, which is no cause for a warning. */
    void report(Findings findings, boolean labelled) {
        if (!labelled) {
            reportHole(findings);
        }
        List<Map.Entry<Pair, Tally>> all = tallies.entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getValue().changed == 0))
                .toList();
        all.stream().limit(MOST_TOLD).forEach(entry -> {
            Tally tally = entry.getValue();
            String overlap = "`" + entry.getKey().earlier + "` and `" + entry.getKey().later + "` overlap in "
                    + Wording.count(tally.rows, "row") + ", " + tally.span();
            if (joined) {
                findings.warn(
                        overlap
                                + ", and `aggregate:` takes the rows of both; if one repeats the other, add `duplicates: drop` or leave it out");
            } else if (tally.changed == 0) {
                findings.add(labelled ? Note.of(overlap + IDENTICAL) : Note.warn(overlap + IDENTICAL));
            } else {
                findings.warn(overlap + ", and the later file is taken; it changes " + tally.changed + ", such as "
                        + tally.example + "; if the files hold different series, tell them apart with `key:`");
            }
        });
        if (all.size() > MOST_TOLD) {
            findings.warn(Wording.count(all.size() - MOST_TOLD, "more pair") + " of files overlap");
        }
    }

    /** A step from one file to the next that is longer than any within a file, and than others between files, is an export that is missing. */
    private void reportHole(Findings findings) {
        long[] ticks = sources.keySet().stream().mapToLong(tick -> tick).toArray();
        IntToLongFunction step = i -> ticks[i] - ticks[i - 1];
        Map<Boolean, List<Integer>> steps = IntStream.range(1, ticks.length)
                .boxed()
                .collect(Collectors.partitioningBy(
                        i -> Objects.equals(sources.get(ticks[i]), sources.get(ticks[i - 1]))));
        List<Integer> between = steps.getOrDefault(false, List.of());
        long within = steps.getOrDefault(true, List.of()).stream()
                .mapToLong(step::applyAsLong)
                .max()
                .orElse(0);
        long usual = Math.max(
                within,
                between.size() > 1
                        ? between.stream().mapToLong(step::applyAsLong).min().orElseThrow()
                        : 0);
        between.stream()
                .filter(i -> usual > 0 && step.applyAsLong(i) > 1.5 * usual)
                .limit(MOST_TOLD)
                .forEach(i -> findings.warn("no file has a row between " + new Period(times.unit(), ticks[i - 1])
                        + ", in `" + sources.get(ticks[i - 1]) + "`, and " + new Period(times.unit(), ticks[i])
                        + ", in `" + sources.get(ticks[i]) + "`; if an export is missing, add it"));
    }
}
