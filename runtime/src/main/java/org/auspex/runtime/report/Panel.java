package org.auspex.runtime.report;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.report.folder.OutputFolder;

/** Turns the results of a panel's keys into CSV rows, summaries and, while there is room, parts of the page. */
final class Panel {
    static final String FAILURES = "failures.csv";

    /** The page's budget for single keys, in bytes; the chart library and the summaries take about 1.2 MB more. */
    private static final long PAGE_BUDGET = 7_000_000;

    private static final int FAILURES_SHOWN = 50;

    private record Piece(
            String header, String rows, Map<String, Scalar> headline, List<Note> notes, Optional<PanelView> view) {}

    /** One key's results as text and numbers only, so that its models can be dropped. */
    record Rendered(
            Key key,
            Map<String, Piece> pieces,
            String html,
            List<KeyResult.Verdict> verdicts,
            Map<Problem, List<String>> failures) {}

    private final Selection selection;
    private final Page page;
    private final OutputFolder folder;
    private final Expectations expectations;
    private final List<String> keyColumns;
    private final Map<String, PanelSummary> summaries = new HashMap<>();
    private final List<Page.KeyView> views = new ArrayList<>();
    private final List<List<Scalar>> failureRows = new ArrayList<>();
    private final Set<Problem> firstProblems = new LinkedHashSet<>();
    private long pageBytes;
    private int failedKeys;
    private boolean anyForecast;
    private volatile boolean pageIsFull;

    Panel(Selection selection, Page page, OutputFolder folder, Expectations expectations, List<Key> keys) {
        this.selection = selection;
        this.page = page;
        this.folder = folder;
        this.expectations = expectations;
        this.keyColumns =
                keys.stream().flatMap(key -> key.columns().stream()).distinct().toList();
    }

    /** Called on any thread. */
    Rendered render(KeyResult result) {
        Map<String, Piece> pieces = new LinkedHashMap<>();
        result.values().forEach((name, value) -> {
            Map<String, Scalar> headline = value.headline();
            Optional<Table> table =
                    selection.isExported(name, value) ? value.rows().or(() -> asTable(headline)) : Optional.empty();
            pieces.put(
                    name,
                    new Piece(
                            table.map(rows -> Csv.header(result.key().columns(), rows.columns()))
                                    .orElse(""),
                            table.map(rows -> Csv.rows(result.key().values(), rows.rows()))
                                    .orElse(""),
                            headline,
                            value.notes(),
                            value.panelView()));
        });
        String html = pageIsFull ? "" : page.keySections(selection.keySections(result.values()));
        return new Rendered(result.key(), pieces, html, result.verdicts(), result.failures());
    }

    private static Optional<Table> asTable(Map<String, Scalar> headline) {
        return headline.isEmpty() ? Optional.empty() : Optional.of(Table.ofScalars(headline));
    }

    /** Called in key order. */
    void accept(Rendered rendered) {
        rendered.pieces().forEach((name, piece) -> {
            summaries
                    .computeIfAbsent(name, unused -> new PanelSummary())
                    .add(piece.headline(), piece.notes(), piece.view());
            if (!piece.header().isEmpty()) {
                folder.append(name + ".csv", (folder.has(name + ".csv") ? "" : piece.header()) + piece.rows());
                anyForecast |= selection.isForecast(name);
            }
        });
        expectations.add(rendered.key(), rendered.verdicts());
        if (!rendered.failures().isEmpty()) {
            failedKeys++;
            rendered.failures().forEach((problem, names) -> recordFailure(rendered.key(), problem, names));
        }
        pageBytes += rendered.html().getBytes(StandardCharsets.UTF_8).length
                + 100L
                + 6L * rendered.key().toString().length();
        pageIsFull = pageBytes > PAGE_BUDGET;
        if (!pageIsFull && !rendered.html().isBlank()) {
            views.add(new Page.KeyView(rendered.key().toString(), rendered.html()));
        }
    }

    private void recordFailure(Key key, Problem problem, List<String> names) {
        if (failedKeys == 1) {
            firstProblems.add(problem.during("key " + key));
        }
        Place place = problem.place();
        String where = place == null ? "" : place.file().replaceAll(".*[/\\\\]", "") + ":" + place.line();
        List<String> cells = new ArrayList<>();
        keyColumns.forEach(column -> cells.add(
                key.columns().contains(column) ? key.values().get(key.columns().indexOf(column)) : ""));
        cells.addAll(
                List.of(names.stream().distinct().sorted().collect(Collectors.joining(" ")), where, problem.message()));
        List<Scalar> row = cells.stream().<Scalar>map(Scalar::of).toList();
        if (failureRows.isEmpty()) {
            folder.append(FAILURES, Csv.header(List.of(), failureColumns()));
        }
        folder.append(FAILURES, Csv.rows(List.of(), List.of(row)));
        if (failureRows.size() < FAILURES_SHOWN) {
            failureRows.add(row);
        }
    }

    private List<String> failureColumns() {
        return Stream.concat(keyColumns.stream(), Stream.of("results", "place", "error"))
                .toList();
    }

    /** The first rows of {@code failures.csv}. */
    Table failures() {
        return new Table("", failureColumns(), failureRows, false);
    }

    Map<String, PanelSummary> summaries() {
        return summaries;
    }

    List<Page.KeyView> views() {
        return views;
    }

    int failedKeys() {
        return failedKeys;
    }

    /** Whether a forecast was written for any key. */
    boolean hasForecasts() {
        return anyForecast;
    }

    /** What stopped the first key that failed. */
    Set<Problem> firstProblems() {
        return firstProblems;
    }
}
