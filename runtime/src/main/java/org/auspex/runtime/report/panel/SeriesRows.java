package org.auspex.runtime.report.panel;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Snapshot;

/** The rows of a result that is a series, with their numbers written as its own section writes them. */
public record SeriesRows(Table table) {

    public static Optional<SeriesRows> of(Snapshot result) {
        return result.rows()
                .filter(rows -> !rows.rows().isEmpty()
                        && Collections.indexOfSubList(rows.columns(), List.of("time", "value")) == 0
                        && (rows.columns().size() == 2 || rows.columns().get(2).equals(Timeline.LOCAL_TIME))
                        && rows.rows().get(0).get(1) instanceof NumberValue)
                .map(SeriesRows::new);
    }

    public int size() {
        return table.rows().size();
    }

    /** The local time, if there is one. */
    public String time(int row) {
        return table.rows().get(row).get(table.columns().size() > 2 ? 2 : 0).exact();
    }

    public String text(int row) {
        return Rounding.shown("", table.rows().get(row).get(1));
    }

    /** The latest rows alone, under a title. */
    SeriesRows latest(int count, String title) {
        return new SeriesRows(new Table(
                title, table.columns(), List.copyOf(table.rows().subList(Math.max(0, size() - count), size())), false));
    }
}
