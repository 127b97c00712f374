package org.auspex.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.auspex.runtime.data.file.HeldRows;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Period;

/** Columns in memory, which a spec reads as it would a file. In errors, the first row is line 2. */
public final class DataTable {
    private final Map<String, List<String>> columns;

    private DataTable(Map<String, List<String>> columns) {
        this.columns = columns;
    }

    /** A table with no columns yet. */
    public static DataTable empty() {
        return new DataTable(Map.of());
    }

    /**
     * One series, in the columns "time" and "value".
     *
     * @param start the first time, such as {@code 1990}, {@code 2020-Q1}, {@code 2020-01}, {@code 2020-W01} or
     *     {@code 2020-01-31}; the others follow in that unit
     */
    public static DataTable ofSeries(String start, double... values) {
        Period first = Period.parse(start)
                .orElseThrow(() -> new IllegalArgumentException(start + " is not a time; " + Times.FORMS));
        long step = CalendarDetector.defaultStep(first.unit());
        return empty().withTexts(
                        "time",
                        IntStream.range(0, values.length)
                                .mapToObj(i -> new Period(first.unit(), first.tick() + i * step).toString())
                                .toList())
                .withNumbers("value", values);
    }

    /** This table with one more column, of times or keys. */
    public DataTable withTexts(String name, List<String> cells) {
        if (columns.containsKey(name) || columns.values().stream().anyMatch(other -> other.size() != cells.size())) {
            throw new IllegalArgumentException("column " + name
                    + (columns.containsKey(name) ? " is there already" : " is not as long as the others"));
        }
        Map<String, List<String>> all = new LinkedHashMap<>(columns);
        all.put(name, List.copyOf(cells));
        return new DataTable(all);
    }

    /** This table with one more column of numbers; NaN is a missing value. */
    public DataTable withNumbers(String name, double... values) {
        return withTexts(
                name,
                Arrays.stream(values)
                        .mapToObj(value -> Double.isNaN(value) ? "NA" : Row.typed(value))
                        .toList());
    }

    DataFile asFile() {
        int length = columns.values().stream().mapToInt(List::size).max().orElse(0);
        List<Row> rows = new ArrayList<>(List.of(new Row(1, List.copyOf(columns.keySet()))));
        IntStream.range(0, length)
                .forEach(i -> rows.add(new Row(
                        i + 2,
                        columns.values().stream().map(column -> column.get(i)).toList())));
        return new DataFile("", List.of(new HeldRows("a table in memory", rows)));
    }
}
