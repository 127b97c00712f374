package org.auspex.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.binary.Decoder;
import org.auspex.runtime.data.binary.Encoder;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.report.Csv;

/**
 * The rows that one partition adds to a table, as CSV text or as encoded values.
 *
 * @param textColumns for encoded values, the columns in which some cell is no number
 */
record TablePart(List<String> columns, Set<Integer> textColumns, byte[] rows) implements Serializable {

    Csv csv() {
        return new Csv(Csv.of(new Table("", columns, List.of(), false)).header(), new String(rows, UTF_8));
    }

    List<List<Scalar>> values() {
        List<List<Scalar>> all = new ArrayList<>();
        for (Decoder in = new Decoder(rows); in.hasMore(); ) {
            all.add(in.list(in::scalar));
        }
        return all;
    }

    /** The columns of both, without the rows. */
    TablePart outlineWith(TablePart other) {
        return new TablePart(
                columns,
                Stream.concat(textColumns.stream(), other.textColumns.stream()).collect(Collectors.toSet()),
                new byte[0]);
    }

    static final class Builder {
        private final boolean typed;
        private final StringBuilder text = new StringBuilder();
        private final Encoder values = new Encoder();
        private final Set<Integer> textColumns = new HashSet<>();
        private List<String> columns = List.of();

        Builder(boolean typed) {
            this.typed = typed;
        }

        void add(Table table) {
            columns = columns.isEmpty() ? table.columns() : columns;
            if (!typed) {
                text.append(Csv.of(table).rows());
                return;
            }
            for (List<Scalar> row : table.rows()) {
                values.list(row, values::value);
                IntStream.range(0, row.size())
                        .filter(i -> !(row.get(i) instanceof NumberValue))
                        .forEach(textColumns::add);
            }
        }

        TablePart build() {
            return new TablePart(
                    columns,
                    textColumns,
                    typed ? values.bytes() : text.toString().getBytes(UTF_8));
        }
    }
}
