package org.auspex.spark;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.layout.Header;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.value.Note;

/** Reads a Parquet file, or a folder of them, as rows of cells. In errors, a row's number stands for its line. */
final class ParquetInput {
    private static final Pattern WHOLE = Pattern.compile("-?\\d+");

    private ParquetInput() {}

    static boolean recognises(StoredFile file) throws IOException {
        return file.system().getFileStatus(file.path()).isDirectory() || file.isParquet();
    }

    static Input read(Session session, Plan plan, String source, ReadOptions options, StoredFile file) {
        if (options.arrangement().time().isEmpty()) {
            throw Problem.inSpec("Parquet rows have no fixed order, so they need `time:`")
                    .about("path")
                    .failure();
        }
        org.apache.spark.sql.Dataset<org.apache.spark.sql.Row> table =
                session.sql().read().parquet(file.path().toString());
        List<String> names = List.of(table.columns());
        Shape shape = new Shape(new Header(1, names, names.size()), List.of(), false, "", List.of(Note.of("Parquet")));
        JavaRDD<org.apache.spark.sql.Row> rows = table.javaRDD();
        long[] ends = rows
                .mapPartitions(part -> {
                    long count = 0;
                    for (; part.hasNext(); part.next()) {
                        count++;
                    }
                    return List.of(count).iterator();
                })
                .collect()
                .stream()
                .mapToLong(Long::longValue)
                .toArray();
        Arrays.parallelPrefix(ends, Long::sum);
        return new Input(
                shape,
                "of the files' names: " + Hashes.of(String.join("\n", new TreeSet<>(List.of(table.inputFiles())))),
                rows.mapPartitionsWithIndex(
                        (part, own) -> {
                            int before = Parsed.lineNumber(part == 0 ? 0 : ends[part - 1]);
                            return List.of(Parsed.of(
                                            new Parsed.Position(source, part, Math.max(1, before), false),
                                            plan.optionsOf(source),
                                            shape,
                                            sink -> {
                                                int line = before;
                                                boolean wanted = true;
                                                while (wanted && own.hasNext()) {
                                                    org.apache.spark.sql.Row row = own.next();
                                                    wanted = sink.test(new Row(
                                                            ++line,
                                                            IntStream.range(0, row.size())
                                                                    .mapToObj(i -> cell(row, i))
                                                                    .toList()));
                                                }
                                            }))
                                    .iterator();
                        },
                        false));
    }

    /** Dates and timestamps print in ISO form, and whole numbers with all their digits. */
    private static String cell(org.apache.spark.sql.Row row, int column) {
        String text = row.isNullAt(column) ? "" : row.get(column).toString();
        return row.get(column) instanceof Number && !WHOLE.matcher(text).matches()
                ? Row.typed(Double.parseDouble(text))
                : text.replace(Row.TYPED, ' ');
    }
}
