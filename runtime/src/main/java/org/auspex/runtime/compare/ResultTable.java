package org.auspex.runtime.compare;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Scalar;

/** A result's CSV file, read one subject at a time, since that of a large panel would not fit in memory. */
final class ResultTable implements Closeable {
    private static final List<String> FORECAST_COLUMNS = List.of("variable", "time", "mean", "median", "sd", "control");

    /** The columns that name a row. Those before them name its subject, and those after hold its figures. */
    private static final Set<String> LABELS =
            Set.of("time", "lead", "field", "test", "frequency", "from", "season", "lag", "series", "factor");

    /**
     * The consecutive rows of one key, variable or model.
     *
     * @param rows the figures of each, by its label and their column
     */
    record Subject(String name, Map<String, Map<String, Scalar>> rows) {}

    private final CsvReader<CsvRecord> csv;
    private final Iterator<CsvRecord> records;
    private final List<String> header;
    private final int label;
    private List<String> ahead;

    ResultTable(Path file) throws IOException {
        this.csv = CsvReader.builder().ofCsvRecord(file);
        this.records = csv.iterator();
        this.header = read();
        this.ahead = read();
        this.label = IntStream.range(0, header.size())
                .filter(i -> LABELS.contains(header.get(i)))
                .max()
                .orElse(0);
    }

    private List<String> read() {
        return records.hasNext() ? records.next().getFields() : List.of();
    }

    boolean isForecast() {
        return Collections.indexOfSubList(header, FORECAST_COLUMNS) >= 0;
    }

    /** The name of the column that labels the rows. */
    String label() {
        return header.isEmpty() ? "" : header.get(label);
    }

    /** The columns that hold figures. */
    List<String> columns() {
        return header.stream()
                .skip(label + 1L)
                .filter(name -> !name.equals(Timeline.LOCAL_TIME))
                .toList();
    }

    Optional<Subject> next() {
        if (ahead.isEmpty()) {
            return Optional.empty();
        }
        List<String> subject = ahead.subList(0, label);
        Map<String, Map<String, Scalar>> rows = new LinkedHashMap<>();
        for (; !ahead.isEmpty() && ahead.subList(0, label).equals(subject); ahead = read()) {
            Map<String, Scalar> cells = new LinkedHashMap<>();
            for (int i = label + 1; i < header.size(); i++) {
                cells.put(header.get(i), cell(ahead.get(i)));
            }
            cells.remove(Timeline.LOCAL_TIME);
            String name = ahead.get(label);
            for (int copy = 2; rows.containsKey(name); copy++) {
                name = ahead.get(label) + " (" + copy + ")";
            }
            rows.put(name, cells);
        }
        return Optional.of(new Subject(String.join(" / ", subject), rows));
    }

    /** How a figure is called, such as {@code north / sales at 2020-03: median}. */
    String path(String subject, String row, String column) {
        if (label().equals("field")) {
            return subject + ": " + row;
        }
        return (subject + " at " + (label().equals("time") ? "" : label() + " ") + row + ": " + column).stripLeading();
    }

    private static Scalar cell(String text) {
        try {
            return Scalar.of(text.isEmpty() ? Double.NaN : Double.parseDouble(text));
        } catch (NumberFormatException e) {
            return Scalar.of(text);
        }
    }

    @Override
    public void close() throws IOException {
        csv.close();
    }
}
