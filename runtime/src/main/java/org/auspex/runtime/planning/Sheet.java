package org.auspex.runtime.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.panel.SomeKeys;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;

/** One wide table for a whole panel: the key columns, and then a record's fields. */
public final class Sheet {
    private static final int MOST_ON_PAGE = 500;

    private Sheet() {}

    /** One key's record, with a number or a text in each field. */
    public static Value cellsOf(Value record) {
        Fields.Builder cells = Fields.builder();
        for (String name : record.fields().names()) {
            Value cell = record.fields().get(name);
            if (cell instanceof Series series && series.length() == 1) {
                cells.put(name, series.get(0));
            } else if (cell instanceof Scalar) {
                cells.put(name, cell);
            } else {
                throw Problem.inSpec("a sheet has one number or text in each cell, and `" + name + "` is more")
                        .hint("pick a time with `[ ]`, or take `first(...)`, `last(...)` or `sum(...)`")
                        .about("columns")
                        .failure();
            }
        }
        return cells.build();
    }

    /** The rows are in key order, or with the greatest of one field first. */
    public static Value of(EveryKey.Values records, Optional<String> by) {
        List<Map.Entry<Key, Value>> rows = new ArrayList<>(records.byKey().entrySet());
        if (rows.isEmpty()) {
            records.whole();
        }
        by.ifPresent(field -> rows.sort(Comparator.comparingDouble(
                row -> row.getValue().fields().get(field) instanceof NumberValue size ? -size.number() : Double.NaN)));
        Table table = table(
                rows,
                rows.stream()
                        .limit(1)
                        .flatMap(row -> row.getValue().fields().names().stream())
                        .toList());
        SomeKeys failed = new SomeKeys();
        records.failures().keySet().forEach(failed::add);
        return Finding.of(Fields.builder().put("count", rows.size()).build(), shown("Rows", table))
                .withRows(table)
                .withNotes(Stream.of(
                                failed.warning(
                                        "The sheet has no row for ", ", which failed: " + firstCause(records) + "."),
                                blanks(rows))
                        .flatMap(Optional::stream)
                        .toList());
    }

    private static Optional<Note> blanks(List<Map.Entry<Key, Value>> rows) {
        SomeKeys keys = new SomeKeys();
        Set<String> columns = new LinkedHashSet<>();
        for (Map.Entry<Key, Value> row : rows) {
            Fields cells = row.getValue().fields();
            List<String> own = cells.names().stream()
                    .filter(name -> cells.get(name) instanceof NumberValue cell && Double.isNaN(cell.number()))
                    .toList();
            if (!own.isEmpty()) {
                keys.add(row.getKey());
                columns.addAll(own);
            }
        }
        return keys.warning(
                "The sheet has no value in " + Wording.quoted(columns, "or") + " for ",
                ". Look for an empty cell in the data.");
    }

    static String firstCause(EveryKey.Values values) {
        return values.failures().values().stream()
                .findFirst()
                .map(Problem::message)
                .orElse("");
    }

    static Table table(List<Map.Entry<Key, Value>> rows, List<String> fields) {
        return table(
                rows.stream().findFirst().map(row -> row.getKey().columns()).orElse(List.of()), rows, fields);
    }

    static Table table(List<String> keys, List<Map.Entry<Key, Value>> rows, List<String> fields) {
        List<String> own = fields.stream().filter(name -> !keys.contains(name)).toList();
        Table.Builder table =
                Table.titled("", Stream.concat(keys.stream(), own.stream()).toList());
        for (Map.Entry<Key, Value> row : rows) {
            row.getKey().values().forEach(table::add);
            own.forEach(name -> table.add((Scalar) row.getValue().fields().get(name)));
        }
        return table.build();
    }

    static List<Block> shown(String noun, Table table) {
        int count = table.rows().size();
        Facts size = Facts.titled("").with(noun, count);
        String title = count > MOST_ON_PAGE ? "The first " + MOST_ON_PAGE + "; its file has all" : "";
        return count == 0
                ? List.of(size)
                : List.of(
                        size,
                        new Table(
                                title, table.columns(), table.rows().subList(0, Math.min(count, MOST_ON_PAGE)), false));
    }
}
