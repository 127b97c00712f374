package org.auspex.runtime.data.file.json;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.auspex.runtime.data.file.EpochCounts;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.Schema;
import org.auspex.runtime.data.problem.Wording;

/**
 * A table in a JSON file.
 *
 * @param path the names that lead to it, as {@code result.data}; empty if it is the whole file
 * @param others the paths of the file's other tables, if the spec chose none
 * @param zones the time zones that a schema beside it notes, by column
 * @param turning makes the table with rows for columns, if that is as likely
 */
record JsonTable(
        String path,
        String shape,
        JsonColumns columns,
        int count,
        Consumer<Predicate<Row>> rows,
        List<String> others,
        Map<String, String> zones,
        Supplier<Optional<JsonTable>> turning)
        implements RowSource {

    JsonTable(String path, String shape, JsonColumns columns, int count, Consumer<Predicate<Row>> rows) {
        this(path, shape, columns, count, rows, List.of(), Map.of(), Optional::empty);
    }

    JsonTable among(List<String> paths) {
        List<String> rest = paths.stream().filter(other -> !other.equals(path)).toList();
        return new JsonTable(path, shape, columns, count, rows, rest, zones, turning);
    }

    JsonTable in(Map<String, String> noted) {
        return new JsonTable(path, shape, columns, count, rows, others, noted, turning);
    }

    JsonTable orTurned(Supplier<Optional<JsonTable>> other) {
        return new JsonTable(path, shape, columns, count, rows, others, zones, other);
    }

    @Override
    public Optional<RowSource> turned() {
        return turning.get().map(table -> table.among(others));
    }

    @Override
    public Optional<Schema> schema() {
        return Optional.of(new Schema(columns.headings(), zones));
    }

    @Override
    public String description() {
        StringBuilder text = new StringBuilder(shape + (path.isEmpty() ? "" : " under `" + path + "`"));
        columns.times()
                .forEach((position, counts) -> text.append(
                        "; `" + columns.names().get(position) + "` counts " + counts.meaning() + ", in UTC"));
        return text.toString();
    }

    @Override
    public List<String> doubts() {
        List<String> doubts = new ArrayList<>();
        if (!others.isEmpty()) {
            doubts.add("`" + path + "` is read, and not " + Wording.quoted(others, "or") + "; choose with `sheet:`");
        }
        Map<String, String> byPlainName = new HashMap<>();
        for (String name : columns.names()) {
            String alike = byPlainName.putIfAbsent(Names.plain(name), name);
            if (alike != null && name.length() > 1) {
                doubts.add("`" + alike + "` and `" + name + "` differ only in case or spacing, and are kept apart");
            }
        }
        return doubts;
    }

    @Override
    public void read(int headerLine, Predicate<Row> sink) {
        Map<Integer, EpochCounts> times = columns.times();
        rows.accept(times.isEmpty() ? sink : row -> sink.test(dated(row, times)));
    }

    private static Row dated(Row row, Map<Integer, EpochCounts> times) {
        List<String> cells = new ArrayList<>(row.cells());
        times.forEach((i, counts) -> cells.set(i, row.text(i).isEmpty() ? "" : counts.time(row.text(i))));
        return new Row(row.line(), List.copyOf(cells));
    }
}
