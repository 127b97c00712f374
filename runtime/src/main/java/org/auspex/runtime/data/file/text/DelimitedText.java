package org.auspex.runtime.data.file.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.auspex.runtime.data.file.ByteSurvey;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** CSV and its kin, split by FastCSV. */
record DelimitedText(TextFile file, List<String> lines, char delimiter) implements TextRows {
    /** The separator of a file with one column: one that no text holds. */
    static final char NONE = '\u001f';

    private static final int MOST_COLUMNS = 1_000_000;
    private static final int MOST_HEAD_LINES = 8;
    private static final Pattern FIGURE = Pattern.compile("[^\\p{L}\\d]*\\d\\P{L}*(\\p{L}\\d\\P{L}*)?\\p{L}?");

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
    public List<String> doubts() {
        return file.doubts();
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
        boolean padded = isPadded();
        int next = 0;
        while (next < lines.size()) {
            String line = lines.get(next);
            // Nearly all lines have no quote, and need no parser of their own.
            if (!line.isEmpty() && line.indexOf('"') < 0) {
                rows.add(new Row(++next, cellsBetweenSeparators(line)));
                continue;
            }
            int count = linesOfRow(next);
            try {
                for (CsvRecord row :
                        parser(new StringReader(String.join("\n", lines.subList(next, next + count))), true, padded)) {
                    rows.add(new Row(next + (int) row.getStartingLineNumber(), row.getFields()));
                }
            } catch (CsvParseException strayQuote) {
                rows.add(new Row(next + 1, List.of(line)));
            }
            next += count;
        }
        return rows;
    }

    private int linesOfRow(int first) {
        boolean open = endsInQuotes(lines.get(first), false);
        for (int last = first + 1; open && last < Math.min(lines.size(), first + MOST_HEAD_LINES); last++) {
            String line = lines.get(last);
            if (figures(line) > 1 && separators(line) >= separators(lines.get(first))) {
                break;
            } else if (!endsInQuotes(line, true)) {
                return last - first + 1;
            }
        }
        return 1;
    }

    /** A quote opens only at the start of a cell; elsewhere it is an inch mark or the like. */
    private boolean endsInQuotes(String line, boolean beginsInQuotes) {
        boolean open = beginsInQuotes;
        boolean mayOpen = !open;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c == '"' && (open || mayOpen)) {
                open = !open;
                mayOpen = !open;
            } else if (!open) {
                mayOpen = c == delimiter || (mayOpen && c == ' ');
            }
        }
        return open;
    }

    private List<String> cellsBetweenSeparators(String line) {
        List<String> cells = new ArrayList<>();
        int start = 0;
        for (int end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
            cells.add(line.substring(start, end));
            start = end + 1;
        }
        cells.add(line.substring(start));
        return cells;
    }

    private long separators(String line) {
        return line.chars().filter(c -> c == delimiter).count();
    }

    /** How many cells would be numbers or dates if quotes meant nothing. */
    private long figures(String line) {
        return cellsBetweenSeparators(line).stream()
                .filter(FIGURE.asMatchPredicate())
                .count();
    }

    /** FastCSV is slower when it allows space before a quote, so it does so only for a file that has some. */
    private boolean isPadded() {
        return lines.stream().anyMatch(line -> line.contains(" \"") && line.contains(delimiter + " "));
    }

    @SuppressWarnings("removal") // Nothing else lets it read a cell such as `"best" year`.
    private CsvReader<CsvRecord> parser(Reader text, boolean quoteMayStayOpen, boolean padded) {
        return CsvReader.builder()
                .fieldSeparator(delimiter)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowExtraCharsAfterClosingQuote(!padded)
                .allowUnclosedQuote(quoteMayStayOpen)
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
        int width = head().stream()
                .filter(one -> one.line() == headerLine)
                .mapToInt(one -> one.cells().size())
                .sum();
        Row row = new Row(above, List.of());
        try (CsvReader<CsvRecord> csv = parser(file.below(above), false, isPadded())) {
            for (CsvRecord parsed : csv) {
                row = file.row(above + (int) parsed.getStartingLineNumber(), parsed.getFields());
                requireClosedQuotes(row, width);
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
            int last = row.line()
                    + (int) (String.join(" ", row.cells()) + " ").lines().count()
                    - 1;
            // A row that is not wanted need not be sound, and the sink tells so from its line.
            if (sink.test(new Row(last + 1, List.of()))) {
                boolean unused = sink.test(noteWithOpenQuote(last + 1));
            }
        }
    }

    /** The row that could not be split. It passes only as whole lines of words at the end of the file. */
    private Row noteWithOpenQuote(int line) {
        try (CsvReader<CsvRecord> csv = parser(file.below(line - 1), true, isPadded())) {
            Row row = file.row(line, csv.iterator().next().getFields());
            requireClosedQuotes(row, 0);
            String text = String.join(String.valueOf(delimiter), row.cells());
            if (!(text.endsWith("\n") || text.endsWith("\r")) || text.lines().anyMatch(one -> figures(one) > 0)) {
                throw Problem.inData("the file ends inside a quoted cell")
                        .hint("it may be cut short; if it is whole, close the quote")
                        .at(Place.ofLine(file.shownAs(), line))
                        .failure();
            }
            return row;
        } catch (IOException e) {
            throw file.unreadable(e);
        } catch (UncheckedIOException | CsvParseException e) {
            throw strayQuote(line, "this row cannot be split into cells");
        }
    }

    /** A stray quote is closed by the next one, however far below: the rows between them would vanish. If what is left has the header's width, the cell has taken in at least a whole row's separators. */
    private void requireClosedQuotes(Row row, int width) {
        for (int i = 0; i < row.cells().size(); i++) {
            String cell = row.cells().get(i);
            int needed = row.cells().size() - 1;
            if ((cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
                    && (row.cells().size() != width || separators(cell) >= needed)
                    && cell.lines()
                            .skip(1)
                            .anyMatch(line -> line.chars().anyMatch(Character::isDigit)
                                    && separators(line) >= Math.min(needed, Math.max(1, needed - 1)))) {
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
