package org.auspex.runtime.graph;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.model.Model;

/** All the figures and series inside a result that has no rows of its own, as a table. A panel has no other place for them. */
final class Contents {
    private final Map<String, Value> byPath = new LinkedHashMap<>();

    private Contents() {}

    /** Series alone give {@code field,time,value}; anything else {@code field,value}, with a time or a position in its path. */
    static Optional<Table> of(Value value) {
        Contents contents = new Contents();
        contents.add("", value);
        return Optional.of(contents.table()).filter(table -> !table.rows().isEmpty());
    }

    /** As on their own, a model gives only its figures, and a column of a file nothing. */
    private void add(String path, Value value) {
        if (value instanceof Scalar) {
            byPath.put(path.isEmpty() ? "value" : path, value);
        } else if (value instanceof Series series) {
            if (!series.isAsRead()) {
                byPath.put(path, series);
            }
        } else if (value instanceof ListValue list) {
            for (int i = 0; i < list.items().size(); i++) {
                add(path + "[" + (i + 1) + "]", list.items().get(i));
            }
        } else if (value instanceof Model) {
            value.headline().forEach((name, figure) -> add(within(path, name), figure));
        } else {
            Fields fields = value.fields();
            fields.names().forEach(name -> add(within(path, name), fields.get(name)));
        }
    }

    private static String within(String path, String name) {
        return path.isEmpty() ? name : path + "." + name;
    }

    private Table table() {
        boolean byTime = byPath.values().stream().allMatch(Series.class::isInstance);
        Table.Builder table = byTime ? Table.titled("", "field", "time", "value") : Table.titled("", "field", "value");
        byPath.forEach((path, value) -> {
            if (!(value instanceof Series series)) {
                table.add(path).add((Scalar) value);
                return;
            }
            for (int i : series.listed()) {
                String time = series.times().label(i);
                (byTime ? table.add(path).add(time) : table.add(path + "[" + time + "]")).add(series.get(i));
            }
        });
        return table.build();
    }
}
