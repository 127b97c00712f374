package org.auspex.runtime.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;

/** Renders rows as CSV text. */
final class Csv {
    private static final Pattern PLAIN_NUMBER = Pattern.compile("[+-]?[0-9.]+");

    private Csv() {}

    static String header(List<String> keyColumns, List<String> columns) {
        return rows(keyColumns, List.of(columns.stream().<Scalar>map(Scalar::of).toList()));
    }

    /** Each row after the same leading cells. */
    static String rows(List<String> leading, List<List<Scalar>> rows) {
        StringWriter text = new StringWriter();
        List<String> start = leading.stream().map(Csv::inert).toList();
        try (CsvWriter csv = CsvWriter.builder()
                .bufferSize(0)
                .lineDelimiter(LineDelimiter.LF)
                .build(text)) {
            for (List<Scalar> row : rows) {
                List<String> cells = new ArrayList<>(start);
                row.forEach(cell -> cells.add(cell instanceof TextValue ? inert(cell.exact()) : cell.exact()));
                csv.writeRecord(cells);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** A spreadsheet would run text that starts like a formula; an apostrophe in front keeps it text. */
    private static String inert(String text) {
        boolean formula = !text.isEmpty()
                && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
                && !PLAIN_NUMBER.matcher(text).matches();
        return formula ? "'" + text : text;
    }
}
