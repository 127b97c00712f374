package org.auspex.runtime.data.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;

/** Reads a comma-separated UTF-8 file, row by row, into a {@link RowCollector}. */
public final class CsvFile {
    private CsvFile() {}

    public static Dataset read(ReadOptions options) {
        MessageDigest digest = Hashes.start();
        try (Reader text = open(options.file(), digest);
                CsvReader<CsvRecord> csv = CsvReader.builder()
                        .allowExtraFields(true)
                        .allowMissingFields(true)
                        .ofCsvRecord(text)) {
            RowCollector rows = new RowCollector(options);
            for (CsvRecord row : csv) {
                rows.add(row.getFields(), (int) row.getStartingLineNumber());
            }
            return rows.finish(Hashes.finish(digest));
        } catch (IOException e) {
            throw unreadable(options, e);
        } catch (UncheckedIOException | CsvParseException e) {
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof IOException io) {
                    throw unreadable(options, io);
                }
            }
            throw Problem.inData("`" + options.shownAs() + "` is not valid CSV: " + e.getMessage())
                    .hint("look for a stray or unclosed quote there")
                    .about("path")
                    .failure();
        }
    }

    private static Reader open(Path file, MessageDigest digest) throws IOException {
        BufferedReader text = new BufferedReader(new InputStreamReader(
                new DigestInputStream(Files.newInputStream(file), digest), StandardCharsets.UTF_8.newDecoder()));
        try {
            text.mark(1);
            if (text.read() != '\uFEFF') {
                text.reset();
            }
            return text;
        } catch (IOException e) {
            text.close();
            throw e;
        }
    }

    private static Failure unreadable(ReadOptions options, IOException cause) {
        return FileProblems.reading(options.file(), options.shownAs(), cause, Problem::inData)
                .about("path")
                .failure();
    }
}
