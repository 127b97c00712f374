package org.auspex.runtime.data.file.xlsx;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Workbooks written part by part, in the ways that the format allows and that programs use. */
class WorkbookTest {
    private static final String MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static final String LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String UNCALCULATED = "<calcPr fullCalcOnLoad='1'/>";

    @TempDir
    Path folder;

    private final Map<String, String> parts = new TreeMap<>();

    /**
     * Rows end at {@code /} and cells at {@code |}, with a space on each side; {@code _} is blank. A cell is XML, a number
     * or a text. Style 1 is a date, and style 2 has the format given to {@link #format}.
     */
    private WorkbookTest sheet(String table, String... merged) {
        String rows = Stream.of(table.split(" / ", -1))
                .map(row -> Stream.of(row.split(" \\| ", -1))
                        .map(WorkbookTest::cell)
                        .collect(joining("", "<row>", "</row>")))
                .collect(joining());
        String merges = Stream.of(merged)
                .map(range -> "<mergeCell ref='" + range + "'/>")
                .collect(joining());
        parts.put(
                "xl/sheet.xml",
                "<worksheet xmlns='" + MAIN + "'><sheetData>" + rows + "</sheetData>"
                        + (merges.isEmpty() ? "" : "<mergeCells>" + merges + "</mergeCells>") + "</worksheet>");
        parts.put("_rels/.rels", "<Relationships>" + link("officeDocument", "xl/book.xml") + "</Relationships>");
        parts.put(
                "xl/_rels/book.xml.rels",
                "<Relationships>" + link("worksheet", "/xl/sheet.xml") + link("styles", "../xl/looks.xml")
                        + link("sharedStrings", "texts.xml") + "</Relationships>");
        return settings("").format("General");
    }

    private static String link(String type, String target) {
        return "<Relationship Id='" + type + "' Type='" + LINKS + "/" + type + "' Target='" + target + "'/>";
    }

    private static String cell(String text) {
        if (text.startsWith("<")) {
            return text;
        } else if (text.matches("[-\\d.]+")) {
            return "<c><v>" + text + "</v></c>";
        }
        return text.equals("_") ? "<c/>" : "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
    }

    private WorkbookTest settings(String xml) {
        parts.put(
                "xl/book.xml",
                "<workbook xmlns='" + MAIN + "' xmlns:r='" + LINKS + "'>" + xml
                        + "<sheets><sheet name='S' r:id='worksheet'/></sheets></workbook>");
        return this;
    }

    /** A conditional format of the same number shows percentages. */
    private WorkbookTest format(String code) {
        parts.put(
                "xl/looks.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='" + code + "'/></numFmts>"
                        + "<cellStyleXfs><xf numFmtId='9'/></cellStyleXfs>"
                        + "<cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs>"
                        + "<dxfs><dxf><numFmt numFmtId='164' formatCode='0%'/></dxf></dxfs></styleSheet>");
        return this;
    }

    private byte[] zipped() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private Read read(byte[] xlsx, String options, String column) throws IOException {
        return new Read(Files.write(folder.resolve("d.xlsx"), xlsx), options, column);
    }

    private Read read() throws IOException {
        return read(zipped(), "time: 't'", "y");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            0.0 ¦ 1.25
            0.0% ¦ 125
            0.0"%" ¦ 1.25
            [Red]0.0 "days";[$-409]\\-0\\h ¦ 1.25
            0.0 kWh ¦ 1.25
            #,##0,"M" ¦ 1.25
            [h]:mm:ss ¦ 30
            [mm]:ss.00 ¦ 30
            """)
    void aFormatSaysWhatANumberIs(String code, double value) throws IOException {
        Read read =
                sheet("t | y / 2020 | <c s='2'><v>1.25</v></c>").format(code).read();
        assertThat(read.values()).containsExactly(value);
        assertThat(read.warnings().contains("read in hours")).isEqualTo(value == 30);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            <c s='1'><v>43845</v></c> ¦ ¦ 2020-01-15
            <c s='2'><v>43845</v></c> ¦ ¦ 2020-01-15
            <c s='1'><v>42383</v></c> ¦ <workbookPr date1904='true'/><extLst><workbookPr/></extLst> ¦ 2020-01-15
            <c t='d'><v>2020-01-15</v></c> ¦ ¦ 2020-01-15
            <c t='d' s='1'><v>2020-01-14T23:59:59.99999999999520725Z</v></c> ¦ ¦ 2020-01-15
            """)
    void readsDates(String cell, String settings, String date) throws IOException {
        sheet("t | y / " + cell + " | 1 / 2020-01-16T00:00 | 2").settings(Objects.toString(settings, ""));
        assertThat(format("[$-419]d\\ mmmm\\ yyyy;@").read().times()).containsExactly(date, "2020-01-16");
    }

    @Test
    void aDurationBesideADateIsTheTimeOfDay() throws IOException {
        sheet("d | h | y / 2020-01-01T | <c s='2'><v>0.25</v></c> | 1 / 2020-01-01T | <c s='2'><v>0.5</v></c> | 2");
        assertThat(read(format("[h]:mm").zipped(), "time: ['d', 'h']", "y").times())
                .containsExactly("2020-01-01T06:00", "2020-01-01T12:00");
    }

    @Test
    void formulasGiveWhatTheyStore() throws IOException {
        Read read = sheet("""
                        t | y / 2001 | <c><f t='shared' si='0' ref='B2:B3'>SALES2020!B2</f><v>0</v></c> \
                        / 2002 | <c><f t='shared' si='0'/><v>2</v></c> / 2003 | <c t='str'><f>""</f><v></v></c> \
                        / 2004 | <c><f t='array' ref='B5:B6'>C5:C6</f><v>4</v></c> / 2005 | 5 \
                        / 2006 | <c t='e'><f>1/0</f><v>#DIV/0!</v></c> / 2007 | <c t='b'><v>1</v></c>""").read();
        assertThat(read.cells()).containsExactly("0", "2", "", "4", "5", "", "1");
        assertThat(read.warnings()).hasLineCount(1).contains("`#DIV/0!` in column `y`, first on line 7");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            t | y / 2001 | <c><f>A2</f><v>0</v></c> ¦ time: 't' ¦ 2
            t | y / 2001 | <c><f>A2</f><v/></c> ¦ time: 't' ¦ 2
            t | y / 2001 | <c><f t='array' ref='B2:B3'>A2:A3</f><v>0</v></c> / 2002 | 0 ¦ time: 't', from: 2002 ¦ 3
            t | y / 2001 | 1 / <c><f>A2+1</f></c> | <c><f>B2</f></c> ¦ time: 't' ¦ 3
            t | k | y / 2001 | <c><f>D1</f><v>0</v></c> | 1 ¦ time: 't', key: 'k' ¦ 2
            n | y / a | <c><f>SUM(sales)</f></c> / b | 1 ¦ layout: long ¦ 2
            """)
    void refusesFormulasThatWereNeverCalculated(String table, String options, int line) throws IOException {
        read(sheet(table).settings(UNCALCULATED).zipped(), options, "y")
                .failsWith("d.xlsx:" + line, "never calculated");
    }

    @Test
    void warnsOfStoredValuesThatAreInDoubt() throws IOException {
        sheet("t | y / 2001 | <c><f>1</f><v>1</v></c> / 2002 | <c><f>2</f><v>0</v></c>");
        assertThat(settings(UNCALCULATED).read().warnings()).contains("a stored 0, as in B3, may be a placeholder");
        assertThat(settings("<calcPr calcMode='manual' calcOnSave='0'/>").read().warnings())
                .contains("may be out of date");
        sheet("t | y / 2001 | <c><f>1</f><v>1</v></c> / 2002 | 0");
        assertThat(settings(UNCALCULATED).read().warnings()).isEmpty();
    }

    @Test
    void aMergedKeyOrTimeHoldsForAllItsRowsAndAMergedValueForOne() throws IOException {
        String expected = "k,time,value\n7,2001,1\n7,2002,\nb,2001,3\nb,2002,4\n";
        sheet("k | t | y / 7 | 2001 | 1 / _ | 2002 | _ / b | 2001 | 3 / _ | 2002 | 4", "A4:A5", "A2:A3", "C2:C3");
        assertThat(read(zipped(), "time: 't', key: 'k'", "y").csv()).isEqualTo(expected);
        sheet("t | k | y / 2001 | 7 | 1 / _ | b | 3 / 2002 | 7 | _ / _ | b | 4", "A2:A3", "A4:A5");
        assertThat(read(zipped(), "time: 't', key: 'k'", "y").csv()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            t | N | _ | S / _ | a | b | a | b ¦ A1:A2 B1:C1 D1:E1 ¦ S b
            _ | N | _ | S / t | a | b | a | b ¦ B1:C1 D1:E1 ¦ S b
            t | X / _ | N | _ | S / _ | a | b | a | b ¦ A1:A3 B1:E1 B2:C2 D2:E2 ¦ X S b
            t | N | _ | _ | y / _ | a | b | c | kg ¦ B1:D1 ¦ y
            A title / t | a | b | c | y ¦ A1:E1 ¦ y
            """)
    void mergedNamesJoinThoseUnderThem(String header, String merged, String last) throws IOException {
        sheet(header + " / 2001 | 1 | 2 | 3 | 4 / 2002 | 5 | 6 | 7 | 8", merged.split(" ", -1));
        assertThat(read(zipped(), "time: 't'", last).values()).containsExactly(4, 8);
    }

    @Test
    void yearsMergedOverQuartersAreTimes() throws IOException {
        sheet("k | 2020 | _ | 2021 / _ | Q3 | Q4 | Q1 | Q2 / a | 1 | 2 | 3 | 4", "A1:A2", "B1:C1", "D1:E1");
        assertThat(read(zipped(), "key: 'k'", "value").times())
                .containsExactly("2020-Q3", "2020-Q4", "2021-Q1", "2021-Q2");
    }

    @Test
    void joinsRunsOfTextAndUndoesEscapes() throws IOException {
        sheet("t | <c r='C1' t='s'><v>1</v></c> / 2001 | <c r='C2'><v>3</v></c>");
        parts.put(
                "xl/texts.xml",
                "<sst><si><t/></si><si><r><t>Net_x000D_</t></r><r><rPr><b/></rPr><t>\nsales_x005F_x0041_</t></r>"
                        + "<rPh><t>gloss</t></rPh></si></sst>");
        assertThat(read(zipped(), "time: 't'", "Net sales_x0041_").values()).containsExactly(3);
    }

    @Test
    void readsStrictOpenXmlWithPrefixes() throws IOException {
        sheet("t | y / 2001 | 3");
        parts.replaceAll((name, xml) -> xml.contains(MAIN)
                ? xml.replaceAll("<(/?)(\\w)", "<$1x:$2")
                        .replace("xmlns='" + MAIN, "xmlns:x='http://purl.oclc.org/ooxml/spreadsheetml/main")
                : xml);
        parts.replaceAll((name, xml) -> xml.replace(LINKS, "http://purl.oclc.org/ooxml/officeDocument/relationships"));
        assertThat(read().values()).containsExactly(3);
    }

    @Test
    void refusesDamageAndEntities() throws IOException {
        String bytes = new String(sheet("t | y / 2001 | 314").zipped(), ISO_8859_1);
        read(bytes.replace(">314<", ">714<").getBytes(ISO_8859_1), "time: 't'", "y")
                .failsWith("checksum");
        Path other = Files.writeString(folder.resolve("other.txt"), "5");
        parts.computeIfPresent(
                "xl/sheet.xml",
                (name, xml) -> "<!DOCTYPE w [<!ENTITY e SYSTEM '" + other.toUri() + "'>]>" + xml.replace("314", "&e;"));
        read().failsWith("not well-formed XML");
    }
}
