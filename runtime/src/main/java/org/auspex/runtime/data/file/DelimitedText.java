package org.auspex.runtime.data.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** CSV and its kin, split by FastCSV. */
record DelimitedText(TextFile file, List<String> lines, char delimiter) implements RowSource {
    /** The separator of a file with one column: one that no text holds. */
    static final char NONE = '\u001f';

    private static final int MOST_COLUMNS = 1_000_000;

    @Override
    public String description() {
        return file.encoding().name() + " text, "
                + switch (delimiter) {
                    case ',' -> "separated by commas";
                    case ';' -> "separated by semicolons";
                    case '\t' -> "separated by tabs";
                    case NONE -> "in one column";
                    default -> "separated by `" + delimiter + "`";
                };
    }

    @Override
    public RowSource within(TextFile part) {
        return new DelimitedText(part, lines, delimiter);
    }

    @Override
    public Optional<Character> separator() {
        return Optional.of(delimiter).filter(c -> c != NONE);
    }

    /** A quote that a title leaves open must not swallow the table, so here a cell may only run over a few lines. */
    @Override
    public List<Row> head() {
        List<Row> rows = new ArrayList<>();
        int next = 0;
        while (next < lines.size()) {
            int count = linesOfRow(next);
            try {
                for (CsvRecord row : parser(new StringReader(String.join("\n", lines.subList(next, next + count))))) {
                    rows.add(new Row(next + (int) row.getStartingLineNumber(), row.getFields()));
                }
            } catch (CsvParseException strayQuote) {
                rows.add(new Row(next + 1, List.of(lines.get(next))));
            }
            next += count;
        }
        return rows;
    }

    private int linesOfRow(int first) {
        long quotes = 0;
        for (int count = 1; count <= 8 && first + count <= lines.size(); count++) {
            quotes += lines.get(first + count - 1).chars().filter(c -> c == '"').count();
            if (quotes % 2 == 0) {
                return count;
            }
        }
        return 1;
    }

    /** FastCSV is slower when it allows space before a quote, so it does so only for a file that has some. */
    private CsvReader<CsvRecord> parser(Reader text) {
        boolean padded = lines.stream().anyMatch(line -> line.contains(delimiter + " ") && line.contains(" \""));
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(!padded)
                .trimWhitespacesAroundQuotes(padded)
                .maxBufferSize(ByteSurvey.LONGEST_LINE)
                .build(CsvRecordHandler.of(limits -> limits.maxFields(MOST_COLUMNS)), text);
    }

    @Override
    public void read(int headerLine, Predicate<Row> sink) {
        int above = Math.max(
                file.linesBefore(),
                headerLine == 0 || headerLine > lines.size()
                        ? headerLine
                        : headerLine + linesOfRow(headerLine - 1) - 1);
        int line = above;
        try (CsvReader<CsvRecord> csv = parser(file.below(above))) {
            for (CsvRecord parsed : csv) {
                line = above + (int) parsed.getStartingLineNumber();
                Row row = file.row(line, parsed.getFields());
                requireClosedQuotes(row);
                if (!sink.test(row)) {
                    return;
                }
            }
        } catch (IOException e) {
            throw file.unreadable(e);
        } catch (UncheckedIOException | CsvParseException e) {
            if (e.getCause() instanceof IOException cause) {
                throw file.unreadable(cause);
            }
            throw strayQuote(line + 1, "this row cannot be split into cells");
        }
    }

    /** FastCSV reads an unclosed quote on to the next one, or to the end, without a word: rows would vanish. */
    private void requireClosedQuotes(Row row) {
        for (int i = 0; i < row.cells().size(); i++) {
            String cell = row.cells().get(i);
            int needed = row.cells().size() - 1;
            if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
                    && cell.lines()
                            .skip(1)
                            .anyMatch(line -> line.chars().anyMatch(Character::isDigit)
                                    && line.chars().filter(c -> c == delimiter).count()
                                            >= Math.min(needed, Math.max(1, needed - 1)))) {
                throw strayQuote(row.line(), "a quote opens here and takes in the rows below");
            }
        }
    }

    private Failure strayQuote(int line, String message) {
        return Problem.inData(message)
                .hint("close the quote, or remove it; a quote inside a quoted cell is written twice")
                .at(Place.ofLine(file.shownAs(), line))
                .failure();
    }
}
