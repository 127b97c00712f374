package org.auspex.runtime.data.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** One way to see a file as rows: a sheet of a workbook, a text split at one separator, or a table of JSON or Parquet. */
public interface RowSource {
    /** Titles and notes above a table are looked through for this many rows. */
    int HEAD_ROWS = 300;

    /** What was detected, in a few words. */
    String description();

    /** Why its cells may not be what the file's author saw. */
    default List<String> doubts() {
        return List.of();
    }

    /** The first rows, from which the header is found. */
    default List<Row> head() {
        List<Row> rows = new ArrayList<>();
        read(0, row -> rows.add(row) && rows.size() < HEAD_ROWS);
        return rows;
    }

    /** Empty where the names stand in a row, which has to be found. */
    default Optional<Schema> schema() {
        return Optional.empty();
    }

    /** Hands over the rows below the header's line, until the sink returns false. */
    void read(int headerLine, Predicate<Row> sink);

    /** The character between cells; empty where cells keep their places without one. */
    default Optional<Character> separator() {
        return Optional.empty();
    }

    /** Whether a row of the wrong length may have its cells in the wrong columns. */
    default boolean mayShift() {
        return schema().isEmpty();
    }

    /** The same cells with rows for columns, where the file does not say which are which. */
    default Optional<RowSource> turned() {
        return Optional.empty();
    }
}
