package org.auspex.runtime.data.layout;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.NumberText;
import org.auspex.runtime.data.cell.TimeText;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The row that names a table's columns.
 *
 * @param top the first of its lines, where merged cells stack several
 * @param line the last of them; 0 if the table has none
 * @param names up to the last that is written; a column without one is called by its place, as {@code column1}
 * @param width the number of its cells, blank ones included
 * @param schema where the file declares its names, and no row holds them
 */
public record Header(
        int top,
        int line,
        List<String> names,
        int width,
        @Nullable Schema schema) implements Serializable {
    /** So many rows of values in a run are the table itself, and end the search. */
    private static final int BODY_EVIDENCE = 4;

    private static final Pattern INDEX_NAME = Pattern.compile("(row_)?index|level_\\d|Unnamed: 0(\\.\\d)?");

    public Header(int line, List<String> names, int width) {
        this(line, line, names, width);
    }

    Header(int top, int line, List<String> names, int width) {
        this(top, line, names, width, null);
    }

    static Header of(Schema schema) {
        Row row = new Row(0, schema.names());
        List<String> names = IntStream.range(0, row.cells().size())
                .mapToObj(i -> name(row, i))
                .toList();
        return new Header(0, 0, names, names.size(), schema);
    }

    private static String name(Row row, int position) {
        return row.text(position).isEmpty() ? unnamed(position) : Names.tidy(row.text(position));
    }

    boolean isDeclared() {
        return schema != null;
    }

    /**
     * Whether a column only numbers the rows, as a data frame's index does when it has no name. Since {@code index} may be a
     * series too, such a name counts only before the others, and over whole numbers.
     */
    boolean numbersRows(int position, List<Row> rows) {
        boolean leads = IntStream.rangeClosed(0, position)
                .allMatch(i -> INDEX_NAME.matcher(names.get(i)).matches()
                        || (line > 0 && i == 0 && names.get(i).equals(unnamed(i))));
        return (leads
                        || (isIndex(position)
                                && INDEX_NAME.matcher(names.get(position)).matches())
                        || names.get(position).startsWith("__index_level_"))
                && rows.stream()
                        .filter(row -> row.line() > line && values(row) > 1)
                        .limit(RowSource.HEAD_ROWS)
                        .allMatch(row -> row.text(position).matches("\\d+"));
    }

    /** Whether a column labels the rows, and so is no series unless a spec asks for it. */
    boolean labelsRows(int position, List<Row> rows) {
        return isIndex(position) || numbersRows(position, rows);
    }

    private boolean isIndex(int position) {
        return schema != null && schema.index().contains(schema.names().get(position));
    }

    static Header of(Row row) {
        return new Header(
                row.line(),
                IntStream.range(0, row.extent()).mapToObj(i -> name(row, i)).toList(),
                row.cells().size());
    }

    static String unnamed(int position) {
        return "column" + (position + 1);
    }

    static Optional<Header> find(List<Row> head, Arrangement wanted) {
        List<Row> rows = head.stream().filter(row -> row.extent() > 0).toList();
        return findRow(rows, wanted).map(header -> StackedNames.around(header, rows));
    }

    /** The line that the spec gives; else the first that has the columns it names; else the likeliest. */
    private static Optional<Header> findRow(List<Row> rows, Arrangement wanted) {
        if (wanted.header().equals(Optional.of(0))) {
            int width = rows.stream().mapToInt(Row::extent).max().orElse(0);
            return width == 0
                    ? Optional.empty()
                    : Optional.of(new Header(
                            0,
                            IntStream.range(0, width).mapToObj(Header::unnamed).toList(),
                            width));
        } else if (wanted.header().isPresent()) {
            return rows.stream()
                    .filter(row -> row.line() == wanted.header().get())
                    .findFirst()
                    .map(Header::of);
        }
        Optional<Header> likeliest = likeliest(rows).map(Header::of);
        return rows.stream()
                .filter(row -> !wanted.named().isEmpty() && row.filled().size() > 1 && !isMostlyValues(row))
                .map(Header::of)
                .filter(header -> header.count(wanted.named()) == wanted.named().size())
                .filter(header -> likeliest.isEmpty()
                        || likeliest.get().count(wanted.named())
                                < wanted.named().size())
                .findFirst()
                .or(() -> likeliest);
    }

    /** The fullest row of words that stands over values. Of equals, names come before units, and after a gap. */
    private static Optional<Row> likeliest(List<Row> rows) {
        Row best = null;
        int run = 0;
        boolean gap = false;
        for (int i = 0; i < rows.size() && run < BODY_EVIDENCE; i++) {
            Row row = rows.get(i);
            gap |= i > 0 && row.line() > rows.get(i - 1).line() + 1;
            if (best != null && row.filled().stream().allMatch(Header::isMissing)) {
                continue;
            }
            boolean wordsOnly = values(row) == 0;
            boolean commented =
                    best != null && best.text(0).startsWith("#") && !row.text(0).startsWith("#");
            if (!wordsOnly
                    && !holdsTimes(of(row).names)
                    && !standsOverValues(row, rows.subList(i + 1, Math.min(rows.size(), i + 6)))) {
                run += best == null || row.cells().size() >= best.extent() ? 1 : 0;
            } else if (best == null
                    || (size(row) > size(best) && (wordsOnly || run == 0))
                    || (wordsOnly && (commented || (size(row) == size(best) && (gap || size(row) == 1) && run == 0)))) {
                best = row;
                run = 0;
                gap = false;
            }
        }
        return Optional.ofNullable(best)
                .filter(row -> values(row) > 0
                        || rows.stream()
                                .noneMatch(above -> above.line() < row.line()
                                        && isMostlyValues(above)
                                        && above.extent() >= row.extent()));
    }

    private static boolean isMissing(String cell) {
        return NumberText.of(cell).form() == NumberText.Form.MISSING;
    }

    private static int size(Row row) {
        return row.filled().size() + (row.text(0).isEmpty() && !row.text(1).isEmpty() ? 1 : 0);
    }

    private static boolean standsOverValues(Row row, List<Row> below) {
        return IntStream.range(0, row.extent())
                .anyMatch(i -> NumberText.of(row.cell(i)).form() == NumberText.Form.BAD
                        && !isValue(row.cell(i))
                        && 2
                                        * below.stream()
                                                .filter(other -> isValue(other.cell(i)))
                                                .count()
                                > below.size());
    }

    static boolean isValue(String cell) {
        return NumberText.of(cell).isNumber()
                || cell.startsWith(Row.UNCALCULATED)
                || (cell.chars().anyMatch(Character::isDigit) && new TimeText(cell).isTime());
    }

    static long values(Row row) {
        return IntStream.range(0, row.extent())
                .filter(i -> isValue(row.cell(i)))
                .count();
    }

    private static boolean isMostlyValues(Row row) {
        return values(row) == row.filled().size();
    }

    /** Whether the names are mostly dates, or years in even steps. */
    static boolean holdsTimes(List<String> names) {
        List<String> times = names.stream()
                .filter(name -> new TimeText(name).isCalendarTime())
                .toList();
        long[] years = times.stream()
                .filter(name -> name.matches("\\d{4}"))
                .mapToLong(Long::parseLong)
                .toArray();
        boolean ordered = IntStream.range(1, years.length)
                .allMatch(i -> years[i] != years[i - 1]
                        && Math.abs(years[i] - years[i - 1]) <= 10
                        && (years[i] > years[i - 1]) == (years[1] > years[0]));
        return times.size() >= 2 && ordered && (2 * times.size() >= names.size() || times.size() > 3);
    }

    int count(List<String> wanted) {
        return (int) wanted.stream().filter(name -> position(name) >= 0).count();
    }

    /** From 0; -1 if there is no such column. */
    int position(String name) {
        return Names.find(name, names).map(names::indexOf).orElse(-1);
    }
}
