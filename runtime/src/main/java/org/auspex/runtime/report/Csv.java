package org.auspex.runtime.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.file.Apostrophe;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.report.folder.OutputFolder;

/** A table as CSV text. */
public record Csv(String header, String rows) {
    public static Csv of(Table table) {
        return new Csv(
                text(List.of(table.columns().stream().<Scalar>map(Scalar::of).toList())), text(table.rows()));
    }

    /** Adds the rows to a result's file, after the header if they are its first. */
    public void appendTo(OutputFolder folder, String name) {
        folder.append(name + ".csv", folder.has(name + ".csv") ? rows : header + rows);
    }

    private static String text(List<List<Scalar>> rows) {
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder()
                .bufferSize(0)
                .lineDelimiter(LineDelimiter.LF)
                .build(text)) {
            for (List<Scalar> row : rows) {
                List<String> cells = new ArrayList<>(row.size());
                row.forEach(
                        cell -> cells.add(cell instanceof TextValue ? Apostrophe.added(cell.exact()) : cell.exact()));
                csv.writeRecord(cells);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
