package org.auspex.runtime.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.report.panel.PanelTally;

/** Runs the keys that an execution holds, and turns their results into rows, a tally and parts of the page. */
public final class Panel {
    public static final String FAILURES = "failures";

    /** Only so many keys are drawn for the page, which therefore need not wait to learn how much room is left. */
    private static final int MOST_VIEWS = 1000;

    /** Takes the rows of a key's tables. */
    public interface Rows<T> {
        /** Prepares one table, on any thread. Its first columns are the key's. */
        T prepare(Table table);

        /** Takes it, in key order. */
        void accept(String name, T prepared);
    }

    private record Rendered<T>(PanelTally tally, Map<String, T> tables) {}

    private final Execution execution;
    private final Selection selection;
    private final Page page;
    private final List<String> keyColumns;

    public Panel(Execution execution) {
        this.execution = execution;
        this.selection = new Selection(execution.program());
        this.page = new Page(selection);
        this.keyColumns = execution.keyColumns();
    }

    /**
     * Adds some keys to a tally, in order.
     *
     * @param before how many keys of the whole panel precede these
     * @param done is told after each key
     */
    public <T> void run(List<Key> keys, long before, PanelTally tally, Rows<T> rows, Runnable done) {
        Set<Key> drawn = first(keys, MOST_VIEWS - before);
        Set<Key> listed = first(keys, PanelTally.MOST_ROWS - before);
        // The few keys that a spec keeps may lie anywhere.
        boolean selective = execution.selectsKeys();
        Predicate<Key> hasRoom = key -> (selective || drawn.contains(key)) && !tally.pageIsFull();
        execution.runKeys(
                keys,
                (name, key) -> selection.partsInPanel(name, hasRoom.test(key)),
                result -> render(result, selective || listed.contains(result.key()), hasRoom.test(result.key()), rows),
                rendered -> {
                    tally.add(rendered.tally);
                    rendered.tables.forEach(rows::accept);
                    done.run();
                });
    }

    private <T> Rendered<T> render(KeyResult result, boolean listed, boolean draw, Rows<T> rows) {
        Map<String, T> tables = new LinkedHashMap<>();
        result.values().forEach((name, value) -> {
            if (selection.isExported(name, value)) {
                value.table()
                        .ifPresent(table -> tables.put(
                                name,
                                rows.prepare(keyed(
                                        result.key().columns(), result.key().values(), table))));
            }
        });
        Optional<Table> failures = result.failures().isEmpty() ? Optional.empty() : Optional.of(failures(result));
        failures.ifPresent(table -> tables.put(FAILURES, rows.prepare(table)));
        List<Section> sections = listed || draw ? selection.keySections(result) : List.of();
        return new Rendered<>(
                PanelTally.of(
                        result,
                        listed && !sections.isEmpty() ? KeyRow.of(result, sections) : "",
                        draw ? page.ofKey(sections) : "",
                        failures),
                tables);
    }

    private static Set<Key> first(List<Key> keys, long count) {
        return new HashSet<>(keys.subList(0, (int) Math.max(0, Math.min(keys.size(), count))));
    }

    private static Table keyed(List<String> columns, List<String> values, Table table) {
        List<Scalar> key = values.stream().<Scalar>map(Scalar::of).toList();
        List<List<Scalar>> rows = new ArrayList<>();
        for (List<Scalar> row : table.rows()) {
            List<Scalar> cells = new ArrayList<>(key.size() + row.size());
            cells.addAll(key);
            cells.addAll(row);
            rows.add(cells);
        }
        return new Table(
                "", Stream.concat(columns.stream(), table.columns().stream()).toList(), rows, false);
    }

    Table failures(KeyResult result) {
        Key key = result.key();
        Table.Builder table = Table.titled("", "results", "place", "error");
        result.failures().forEach((problem, names) -> {
            Place place = problem.place();
            table.add(names.stream().distinct().sorted().collect(joining(" ")))
                    .add(place == null ? "" : place.brief())
                    .add(problem.message());
        });
        return keyed(
                keyColumns,
                keyColumns.stream()
                        .map(column -> key.columns().contains(column)
                                ? key.values().get(key.columns().indexOf(column))
                                : "")
                        .toList(),
                table.build());
    }
}
