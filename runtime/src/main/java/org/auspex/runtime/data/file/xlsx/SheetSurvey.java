package org.auspex.runtime.data.file.xlsx;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.CellRange;

/**
 * What only the whole of a sheet tells, and must be known before its first row.
 *
 * @param merged from the top down
 * @param zerosArePlaceholders whether its formulas were left uncalculated, with 0 stored for every one
 * @param doubt why the stored values of formulas may be wrong
 */
record SheetSurvey(List<CellRange> merged, boolean zerosArePlaceholders, Optional<String> doubt) {
    private static final int OVERLAP = 16;

    static SheetSurvey of(Workbook book, String part) throws IOException {
        if (!mayHaveNews(book, part)) {
            return new SheetSurvey(List.of(), false, Optional.empty());
        }
        try (SheetCells cells = new SheetCells(book.archive, part)) {
            Optional<String> firstZero = Optional.empty();
            Optional<String> firstOther = Optional.empty();
            while (cells.nextRow()) {
                while (cells.nextCell()) {
                    boolean stored = cells.hasFormula() && !cells.lacksValue();
                    if (stored && cells.holdsZero() && firstZero.isEmpty()) {
                        firstZero = Optional.of(CellRange.name(cells.line(), cells.column()));
                    } else if (stored && !cells.holdsZero() && firstOther.isEmpty()) {
                        firstOther = Optional.of(CellRange.name(cells.line(), cells.column()));
                    }
                }
            }
            boolean awaited = book.awaitsCalculation() || cells.awaitsCalculation();
            Optional<String> doubt = Optional.empty();
            if (firstOther.isPresent() && book.isCalculatedByHand()) {
                doubt = Optional.of(
                        "the workbook was saved without calculating, so the stored values of formulas, as in "
                                + firstOther.get() + ", may be out of date");
            } else if (firstOther.isPresent() && awaited) {
                doubt = firstZero.map(cell -> "the workbook's formulas wait to be calculated, so a stored 0, as in "
                        + cell + ", may be a placeholder");
            }
            return new SheetSurvey(
                    cells.merged().stream()
                            .sorted(Comparator.comparingInt(CellRange::top))
                            .toList(),
                    awaited && firstOther.isEmpty(),
                    doubt);
        }
    }

    /** Most sheets need no survey, which their bytes show faster than a parser. Reading them all also proves them whole. */
    private static boolean mayHaveNews(Workbook book, String part) throws IOException {
        // The end of a formula's closing tag; and a zero byte, for a part in UTF-16.
        List<String> signs = Stream.of("mergeCell", "sheetCalcPr", book.awaitsCalculation() ? "f>" : "\0", "\0")
                .distinct()
                .toList();
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = book.archive.open(part)) {
            for (int count = in.readNBytes(buffer, 0, buffer.length);
                    count > OVERLAP;
                    count = OVERLAP + in.readNBytes(buffer, OVERLAP, buffer.length - OVERLAP)) {
                if (signs.stream().anyMatch(new String(buffer, 0, count, ISO_8859_1)::contains)) {
                    return true;
                }
                System.arraycopy(buffer, count - OVERLAP, buffer, 0, OVERLAP);
            }
        }
        return false;
    }
}
