package org.auspex.runtime.data.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.SpreadsheetDates;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook, read by fastexcel. Formulas give their stored values; none is computed. */
record Worksheet(Path file, String shownAs, String name, List<String> all) implements RowSource {
    private static final long MOST_UNPACKED = 1_000_000_000;

    /** Literal text, colours and locales in a number format, whose letters say nothing of dates. */
    private static final Pattern DECORATION = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].|(?i:general|standard)");

    private static final Pattern DATE_LETTER = Pattern.compile("[ymdhYMDH]");

    private enum Shown {
        NUMBER,
        DATE,
        PERCENT
    }

    /** The sheet asked for, or else all that are visible. */
    static List<RowSource> of(Path file, String shownAs, Optional<String> wanted) throws IOException {
        requireModestSize(file, shownAs);
        List<Sheet> sheets = opened(file, shownAs, book -> book.getSheets().toList());
        List<String> names = sheets.stream().map(Sheet::getName).toList();
        List<String> chosen = wanted.isEmpty()
                ? sheets.stream()
                        .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                        .map(Sheet::getName)
                        .toList()
                : List.of(Names.find(wanted.get(), names)
                        .orElseThrow(() -> Problem.inSpec("`" + shownAs + "` has no sheet `" + wanted.get() + "`")
                                .hint(Wording.suggest(wanted.get(), names, "it has"))
                                .about("sheet")
                                .failure()));
        if (chosen.isEmpty()) {
            throw damaged(shownAs);
        }
        return chosen.stream()
                .<RowSource>map(name -> new Worksheet(file, shownAs, name, names))
                .toList();
    }

    /** The sizes that an archive declares may lie, so it is unpacked into nothing and counted. */
    private static void requireModestSize(Path file, String shownAs) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            long unpacked = 0;
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (InputStream part = zip.getInputStream(entry)) {
                    unpacked +=
                            entry.getSize() > MOST_UNPACKED ? entry.getSize() : part.skip(MOST_UNPACKED + 1 - unpacked);
                }
                if (unpacked > MOST_UNPACKED) {
                    throw Problem.inData("`" + shownAs + "` unpacks to more than 1 GB")
                            .hint("save the sheet as CSV")
                            .about("path")
                            .failure();
                }
            }
        } catch (ZipException | EOFException | IllegalArgumentException e) {
            throw damaged(shownAs);
        }
    }

    private interface Use<T> {
        T of(ReadableWorkbook book) throws IOException;
    }

    /** fastexcel meets damage with unchecked exceptions of many kinds. */
    private static <T> T opened(Path file, String shownAs, Use<T> use) {
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), new ReadingOptions(hasStyles(file), true))) {
            return use.of(book);
        } catch (Failure failure) {
            throw failure;
        } catch (IOException | RuntimeException e) {
            throw damaged(shownAs);
        }
    }

    /** Styles are optional, but fastexcel fails if it is asked for formats where there are none. */
    private static boolean hasStyles(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            return zip.stream()
                    .anyMatch(entry -> entry.getName().toLowerCase(Locale.ROOT).contains("style"));
        }
    }

    private static Failure damaged(String shownAs) {
        return Problem.inData("`" + shownAs + "` is a zip archive, but not a sound xlsx workbook")
                .hint("unpack it, or save it again as xlsx or CSV")
                .about("path")
                .failure();
    }

    @Override
    public String description() {
        return "sheet `" + name + "`" + (all.size() > 1 ? " of " + Wording.quoted(all, "and") : "");
    }

    @Override
    public boolean mayShift() {
        return false;
    }

    @Override
    public List<Row> head() {
        List<Row> rows = new ArrayList<>();
        read(0, row -> rows.add(row) && rows.size() < HEAD_ROWS);
        return rows;
    }

    @Override
    public void read(int headerLine, Predicate<Row> sink) {
        Map<String, Shown> formats = new HashMap<>();
        opened(file, shownAs, book -> {
            try (Stream<org.dhatim.fastexcel.reader.Row> rows =
                    book.findSheet(name).orElseThrow().openStream()) {
                return rows.filter(row -> row.getRowNum() > headerLine)
                        .allMatch(row -> sink.test(new Row(
                                row.getRowNum(),
                                row.stream()
                                        .map(cell -> text(cell, book.isDate1904(), formats))
                                        .toList())));
            }
        });
    }

    private static String text(@Nullable Cell cell, boolean from1904, Map<String, Shown> formats) {
        if (cell == null) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return switch (formats.computeIfAbsent(
                    cell.getDataFormatId() + " " + cell.getDataFormatString(), unused -> shown(cell))) {
                case DATE -> date(number.doubleValue(), from1904);
                case PERCENT -> Row.typed(number.scaleByPowerOfTen(2).doubleValue()) + "%";
                case NUMBER -> Row.typed(number.doubleValue());
            };
        }
        String stored =
                cell.getType() == CellType.ERROR ? Objects.toString(cell.getRawValue(), "#ERROR") : cell.getText();
        return cell.getValue() == null && stored.isEmpty() && cell.getFormula() != null
                ? "=" + cell.getFormula()
                : stored;
    }

    /** The built-in formats 14 to 22, 27 to 36, 45 to 47 and 50 to 58 are dates and times; 9 and 10 are percentages. */
    private static Shown shown(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = DECORATION
                .matcher(Objects.toString(cell.getDataFormatString(), ""))
                .replaceAll("");
        boolean date =
                (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
        return date || DATE_LETTER.matcher(format).find()
                ? Shown.DATE
                : id == 9 || id == 10 || format.contains("%") ? Shown.PERCENT : Shown.NUMBER;
    }

    private static String date(double serial, boolean from1904) {
        if (serial >= 0 && serial < 1) {
            return LocalTime.MIDNIGHT.plusSeconds(Math.round(serial * 86_400)).toString();
        }
        return SpreadsheetDates.of(from1904 ? serial + SpreadsheetDates.SERIAL_OF_1904 : serial)
                .map(time -> time.toString().replaceFirst("T00:00$", ""))
                .orElseGet(() -> Row.typed(serial));
    }
}
