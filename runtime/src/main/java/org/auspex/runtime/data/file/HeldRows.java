package org.auspex.runtime.data.file;

import java.util.List;
import java.util.function.Predicate;

/** Rows that are already in memory. */
public record HeldRows(String description, List<Row> rows) implements RowSource {
    @Override
    public List<Row> head() {
        return rows.subList(0, Math.min(rows.size(), HEAD_ROWS));
    }

    @Override
    public void read(int headerLine, Predicate<Row> sink) {
        for (Row row : rows) {
            if (row.line() > headerLine && !sink.test(row)) {
                return;
            }
        }
    }

    @Override
    public boolean mayShift() {
        return false;
    }
}
