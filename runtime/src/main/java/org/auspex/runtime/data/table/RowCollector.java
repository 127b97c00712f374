package org.auspex.runtime.data.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.cell.NumberColumn;
import org.auspex.runtime.data.cell.TextColumn;
import org.auspex.runtime.data.cell.TimeColumn;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.layout.DataRow;
import org.auspex.runtime.data.layout.TableLayout;
import org.auspex.runtime.data.problem.Place;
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
    private final List<String> columnNames;
    private final IntFunction<Place> places;
    private final NavigableMap<Integer, String> files = new TreeMap<>();

    /** By position, the labels; or all columns, for as long as the table may be one of facts. */
    private final Map<Integer, TextColumn> texts = new TreeMap<>();

    private List<String> lastKey = List.of();
    private @Nullable Ints lastRows;

    public RowCollector(ReadOptions options, TableLayout layout, Findings findings) {
        this(options, layout, layout.columns(), layout::place, findings);
    }

    /** For several files, of which the layout is the first's. */
    RowCollector(
            ReadOptions options,
            TableLayout layout,
            List<String> columnNames,
            IntFunction<Place> places,
            Findings findings) {
        this.options = options;
        this.layout = layout;
        this.findings = findings;
        this.columnNames = columnNames;
        this.places = places;
        this.columns = columnNames.stream()
                .map(name -> new NumberColumn(name, options.numbers()))
                .toList();
        this.times = new TimeColumn(places, layout.timePlace(), layout.completed(options.times()), layout.isTyped());
        for (int i = 0; i < columnNames.size(); i++) {
            List<String> own = List.of(columnNames.get(i));
            if (mayHoldFacts()
                    || options.labels().stream()
                            .anyMatch(label -> Names.find(label, own).isPresent())) {
                texts.put(i, new TextColumn());
            }
        }
    }

    private boolean mayHoldFacts() {
        return !layout.hasTimes() && !options.keys().isEmpty();
    }

    void beginFile(String name) {
        files.put(lines.size(), name);
    }

    public void add(DataRow entry) {
        add(entry, entry.line());
    }

    /** With a line that is counted through all the files. */
    void add(DataRow entry, int line) {
        if (lastRows == null || !entry.key().equals(lastKey)) {
            lastKey = entry.key();
            lastRows = rowsByKey.computeIfAbsent(lastKey, unused -> new Ints());
        }
        lastRows.add(lines.size());
        if (lastRows.size() == 2 && mayHoldFacts()) {
            texts.clear();
        }
        store(entry, line, lastRows);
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
        store(entry, entry.line(), null);
    }

    private void store(DataRow entry, int line, @Nullable Ints rowsOfKey) {
        if ((long) lines.size() * Math.max(1, columns.size()) > ByteSurvey.MOST_CELLS) {
            throw ByteSurvey.tooLarge(options.shownAs(), Wording.count(ByteSurvey.MOST_CELLS, "cell"));
        }
        lines.add(line);
        if (!texts.isEmpty()) {
            texts.forEach((i, column) -> column.add(entry.cells().get(i)));
        }
        if (layout.hasTimes()) {
            times.add(entry.time(), line);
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
                    .forEach(i -> series.put(
                            columnNames.get(i),
                            new Dataset.Column(columns.get(i), row -> true, Optional.ofNullable(texts.get(i)))));
        }
        new TreeMap<>(names).forEach((name, number) -> {
            int own = number;
            series.put(name, new Dataset.Column(columns.get(0), row -> nameOfRow.get(row) == own, Optional.empty()));
        });
        if (files.size() > 1 && layout.hasTimes()) {
            Overlaps overlaps = new Overlaps(files, times, series, this::labelsOf, rows() != TimeColumn.Rows.PERIODS);
            panel.replaceAll(overlaps::resolve);
            if (options.timing().duplicates().isEmpty() || rows() == TimeColumn.Rows.PERIODS) {
                overlaps.report(findings, !options.labels().isEmpty());
            }
        }
        return new Dataset(
                options,
                hash,
                new Dataset.Contents(
                        series,
                        layout.hasTimes() ? Optional.of(times) : Optional.empty(),
                        lines,
                        places,
                        panel,
                        layout.isLong(),
                        !names.isEmpty()),
                spacing,
                findings);
    }

    private List<String> labelsOf(int row) {
        List<String> labels = new ArrayList<>();
        texts.values().forEach(column -> labels.add(column.get(row)));
        if (!names.isEmpty()) {
            labels.add(Integer.toString(nameOfRow.get(row)));
        }
        return labels;
    }
}
