package org.auspex.runtime.data.file.xlsx;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.auspex.runtime.data.file.CellRange;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook. Formulas give their stored values; none is computed. */
final class Worksheet implements RowSource {
    private final Workbook book;
    private final String part;
    private final String description;
    private @Nullable SheetSurvey survey;

    Worksheet(Workbook book, String part, String description) {
        this.book = book;
        this.part = part;
        this.description = description;
    }

    private synchronized SheetSurvey survey() {
        try {
            if (survey == null) {
                survey = SheetSurvey.of(book, part);
            }
            return survey;
        } catch (IOException e) {
            throw Workbook.unreadable(book.shownAs, e);
        }
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public List<String> doubts() {
        return survey().doubt().map(doubt -> doubt + "; recalculate it in a spreadsheet, and save it").stream()
                .toList();
    }

    @Override
    public boolean mayShift() {
        return false;
    }

    @Override
    public void read(int headerLine, Predicate<Row> sink) {
        boolean placeholders = survey().zerosArePlaceholders();
        Deque<CellRange> ahead = new ArrayDeque<>(survey().merged());
        List<Row.Merge> open = new ArrayList<>();
        try (SheetCells cells = new SheetCells(book.archive, part)) {
            while (cells.nextRow()) {
                List<String> texts = texts(cells, placeholders);
                int line = cells.line();
                while (!ahead.isEmpty() && ahead.getFirst().top() <= line) {
                    CellRange range = ahead.removeFirst();
                    boolean filled = range.top() == line && range.left() < texts.size();
                    open.add(new Row.Merge(range, filled ? texts.get(range.left()) : ""));
                }
                open.removeIf(merge -> merge.range().bottom() < line);
                if (line > headerLine && !sink.test(new Row(line, texts, List.copyOf(open)))) {
                    return;
                }
            }
        } catch (IOException e) {
            throw Workbook.unreadable(book.shownAs, e);
        }
    }

    private List<String> texts(SheetCells cells, boolean placeholders) throws IOException {
        List<String> texts = new ArrayList<>();
        while (cells.nextCell()) {
            while (texts.size() <= cells.column()) {
                texts.add("");
            }
            boolean uncalculated = cells.hasFormula() && (cells.lacksValue() || (placeholders && cells.holdsZero()));
            texts.set(cells.column(), uncalculated ? Row.UNCALCULATED + cells.formula() : cells.text(book));
        }
        return texts;
    }
}
