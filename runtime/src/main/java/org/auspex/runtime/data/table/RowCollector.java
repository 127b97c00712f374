package org.auspex.runtime.data.table;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.cell.NumberColumn;
import org.auspex.runtime.data.cell.TimeColumn;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.layout.DataRow;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Unit;
import org.jspecify.annotations.Nullable;

/** Gathers a table's entries into columns of numbers and times. */
public final class RowCollector {
    /** A column of words would otherwise be held whole, only to be quoted in an error. */
    private static final int MOST_QUOTED = 1000;

    private static final int MOST_QUOTED_A_KEY = 2;

    private final Map<Ints, int[]> quotes = new HashMap<>();
    private final ReadOptions options;
    private final TableLayout layout;
    private final Findings findings;
    private final List<NumberColumn> columns;
    private final Map<List<String>, Ints> rowsByKey = new HashMap<>();
    private final Map<String, Integer> names = new HashMap<>();
    private final Ints nameOfRow = new Ints();
    private final Ints lines = new Ints();
    private final TimeColumn times;
    private List<String> lastKey = List.of();
    private @Nullable Ints lastRows;

    public RowCollector(ReadOptions options, TableLayout layout, Findings findings) {
        this.options = options;
        this.layout = layout;
        this.findings = findings;
        this.columns = layout.columns().stream()
                .map(name -> new NumberColumn(name, options.numbers()))
                .toList();
        this.times =
                new TimeColumn(layout::place, layout.timePlace(), layout.completed(options.times()), layout.isTyped());
    }

    public void add(DataRow entry) {
        if (lastRows == null || !entry.key().equals(lastKey)) {
            lastKey = entry.key();
            lastRows = rowsByKey.computeIfAbsent(lastKey, unused -> new Ints());
        }
        lastRows.add(lines.size());
        store(entry, lastRows);
    }

    /** Names what an entry shows of how its file is written. One entry for each mark decides as all of them do. */
    public void marks(DataRow entry, Consumer<String> sink) {
        sink.accept("time " + entry.time());
        sink.accept("name " + entry.name());
        for (int i = 0; i < columns.size(); i++) {
            sink.accept(i + columns.get(i).mark(entry.cells().get(i)));
        }
    }

    /** Takes an entry as evidence of how the file is written, and for no key's series. */
    public void witness(DataRow entry) {
        store(entry, null);
    }

    private void store(DataRow entry, @Nullable Ints rowsOfKey) {
        if ((long) lines.size() * Math.max(1, columns.size()) > ByteSurvey.MOST_CELLS) {
            throw ByteSurvey.tooLarge(options.shownAs(), Wording.count(ByteSurvey.MOST_CELLS, "cell"));
        }
        lines.add(entry.line());
        if (layout.hasTimes()) {
            times.add(entry.time(), entry.line());
        }
        if (!entry.name().isEmpty()) {
            nameOfRow.add(names.computeIfAbsent(entry.name(), unused -> names.size()));
        }
        int[] counts = rowsOfKey == null || quotes.isEmpty() ? null : quotes.get(rowsOfKey);
        int most = options.keys().isEmpty() ? MOST_QUOTED : MOST_QUOTED_A_KEY;
        for (int i = 0; i < columns.size(); i++) {
            boolean mayQuote = rowsOfKey != null && (counts == null || counts[i] < most);
            if (columns.get(i).add(entry.cells().get(i), entry.line(), entry.heading(), mayQuote)) {
                counts = quotes.computeIfAbsent(rowsOfKey, unused -> new int[columns.size()]);
                counts[i]++;
            }
        }
    }

    private TimeColumn.Rows rows() {
        if (options.timing().events().orElse(false)) {
            return TimeColumn.Rows.EVENTS;
        }
        return options.aggregate().isPresent() ? TimeColumn.Rows.JOINED : TimeColumn.Rows.PERIODS;
    }

    /** The spacing is that of the whole file, when these entries are only a part of it. */
    public Dataset finish(String hash, Optional<Character> separator, Optional<Spacing> spacing) {
        if (lines.size() == 0) {
            throw Problem.inData("`" + options.shownAs() + "` has a header but no rows")
                    .about("path")
                    .failure();
        }
        if (layout.hasTimes()) {
            times.settle(rows(), !options.keys().isEmpty(), options.timing().shape() == Timing.Shape.WEEKDAY, findings);
        } else if (!options.times().calendar().equals(Optional.of(Unit.NUMBER))) {
            layout.reportUnusedTime(findings);
        }
        NumberColumn.settle(columns, separator, findings);
        Map<Key, Ints> panel = new TreeMap<>();
        Map<String, Key> byPlainName = new HashMap<>();
        rowsByKey.forEach((values, rows) -> panel.put(new Key(options.keys(), values), rows));
        Function<Key, String> plain = key -> String.join("\n", key.values()).toLowerCase(Locale.ROOT);
        panel.keySet().stream()
                .filter(key -> byPlainName.putIfAbsent(plain.apply(key), key) != null)
                .findFirst()
                .ifPresent(key -> findings.warn("the keys `" + byPlainName.get(plain.apply(key)) + "` and `" + key
                        + "` differ only in case, and are kept apart; if they are one, spell them alike in the file"));
        Map<String, Dataset.Column> series = new LinkedHashMap<>();
        if (names.isEmpty()) {
            IntStream.range(0, columns.size())
                    .forEach(i -> series.put(layout.columns().get(i), new Dataset.Column(columns.get(i), row -> true)));
        }
        new TreeMap<>(names).forEach((name, number) -> {
            int own = number;
            series.put(name, new Dataset.Column(columns.get(0), row -> nameOfRow.get(row) == own));
        });
        return new Dataset(
                options,
                hash,
                new Dataset.Contents(
                        series,
                        layout.hasTimes() ? Optional.of(times) : Optional.empty(),
                        lines,
                        layout::place,
                        panel,
                        layout.isLong(),
                        !names.isEmpty()),
                spacing,
                findings);
    }
}
