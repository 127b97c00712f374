package org.auspex.runtime.data.file.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Serializable;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.Stored;
import org.auspex.runtime.data.file.parquet.FrameTypes.Range;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/**
 * One Parquet file, alone or in a folder of them.
 *
 * @param partition the columns that the folders around it give, as {@code year=2020} does
 */
public record ParquetPart(Stored file, String shownAs, Map<String, String> partition, Footer footer)
        implements Serializable {
    private static final Pattern DIGITS = Pattern.compile("\\d{1,18}");
    private static final Set<String> LOGS = Set.of("_delta_log", ".hoodie");
    private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

    /** The file itself, or those under the folder in the order of their names, with {@code part-2} before {@code part-10}. */
    static List<ParquetPart> under(Stored stored, String shownAs, Map<String, String> partition) {
        try {
            if (!stored.isFolder()) {
                return List.of(new ParquetPart(stored, shownAs, partition, Footer.of(stored, stored.length())));
            }
            List<ParquetPart> parts = new ArrayList<>();
            for (Stored child : stored.children().stream()
                    .sorted(Comparator.comparing(ParquetPart::rank).thenComparing(Stored::name))
                    .toList()) {
                String name = child.name();
                String path = shownAs.replaceFirst("/?$", "/") + name;
                if (LOGS.contains(name)) {
                    throw refusal(shownAs, "is a Delta or Hudi table, whose files also hold rows that were deleted")
                            .hint("write it out as plain Parquet")
                            .failure();
                } else if (name.equals("_temporary")) {
                    throw refusal(shownAs, "is still being written, or its writer failed")
                            .hint("if its parts are all there, delete `" + path + "`")
                            .failure();
                } else if (name.startsWith(".") || (name.startsWith("_") && !name.contains("="))) {
                    continue;
                }
                if (child.isFolder()) {
                    parts.addAll(under(child, path, with(partition, name)));
                } else if (child.isParquet()) {
                    parts.addAll(under(child, path, partition));
                } else {
                    throw refusal(shownAs, "is a folder, not a file")
                            .hint("a folder is read if it holds only Parquet files, and `" + name + "` is not one")
                            .failure();
                }
            }
            return parts;
        } catch (IOException e) {
            throw unreadable(shownAs, e).failure();
        }
    }

    private static String rank(Stored file) {
        return DIGITS.matcher(file.name())
                .replaceAll(number -> "0".repeat(18 - number.group().length()) + number.group());
    }

    private static Map<String, String> with(Map<String, String> partition, String folder) {
        Map<String, String> all = new LinkedHashMap<>(partition);
        int equals = folder.indexOf('=');
        if (equals > 0) {
            String value = unescaped(folder.substring(equals + 1));
            all.put(unescaped(folder.substring(0, equals)), value.equals(NULL_PARTITION) ? "" : value);
        }
        return all;
    }

    private static String unescaped(String name) {
        return URLDecoder.decode(name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8)
                .replace(Row.TYPED, ' ');
    }

    static Problem refusal(String shownAs, String reason) {
        return Problem.inData("`" + shownAs + "` " + reason).about("path");
    }

    private static Problem unreadable(String shownAs, IOException cause) {
        if (cause instanceof Malformed) {
            return refusal(shownAs, "is Parquet, and damaged or cut short: " + cause.getMessage());
        }
        return Problem.inData("cannot read `" + shownAs + "`: " + FileProblems.reason(cause))
                .about("path");
    }

    /** The SHA-256 of its bytes. */
    public String hash() {
        try {
            return Hashes.of(file.open());
        } catch (IOException e) {
            throw unreadable(shownAs, e).failure();
        }
    }

    /** The labels of its rows, if pandas noted their range, and they are more than a count from 0. */
    Optional<Range> range() {
        long rows = footer.groups().stream().mapToLong(Footer.RowGroup::rows).sum();
        return footer.types().ranges().stream()
                .filter(range -> range.hasLength(rows))
                .filter(range -> !range.name().isEmpty() || range.start() != 0 || range.step() != 1)
                .filter(range -> !storedNames().contains(name(range)))
                .findFirst();
    }

    static String name(Range range) {
        return range.name().isEmpty() ? "index" : range.name();
    }

    /** Those of its columns that cells can hold, then those of its folders. */
    List<String> storedNames() {
        List<String> own = footer.columns().stream()
                .filter(column -> column.meaning() != Column.Meaning.COMPOUND)
                .map(Column::name)
                .toList();
        return Stream.concat(own.stream(), partition.keySet().stream().filter(name -> !own.contains(name)))
                .toList();
    }

    /** A row group, and the number of rows before it in its file and in the whole table. */
    public record Stretch(ParquetPart part, Footer.RowGroup group, long beforeInFile, long before)
            implements Serializable {

        /** Hands over rows with the columns of the whole table; false if the sink wanted no more. */
        public boolean read(List<String> names, Predicate<Row> sink) {
            String[] cells = new String[names.size()];
            Arrays.setAll(cells, i -> part.partition.getOrDefault(names.get(i), ""));
            long row = 0;
            try {
                List<Cursor> cursors = cursors(names);
                Range range = part.range().orElse(null);
                int labelsAt = range == null ? -1 : names.indexOf(name(range));
                for (; row < group.rows(); row++) {
                    if (range != null && labelsAt >= 0) {
                        cells[labelsAt] =
                                Row.TYPED + Long.toString(range.start() + range.step() * (beforeInFile + row));
                    }
                    for (Cursor cursor : cursors) {
                        cells[cursor.position] = cursor.values.next();
                    }
                    if (!sink.test(new Row(Row.number(before + row + 1), List.of(cells)))) {
                        return false;
                    }
                }
                return true;
            } catch (IOException e) {
                throw unreadable(part.shownAs, e)
                        .at(Place.ofRow(part.shownAs, Row.number(beforeInFile + row + 1)))
                        .failure();
            }
        }

        private List<Cursor> cursors(List<String> names) {
            List<Cursor> cursors = new ArrayList<>();
            for (int i = 0; i < group.chunks().size(); i++) {
                Column column = part.footer.columns().get(i);
                if (column.meaning() != Column.Meaning.COMPOUND) {
                    ParquetCells cells = ParquetCells.of(column, part.footer.types());
                    cursors.add(new Cursor(
                            names.indexOf(column.name()),
                            new ColumnReader(part.file, column, group.chunks().get(i), group.rows(), cells)));
                }
            }
            return cursors;
        }
    }

    private record Cursor(int position, ColumnReader values) {}
}
