package org.auspex.runtime.data.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Rows under named columns.
 *
 * @param detail whether the page folds the table away until the reader opens it
 */
public record Table(String title, List<String> columns, List<List<Scalar>> rows, boolean detail) implements Block {
    public static Builder titled(String title, String... columns) {
        return titled(title, List.of(columns));
    }

    public static Builder titled(String title, List<String> columns) {
        return new Builder(title, columns);
    }

    /** A row for each figure, under its name. */
    public static Table ofScalars(Map<String, Scalar> figures) {
        Builder table = titled("", "field", "value");
        figures.forEach((path, value) -> table.add(path).add(value));
        return table.build();
    }

    /** With the rows of a table of the same shape, up to so many in all. */
    public Table followedBy(Table later, int most) {
        return rows.size() >= most
                ? this
                : new Table(
                        title,
                        columns,
                        Stream.concat(rows.stream(), later.rows.stream())
                                .limit(most)
                                .toList(),
                        detail);
    }

    public Table folded(String heading) {
        return new Table(heading, columns, rows, true);
    }

    public Table folded() {
        return new Table(title, columns, rows, true);
    }

    /** Takes cells from left to right; a row ends when it is full. */
    public static final class Builder {
        private final String title;
        private final List<String> columns;
        private final List<List<Scalar>> rows = new ArrayList<>();
        private final List<Scalar> row = new ArrayList<>();

        private Builder(String title, List<String> columns) {
            this.title = title;
            this.columns = List.copyOf(columns);
        }

        public Builder add(Scalar cell) {
            row.add(cell);
            if (row.size() == columns.size()) {
                rows.add(List.copyOf(row));
                row.clear();
            }
            return this;
        }

        public Builder add(String text) {
            return add(Scalar.of(text));
        }

        public Builder add(double... numbers) {
            for (double number : numbers) {
                add(Scalar.of(number));
            }
            return this;
        }

        public Builder add(Rounding rounding, double... numbers) {
            for (double number : numbers) {
                add(rounding.cell(number));
            }
            return this;
        }

        public Table build() {
            if (!row.isEmpty()) {
                throw new IllegalStateException("the last row of \"" + title + "\" is incomplete");
            }
            return new Table(title, columns, List.copyOf(rows), false);
        }
    }
}
