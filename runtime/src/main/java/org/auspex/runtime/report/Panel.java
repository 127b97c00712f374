package org.auspex.runtime.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Standing;
import org.auspex.runtime.report.panel.PanelTally;
import org.auspex.runtime.report.panel.Room;

/** Runs the keys that an execution holds, and turns their results into rows, a tally and parts of the page. */
public final class Panel {
    public static final String FAILURES = "failures";

    /** No result can have a name with a hyphen. */
    public static final String FAILED_EXPECTATIONS = "failed-expectations";

    /** However small their sections are, only so many keys are drawn for the page. */
    private static final int MOST_DRAWN = 1000;

    private static final int MOST_IN_DETAIL = 200;

    /** These get a small chart in the table of keys, and are listed before any other. */
    public static final int MOST_RANKED = 2000;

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
    private final Sections layout;
    private final SectionMarkup markup = new SectionMarkup();
    private final List<String> keyColumns;

    public Panel(Execution execution) {
        this.execution = execution;
        this.selection = new Selection(execution.program());
        this.layout = new Sections(execution.program(), selection);

        this.keyColumns = execution.keyColumns();
    }

    /**
     * Adds some keys to a tally, in order.
     *
     * @param first the {@link #MOST_RANKED} most prominent keys of the whole panel, which get room in this order
     * @param done is told after each key
     */
    public <T> void run(List<Key> keys, List<Standing> first, PanelTally tally, Rows<T> rows, Runnable done) {
        Map<Key, Integer> ranks = ranks(first);
        ToIntFunction<Key> rank = key -> ranks.getOrDefault(key, Room.UNRANKED);
        // The few keys that a spec keeps may have any rank, so then only the room limits them.
        boolean sparse = execution.selectsKeys();
        Predicate<Key> drawn = key ->
                (sparse || rank.applyAsInt(key) < MOST_DRAWN) && tally.answers().wants(rank.applyAsInt(key));
        Predicate<Key> detailed = key -> (sparse || rank.applyAsInt(key) < MOST_IN_DETAIL)
                && tally.details().wants(rank.applyAsInt(key));
        Function<KeyResult, PanelTally.Shown> shown = result -> {
            Key key = result.key();
            ListValue name = KeyRow.name(key, keyColumns);
            Memo<KeyPage> page = new Memo<>(() -> new KeyPage(result, layout, selection, markup));
            return new PanelTally.Shown(
                    rank.applyAsInt(key),
                    Json.compact(name),
                    tally.rows().wants(rank.applyAsInt(key))
                            ? new KeyRow(result, selection).json(name, sparse || ranks.containsKey(key))
                            : "",
                    drawn.test(key) ? page.get().inBrief() : "",
                    detailed.test(key) ? page.get().inFull() : "");
        };
        execution.runKeys(
                keys,
                (name, key) ->
                        selection.partsInPanel(name, detailed.test(key) || (selection.leads(name) && drawn.test(key))),
                result -> render(result, shown.apply(result), rows),
                rendered -> {
                    tally.add(rendered.tally);

                    rendered.tables.forEach(rows::accept);
                    done.run();
                });
    }

    /** The page opens with a grand total, so that must have its place. */
    private static Map<Key, Integer> ranks(List<Standing> first) {
        Map<Key, Integer> ranks = new HashMap<>();
        for (Standing one : first) {
            ranks.put(one.key(), one.depth() == 0 ? -1 : ranks.size());
        }
        return ranks;
    }

    private <T> Rendered<T> render(KeyResult result, PanelTally.Shown shown, Rows<T> rows) {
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
        Table.Builder unmet = Table.titled("", "expect", "values");
        result.verdicts().stream()
                .filter(verdict -> !verdict.holds())
                .forEach(verdict -> unmet.add(verdict.expectation().text()).add(verdict.detail()));
        if (!unmet.build().rows().isEmpty()) {
            tables.put(FAILED_EXPECTATIONS, rows.prepare(underAllColumns(result.key(), unmet.build())));
        }
        return new Rendered<>(PanelTally.of(result, shown, failures), tables);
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
        return underAllColumns(key, table.build());
    }

    private Table underAllColumns(Key key, Table table) {
        return keyed(
                keyColumns,
                keyColumns.stream()
                        .map(column -> key.columns().contains(column) ? key.text(column) : "")
                        .toList(),
                table);
    }
}
