package org.auspex.runtime.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.file.Apostrophe;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;

/** Writes CSV tables as the sheets of an xlsx file (ECMA-376). Text goes in as inline strings, which are never formulas. */
final class Workbook implements AutoCloseable {
    private static final int MOST_ROWS = 1 << 20;
    private static final int LONGEST_NAME = 31;
    private static final int LONGEST_TEXT = 32_767;

    /** Days count from this one; but spreadsheets disagree on those before March 1900, which therefore stay text. */
    private static final LocalDateTime EPOCH = LocalDate.of(1899, 12, 30).atStartOfDay();

    private static final int FIRST_DAY = 61;

    /** Fixed, so that two runs give the same bytes. */
    private static final LocalDateTime STAMP = LocalDate.of(2000, 1, 1).atStartOfDay();

    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d{1,3})?");
    private static final Pattern ESCAPED =
            Pattern.compile("[<>&\"\\x00-\\x08\\x0b-\\x1f\\ufffe\\uffff]|_(?=x\\p{XDigit}{4}_)");
    private static final String SCHEMAS = "http://schemas.openxmlformats.org/";
    private static final String MAIN = " xmlns=\"" + SCHEMAS + "spreadsheetml/2006/main\"";
    private static final String RELATIONS = SCHEMAS + "officeDocument/2006/relationships";

    /** The styles from 1 on; 0 is the general one. */
    private static final List<String> DATE_FORMATS = List.of("yyyy-mm", "yyyy-mm-dd", "yyyy-mm-dd hh:mm:ss");

    private final ZipOutputStream zip;
    private final Writer xml;
    private final List<String> textColumns;
    private final List<String> sheets = new ArrayList<>();

    /** The cells of {@code textColumns} stay text, however they look. */
    Workbook(OutputStream out, List<String> textColumns) {
        this.zip = new ZipOutputStream(out);
        this.xml = new BufferedWriter(new OutputStreamWriter(zip, UTF_8));
        this.textColumns = textColumns;
    }

    /** A table that is too long for one sheet goes on in the next. */
    void add(String name, Reader csv) throws IOException {
        try (CsvReader<CsvRecord> reader =
                CsvReader.builder().skipEmptyLines(false).ofCsvRecord(csv)) {
            Iterator<CsvRecord> rows = reader.iterator();
            List<String> header = rows.next().getFields();
            do {
                openSheet(name, header);
                for (int row = 1; row < MOST_ROWS && rows.hasNext(); row++) {
                    List<String> cells = rows.next().getFields();
                    xml.write("<row>" + each(cells.size(), k -> cell(header.get(k - 1), cells.get(k - 1))) + "</row>");
                }
                xml.write("</sheetData></worksheet>");
            } while (rows.hasNext());
        }
    }

    private void openSheet(String name, List<String> header) throws IOException {
        String title = shortened(name, "");
        for (int copy = 2;
                sheets.stream().anyMatch(title::equalsIgnoreCase) || title.equalsIgnoreCase("history");
                copy++) {
            title = shortened(name, " (" + copy + ")");
        }
        sheets.add(title);
        part(
                "xl/worksheets/sheet" + sheets.size() + ".xml",
                "<worksheet" + MAIN
                        + "><sheetViews><sheetView workbookViewId=\"0\"><pane ySplit=\"1\" topLeftCell=\"A2\" state=\"frozen\"/></sheetView></sheetViews>"
                        + "<cols><col min=\"1\" max=\"" + header.size()
                        + "\" width=\"19\" customWidth=\"1\"/></cols><sheetData><row>"
                        + each(header.size(), k -> text(header.get(k - 1))) + "</row>");
    }

    private static String shortened(String name, String ending) {
        return name.substring(0, Math.min(name.length(), LONGEST_NAME - ending.length())) + ending;
    }

    private String cell(String column, String content) {
        if (content.isEmpty()) {
            return "<c/>";
        } else if (textColumns.contains(column)) {
            return text(content);
        } else if (NUMBER.matcher(content).matches()) {
            return "<c><v>" + content + "</v></c>";
        }
        return Period.parse(content).flatMap(Workbook::date).orElseGet(() -> text(content));
    }

    /** A month stands for its first day. Weeks and quarters have no format in a spreadsheet, and keep their names. */
    private static Optional<String> date(Period time) {
        int style = switch (time.unit()) {
            case MONTH -> 1;
            case DAY -> 2;
            case HOUR, MINUTE, SECOND -> 3;
            default -> 0;
        };
        if (style == 0) {
            return Optional.empty();
        }
        double days = (time.firstTick(Unit.SECOND).orElseThrow() - EPOCH.toEpochSecond(ZoneOffset.UTC)) / 86_400.0;
        return days >= FIRST_DAY
                ? Optional.of("<c s=\"" + style + "\"><v>" + Numbers.exact(days) + "</v></c>")
                : Optional.empty();
    }

    private static String text(String inert) {
        String text = Apostrophe.removed(inert);
        return "<c t=\"inlineStr\"><is><t xml:space=\"preserve\">"
                + escaped(text.substring(0, Math.min(text.length(), LONGEST_TEXT))) + "</t></is></c>";
    }

    private static String escaped(String text) {
        return ESCAPED.matcher(text).replaceAll(found -> {
            int code = found.group().charAt(0);
            return "<>&\"".indexOf(code) >= 0 ? "&#" + code + ";" : String.format(Locale.ROOT, "_x%04X_", code);
        });
    }

    /** Of the numbers from 1. */
    private static String each(int count, IntFunction<String> piece) {
        return IntStream.rangeClosed(1, count).mapToObj(piece).collect(Collectors.joining());
    }

    private void part(String path, String content) throws IOException {
        xml.flush();
        ZipEntry entry = new ZipEntry(path);
        entry.setTimeLocal(STAMP);
        zip.putNextEntry(entry);
        xml.write("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n" + content);
    }

    private static String relation(String id, String type, String target) {
        return "<Relationship Id=\"" + id + "\" Type=\"" + RELATIONS + "/" + type + "\" Target=\"" + target + "\"/>";
    }

    private static String relations(String all) {
        return "<Relationships xmlns=\"" + SCHEMAS + "package/2006/relationships\">" + all + "</Relationships>";
    }

    private static String contentType(String path, String type) {
        return "<Override PartName=\"/xl/" + path
                + ".xml\" ContentType=\"application/vnd.openxmlformats-officedocument.spreadsheetml." + type
                + "+xml\"/>";
    }

    private static String styles() {
        int count = DATE_FORMATS.size();
        // A workbook's own formats are numbered from 164.
        return "<styleSheet" + MAIN + "><numFmts>"
                + each(
                        count,
                        k -> "<numFmt numFmtId=\"" + (163 + k) + "\" formatCode=\"" + DATE_FORMATS.get(k - 1) + "\"/>")
                + "</numFmts><fonts><font><sz val=\"11\"/><name val=\"Calibri\"/></font></fonts><fills><fill><patternFill patternType=\"none\"/></fill><fill><patternFill patternType=\"gray125\"/></fill></fills>"
                + "<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf xfId=\"0\"/>"
                + each(count, k -> "<xf xfId=\"0\" numFmtId=\"" + (163 + k) + "\" applyNumberFormat=\"1\"/>")
                + "</cellXfs><cellStyles><cellStyle name=\"Normal\" xfId=\"0\" builtinId=\"0\"/></cellStyles></styleSheet>";
    }

    @Override
    public void close() throws IOException {
        if (sheets.isEmpty()) {
            add("results", new StringReader("There are no results.\n"));
        }
        int count = sheets.size();
        part("xl/styles.xml", styles());
        part(
                "xl/workbook.xml",
                "<workbook" + MAIN + " xmlns:r=\"" + RELATIONS + "\"><bookViews><workbookView/></bookViews><sheets>"
                        + each(
                                count,
                                k -> "<sheet name=\"" + escaped(sheets.get(k - 1)) + "\" sheetId=\"" + k
                                        + "\" r:id=\"rId" + k + "\"/>")
                        + "</sheets></workbook>");
        part(
                "xl/_rels/workbook.xml.rels",
                relations(relation("styles", "styles", "styles.xml")
                        + each(count, k -> relation("rId" + k, "worksheet", "worksheets/sheet" + k + ".xml"))));
        part("_rels/.rels", relations(relation("book", "officeDocument", "xl/workbook.xml")));
        part(
                "[Content_Types].xml",
                "<Types xmlns=\"" + SCHEMAS
                        + "package/2006/content-types\"><Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/><Default Extension=\"xml\" ContentType=\"application/xml\"/>"
                        + contentType("workbook", "sheet.main") + contentType("styles", "styles")
                        + each(count, k -> contentType("worksheets/sheet" + k, "worksheet")) + "</Types>");
        xml.close();
    }
}
