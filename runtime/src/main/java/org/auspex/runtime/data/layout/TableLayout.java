package org.auspex.runtime.data.layout;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.cell.NumberText;
import org.auspex.runtime.data.cell.TimeStyle;
import org.auspex.runtime.data.cell.TimeText;
import org.auspex.runtime.data.file.Findings;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.Schema;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.ZoneNames;

/** Says which of a table's columns hold times, keys and values, and cuts each row into entries accordingly. */
public final class TableLayout {
    private static final int FROM_HEADING = -1;
    private static final int NO_COLUMN = -1;

    private final Header header;
    private final List<Row> firstRows;
    private final Arrangement wanted;
    private final String shownAs;
    private final Across across;
    private final int[] timeAt;
    private final int[] keyAt;
    private final int[] valueAt;
    private final int namesAt;

    /** The first rows tell a grid with months down its side from a wide table. */
    public TableLayout(Header header, List<Row> firstRows, Arrangement wanted, String shownAs) {
        this.header = header;
        this.firstRows = firstRows;
        this.wanted = wanted;
        this.shownAs = shownAs;
        requireDistinctNames();
        this.across = Across.detect(header, firstRows, wanted);
        this.keyAt = wanted.keys().stream().mapToInt(this::keyPosition).toArray();
        this.namesAt = namesPosition();
        this.timeAt = timePositions();
        this.valueAt = valuePositions();
        requireSense();
    }

    /** Where each column is a key, the spec calls that key by a name that no column has. */
    private int keyPosition(String name) {
        return across == Across.KEYS && header.position(name) < 0 ? FROM_HEADING : position(name, "key");
    }

    /** With times across the top, the first column names the series, unless the spec says what the rows are. */
    private int namesPosition() {
        if (wanted.names().isPresent()) {
            return position(wanted.names().get(), "names");
        }
        boolean rowsAreSeries =
                across == Across.TIMES && keyAt.length == 0 && wanted.value().isEmpty();
        return rowsAreSeries && !isValueHeading(header.names().get(0))
                ? side(IntStream.range(0, header.names().size()))
                : NO_COLUMN;
    }

    /** The first of some columns, or the next if the first is a frame's index of numbers and the next holds no values. */
    private int side(IntStream positions) {
        int[] first = positions.limit(2).toArray();
        if (isTyped()
                && first.length == 2
                && header.numbersRows(first[0], firstRows)
                && !isValueHeading(header.names().get(first[1]))
                && (across != Across.MONTHS
                        || Names.plain(header.names().get(first[1])).startsWith("year"))) {
            return first[1];
        }
        return first.length == 0 ? 0 : first[0];
    }

    /** Unless the spec names it, the side of a grid is the first column that serves nothing else. */
    private int[] timePositions() {
        if (across == Across.TIMES) {
            return new int[0];
        }
        boolean named =
                !wanted.time().isEmpty() && header.position(wanted.time().get(0)) >= 0;
        if (isGrid() && !named) {
            return new int[] {side(besideKeysAndNames())};
        }
        return wanted.time().stream().mapToInt(name -> position(name, "time")).toArray();
    }

    /** All the columns that are left; in a long table whose rows name their series, `value` may pick one of them. */
    private int[] valuePositions() {
        IntStream left = besideKeysAndNames().filter(i -> !isAmong(i, timeAt));
        if (across == Across.SERIES && namesAt != NO_COLUMN && wanted.value().isPresent()) {
            return left.filter(i -> i == position(wanted.value().get(), "value"))
                    .toArray();
        }
        int[] all = left.filter(i -> isValueHeading(header.names().get(i))).toArray();
        boolean allCount = across == Across.KEYS || (across == Across.SERIES && namesAt != NO_COLUMN);
        // Where no column is picked by name, the labels of the rows would be taken for values.
        return allCount && all.length > 1
                ? Arrays.stream(all)
                        .filter(i -> !header.labelsRows(i, firstRows))
                        .toArray()
                : all;
    }

    private IntStream besideKeysAndNames() {
        return IntStream.range(0, header.names().size()).filter(i -> i != namesAt && !isAmong(i, keyAt));
    }

    private static boolean isAmong(int position, int[] positions) {
        return Arrays.stream(positions).anyMatch(one -> one == position);
    }

    private boolean isGrid() {
        return across == Across.MONTHS || across == Across.YEARS;
    }

    private void requireDistinctNames() {
        Set<String> seen = new HashSet<>();
        for (String name : header.names()) {
            if (!seen.add(name)) {
                throw Problem.inData("two columns are named `" + name + "`")
                        .hint("rename one of them")
                        .at(place(header.line()))
                        .failure();
            }
        }
    }

    private boolean isValueHeading(String name) {
        return switch (across) {
            case SERIES, KEYS -> true;
            // A name that begins like a time is taken for one, so that a slip in it is an error and not a lost column.
            case TIMES, YEARS -> new TimeText(name).isTime() || name.matches("\\d{4}\\W?\\w{0,3}");
            case MONTHS -> new TimeText(name).isPartOfYear() || name.matches("0?[1-9]|1[012]");
        };
    }

    int position(String name, String option) {
        int position = header.position(name);
        if (position < 0) {
            throw Problem.inSpec("`" + shownAs + "` has no column `" + name + "`")
                    .hint(Wording.suggest(
                            name,
                            header.names(),
                            (header.line() == 0 ? "it" : "its header, on line " + header.line() + ",") + " has"))
                    .about(option)
                    .failure();
        }
        return position;
    }

    private void requireSense() {
        int[] used = IntStream.concat(
                        IntStream.concat(Arrays.stream(timeAt), Arrays.stream(keyAt)), IntStream.of(namesAt))
                .filter(i -> i >= 0)
                .toArray();
        refuse(
                Arrays.stream(used).distinct().count() < used.length,
                "key",
                "one column cannot serve twice among `time`, `key` and `names`",
                "");
        refuse(
                across == Across.KEYS
                        && Arrays.stream(keyAt).filter(i -> i == FROM_HEADING).count() != 1,
                "layout",
                "with times down the rows, `layout: wide` makes a key of each column",
                "give that key a name that no column has, as in `key: \"series\"`");
        refuse(
                across == Across.SERIES && namesAt < 0 && wanted.value().isPresent(),
                "value",
                "`value` names the series of a wide table or a grid, and this table is long",
                "");
        refuse(
                across == Across.SERIES && namesAt >= 0 && valueAt.length != 1,
                "names",
                "with `names`, one column must hold the values",
                "name it with `value:`");
        refuse(
                across != Across.SERIES && valueAt.length == 0,
                "layout",
                "no column of `" + shownAs + "` is headed by a "
                        + (across == Across.MONTHS ? "month or quarter" : "time"),
                "");
    }

    private static void refuse(boolean wrong, String option, String message, String hint) {
        if (wrong) {
            throw Problem.inSpec(message).hint(hint).about(option).failure();
        }
    }

    public void report(Findings findings) {
        firstRows.stream()
                .filter(row -> row.line() >= header.top() && row.line() <= header.line())
                .filter(row -> IntStream.range(0, row.extent()).anyMatch(row::isUncalculated))
                .forEach(row -> findings.warn("a name on line " + row.line() + " is unknown: " + Row.RECALCULATE));
        if (timesAreDurations()) {
            findings.detected("the times are durations, and are read in seconds");
        }
        if (across != Across.SERIES) {
            findings.detected(across.description());
            List<String> unused = new ArrayList<>(header.names());
            IntStream.concat(
                            IntStream.concat(Arrays.stream(timeAt), Arrays.stream(keyAt)),
                            IntStream.concat(Arrays.stream(valueAt), IntStream.of(namesAt)))
                    .filter(i -> i >= 0)
                    .forEach(i -> unused.set(i, ""));
            unused.removeIf(String::isEmpty);
            if (!unused.isEmpty()) {
                findings.detected("columns left out: " + Wording.quoted(unused, "and"));
            }
        }
    }

    /** For a table whose rows are numbered, warns of a column that would date them. */
    public void reportUnusedTime(Findings findings) {
        new ColumnSurvey(
                        header,
                        firstRows.stream()
                                .filter(row -> row.line() > header.line() && Header.values(row) > 0)
                                .toList())
                .timeOption(wanted.named())
                .ifPresent(option -> findings.warn("the rows are numbered from 1, and their dates are ignored; add `"
                        + option + "` to `read`, or `calendar: number` if that is meant"));
    }

    /** A line of the file, or a row where it has no lines. */
    public Place place(int line) {
        Schema schema = header.schema();
        return schema == null ? Place.ofLine(shownAs, line) : schema.place(shownAs, line);
    }

    Header header() {
        return header;
    }

    /** The names of an entry's cells. */
    public List<String> columns() {
        return across == Across.SERIES
                ? Arrays.stream(valueAt).mapToObj(header.names()::get).toList()
                : List.of(wanted.value().orElse("value"));
    }

    public boolean isLong() {
        return across == Across.SERIES;
    }

    public boolean hasTimes() {
        return timeAt.length > 0 || across == Across.TIMES;
    }

    /** Whether a row can be understood without those above it. */
    public boolean rowsStandAlone() {
        return timeAt.length < 2
                && (timeAt.length + keyAt.length > 0 || header.names().size() > 1);
    }

    /** Whether the file has types for its columns. */
    public boolean isTyped() {
        return header.isDeclared();
    }

    /** Adds what the file notes of its time column, where the spec is silent. UTC says nothing of the local clock. */
    public TimeStyle completed(TimeStyle style) {
        if (timesAreDurations() && style.dates().isEmpty()) {
            return style.as(TimeStyle.Reading.NUMBERS);
        }
        Schema schema = header.schema();
        String noted = schema == null || timeAt.length != 1
                ? null
                : schema.zones().get(schema.names().get(timeAt[0]));
        if (noted == null || style.zone().isPresent()) {
            return style;
        }
        ZoneId zone = ZoneNames.find(noted)
                .orElseThrow(() -> Problem.inData(timePlace() + " is in the unknown time zone `" + noted + "`")
                        .hint("name one with the same clock, as in `zone: \"Europe/Berlin\"` or `zone: \"-03:00\"`")
                        .about("time")
                        .failure());
        return zone.normalized().equals(ZoneOffset.UTC) ? style : style.in(zone);
    }

    /** Where the times stand, as errors say it. */
    public String timePlace() {
        if (across == Across.TIMES) {
            return "the header";
        }
        List<String> names = Arrays.stream(timeAt).mapToObj(header.names()::get).toList();
        return (names.size() > 1 ? "columns " : "column ") + Wording.quoted(names, "and");
    }

    /** The column in which the first part of a time stands, or -1. */
    int timePosition() {
        return timeAt.length == 0 ? -1 : timeAt[0];
    }

    boolean hasTimeInParts() {
        return timeAt.length > 1;
    }

    boolean hasKeys() {
        return keyAt.length > 0 || namesAt >= 0;
    }

    /** Whether the rows so far have one key each and no times, as in a table of attributes, where a row need hold no number. */
    boolean listsKeys() {
        List<Row> body = firstRows.stream()
                .filter(row -> row.line() > header.line() && row.extent() > 0)
                .toList();
        return !hasTimes()
                && isLong()
                && namesAt < 0
                && keyAt.length > 0
                && body.stream()
                                .map(row -> Arrays.stream(keyAt)
                                        .mapToObj(row::label)
                                        .toList())
                                .distinct()
                                .count()
                        == body.size();
    }

    boolean hasWholeKey(Row row) {
        return Arrays.stream(keyAt).noneMatch(i -> row.label(i).isEmpty());
    }

    /** Whether a value column has a number; with {@code orAbsent}, also a word for a missing one or an uncalculated formula. */
    boolean hasValue(Row row, boolean orAbsent) {
        for (int i : valueAt) {
            NumberText cell = NumberText.of(row.cell(i));
            boolean absent = row.isUncalculated(i)
                    || (cell.form() == NumberText.Form.MISSING && !row.cell(i).isEmpty());
            if (cell.isNumber() || (orAbsent && absent)) {
                return true;
            }
        }
        return false;
    }

    /** The time of a row's first entry. {@code above} stands in for a year that is written only when it changes. */
    String time(Row row, String above) {
        if (isGrid()) {
            return time(row, valueAt[0]);
        } else if (timeAt.length < 2) {
            return timeAt.length == 0 ? "" : soleTime(row);
        }
        StringBuilder text = new StringBuilder(row.label(timeAt[0]).isEmpty() ? above : row.label(timeAt[0]));
        for (int i = 1; i < timeAt.length; i++) {
            String part = row.label(timeAt[i]).replaceFirst("^(\\d+)[.,]0$", "$1");
            String name = Names.plain(header.names().get(timeAt[i]));
            if (part.isEmpty()) {
                return text + " ?";
            } else if (!part.matches("\\d\\d?|[IV]+")) {
                text.append(' ').append(part);
            } else if (i == 3 || name.matches("h|hour.*|час.*")) {
                text.append(' ').append(part).append(":00");
            } else if (name.matches("q|qu.*|qtr|кв.*")) {
                text.append(' ').append(part).append(" q");
            } else {
                text.append(name.matches("w|week.*|нед.*") ? "-W" : "-").append(part);
            }
        }
        return text.toString();
    }

    private boolean timesAreDurations() {
        return isTyped() && timeAt.length == 1 && firstRows.stream().anyMatch(row -> row.isDuration(timeAt[0]));
    }

    /** Durations that a program stored as such count the seconds from a start. */
    private String soleTime(Row row) {
        return isTyped() && row.isDuration(timeAt[0])
                ? Numbers.exact(Math.round(NumberText.of(row.cell(timeAt[0])).value() * 3_600_000) / 1000.0)
                : row.label(timeAt[0]);
    }

    private String time(Row row, int column) {
        String heading = header.names().get(column);
        return switch (across) {
            case TIMES -> heading;
            case MONTHS -> row.label(timeAt[0]) + "-" + heading;
            default -> heading + "-" + row.label(timeAt[0]);
        };
    }

    /** A blank cell of a wide table or a grid gives no entry, so that a series ends where its values do. */
    void cut(Row row, String time, Consumer<DataRow> sink) {
        String name = namesAt < 0 ? "" : label(row, namesAt);
        if (across == Across.SERIES) {
            List<String> cells = new ArrayList<>(valueAt.length);
            for (int i : valueAt) {
                cells.add(row.cell(i));
            }
            sink.accept(new DataRow(row.line(), key(row, ""), name, time, cells, ""));
            return;
        }
        for (int i : valueAt) {
            String heading = header.names().get(i);
            if (!row.cell(i).isEmpty()) {
                sink.accept(new DataRow(
                        row.line(),
                        key(row, heading),
                        name,
                        across == Across.KEYS ? time : time(row, i),
                        List.of(row.cell(i)),
                        heading));
            }
        }
    }

    private List<String> key(Row row, String heading) {
        if (keyAt.length == 0) {
            return List.of();
        }
        String[] key = new String[keyAt.length];
        Arrays.setAll(key, i -> keyAt[i] == FROM_HEADING ? heading : label(row, keyAt[i]));
        return List.of(key);
    }

    private String label(Row row, int position) {
        String label = row.label(position);
        if (label.isEmpty() || row.isUncalculated(position)) {
            throw Problem.inData("the key column `" + header.names().get(position) + "` is empty")
                    .hint(label.isEmpty() ? "every row needs its key" : Row.RECALCULATE)
                    .at(place(row.line()))
                    .failure();
        }
        return Names.tidy(label);
    }
}
