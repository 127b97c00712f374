package org.auspex.runtime.data.file;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.auspex.runtime.data.problem.Wording;

/**
 * A table in a JSON file.
 *
 * @param path the names that lead to it, as {@code result.data}; empty if it is the whole file
 * @param others the paths of the file's other tables, if the spec chose none
 */
record JsonTable(
        String path, String shape, JsonColumns columns, int count, Consumer<Predicate<Row>> rows, List<String> others)
        implements RowSource {

    JsonTable(String path, String shape, JsonColumns columns, int count, Consumer<Predicate<Row>> rows) {
        this(path, shape, columns, count, rows, List.of());
    }

    JsonTable among(List<String> paths) {
        return new JsonTable(
                path,
                shape,
                columns,
                count,
                rows,
                paths.stream().filter(other -> !other.equals(path)).toList());
    }

    @Override
    public Optional<Schema> schema() {
        return Optional.of(new Schema(columns.names()));
    }

    @Override
    public String description() {
        StringBuilder text = new StringBuilder(shape + (path.isEmpty() ? "" : " under `" + path + "`"));
        long[] units = columns.millisATick();
        for (int i = 0; i < units.length; i++) {
            if (units[i] > 0) {
                text.append("; `" + columns.names().get(i) + "` counts " + (units[i] == 1 ? "milliseconds" : "seconds")
                        + " from 1970, in UTC");
            }
        }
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
        long[] units = columns.millisATick();
        rows.accept(Arrays.stream(units).allMatch(unit -> unit == 0) ? sink : row -> sink.test(dated(row, units)));
    }

    private static Row dated(Row row, long[] units) {
        String[] cells = new String[units.length];
        Arrays.setAll(
                cells,
                i -> units[i] == 0
                        ? row.cells().get(i)
                        : JsonColumns.time(row.cells().get(i), units[i]));
        return new Row(row.line(), List.of(cells));
    }
}
