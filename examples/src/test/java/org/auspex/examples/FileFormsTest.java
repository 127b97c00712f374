package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people have them give the values that a clean one does, or an error that names the remedy. */
class FileFormsTest {
    private static final String CLEAN = "time,value\n2020-11,1234.5\n2020-12,-2\n2021-01,\n2021-02,0.25\n";
    private static final String RUSSIAN =
            "Месяц;Расход, м³\nноябрь 2020;1 234,5\nдекабрь 2020;-2\nянварь 2021;…\nфевраль 2021;0,25\n"
                    .replace("³", "3");

    @TempDir
    Path folder;

    private Run read(byte[] bytes, String options, String column) throws IOException {
        Files.write(folder.resolve("d.csv"), bytes);
        return new Workspace(folder)
                .run("series s = 1 * read(\"d.csv\"" + (options.isEmpty() ? "" : ", " + options.replace('\'', '"'))
                        + ")[\"" + column + "\"]");
    }

    /** In these tables, {@code /} with a space on each side ends a line. */
    private Run read(String text, String options) throws IOException {
        return read(
                (text.replace(" / ", "\n").replace("→", "\t").replace("~", "") + "\n").getBytes(UTF_8),
                options == null ? "" : options,
                "y");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            t;y / 2020-11;1234,5 / 2020-12;-2 / 2021-01; / 2021-02;0,25 ¦ time: 't'
            sep=| / t|y / 2020-11|1234.5 / 2020-12|−2 / 2021-01|NA / 2021-02|.25 ¦ time: 't'
            T→ Y → / Nov-20→1,234.5→ / Dec-20→(2)→ / Jan-21→n/a→ / Feb-21→0.25→ ¦ time: 't'
            Sales, "best" year / Source:,Office / ~ / t,y,, / ,tonnes,, / 2020M11,"$1,234.50",, / ,,, / 2020M12,-$2,, / 2021M02,$0.25,, / ~ / Source: Office, 2021 ¦ time: 't'
            t;y / 30.11.2020;1.234,5 € / 31.12.2020;-2 € / 31.01.2021;- / 28.02.2021;0,25 € / Итого;1232,75 ¦ time: 't'
            t,y / 11/1/2020,1234.5% / 12/1/2020,-2% / # a comment / t,y / 1/1/2021,-999 / 2/1/2021,0.25% ¦ time: 't', missing: -999
            t,y / 01/11/2020,1 234.5 / 01/12/2020,-2 / 01/01/2021,none / 01/02/2021,2.5E-1 ¦ time: 't'
            t        x       y / 2020-11  a  1234.5 / 2020-12         -2 / 2021-01  c / 2021-02  d    0.25 ¦ time: 't'
            t y / 202011 1234.5 / 202012 -2 / 202101 NA / 202102 0.25 ¦ time: 't'
            year,month,y / 2020,11,1234.5 / ,12,-2 / 2021,Jan, / ,II,0.25 ¦ time: ['year', 'month']
            Year,Jan,Feb,Mar,Nov,Dec,Annual / 2020,,,,1234.5,-2,1232.5 / 2021,,0.25,,,,0.25 ¦ value: 'y'
            ,2020,2021 / Jan,,NA / Feb,,0.25 / Nov,1234.5, / Dec,-2, ¦ value: 'y'
            name,unit,2020-11,2020-12,2021-01,2021-02 / x,kg,1,2,3,4 / y,t,1234.5,-2,..,0.25 ¦
            t,what,v / 2020-11,y,1234.5 / 2020-11,x,1% / 2020-12,y,-2 / 2021-02,y,0.25 ¦ time: 't', names: 'what'
            t,y / 2020-11-03,1234 / 2020-11-19,0.5 / 2020-12-07,-2 / 2021-02-27,0.25 ¦ time: 't', calendar: month, aggregate: sum
            t,y / 2020-11-01T00:00+03:00,1234.5 / 2020-12-01T00:00+03:00,-2 / 2021-02-01T00:00+04:00,0.25 ¦ time: 't'
            t,y / 44136,1234.5 / 44166,-2 / 44228,0.25 ¦ time: 't', dates: excel
            t,y / 2020-11,1234.5 / 2020-12,-2 / 2021-02,0.25 / Other table / 2020-11,7 ¦ time: 't', last_line: 4
            t, y, c / 2020-11, "1,234.5", "a, b" / 2020-12, -2, "two / lines" / 2021-02, 0.25, c ¦ time: 't'
            """)
    void givesTheCleanValues(String text, String options) throws IOException {
        assertThat(read(text, options).ok().text("s.csv")).isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1251", "KOI8-R", "IBM866"})
    void findsTheEncodingUnderAnyLineEndingAndGzip(String encoding) throws IOException {
        for (String ending : List.of("\n", "\r\n", "\r")) {
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream out = ending.equals("\r") ? new GZIPOutputStream(packed) : packed) {
                out.write(RUSSIAN.replace("\n", ending).getBytes(encoding));
            }
            assertThat(read(packed.toByteArray(), "time: 'месяц'", "Расход, м3")
                            .ok()
                            .text("s.csv"))
                    .isEqualTo(CLEAN);
        }
    }

    @Test
    void tellsWesternTextFromCyrillicAndRefusesAMixture() throws IOException {
        assertThat(read("Année;Größe\n2020;3 €\n".getBytes("windows-1252"), "time: 'année'", "größe")
                        .ok()
                        .column("s", "value"))
                .containsExactly("3");
        ByteArrayOutputStream mixed = new ByteArrayOutputStream();
        mixed.write("y,место\n1,Ока\n".getBytes(UTF_8));
        mixed.write("2,Ока\n".getBytes("windows-1251"));
        read(mixed.toByteArray(), "", "y").failsWith(3, "d.csv:3", "not UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            2020Q4 ; 1 кв. 2021 ¦ ¦ 2020-Q4 2021-Q1
            Q4 2020 ; I квартал 2021 г. ¦ ¦ 2020-Q4 2021-Q1
            4Q99 ; 1Q00 ¦ ¦ 1999-Q4 2000-Q1
            Dec-49 ; Jan-50 ¦ century: 1800 ¦ 1849-12 1850-01
            12.2020 ; 01.2021 ¦ ¦ 2020-12 2021-01
            2020-W53 ; 2021W01 ¦ ¦ 2020-W53 2021-W01
            31 декабря 2020 г. ; 1 Jan 2021 ; January 2nd, 2021 ¦ ¦ 2020-12-31 2021-01-01 2021-01-02
            01/02/2020 ; 02/02/2020 ¦ dates: day_first ¦ 2020-02-01 2020-02-02
            01/02/2020 ; 02/02/2020 ¦ dates: month_first ¦ 2020-01 2020-02
            01.02.20 ; 02.02.20 ¦ ¦ 2020-02-01 2020-02-02
            2010/11 ; 2011/12 ¦ ¦ 2010 2011
            2019 г. ; 2020* ¦ ¦ 2019 2020
            0,5 ; 1 ; 1,5 ¦ ¦ 0.5 1 1.5
            12/31/2020 11:00 PM ; 1/1/2021 ; 1/1/2021 1:00 AM ¦ ¦ 2020-12-31T23:00 2021-01-01T00:00 2021-01-01T01:00
            2020-10-25T02:00+02:00 ; 2020-10-25T02:00+01:00 ; 2020-10-25T03:00+01:00 ¦ ¦ 2020-10-25T00:00 2020-10-25T01:00 2020-10-25T02:00
            25.10.2020 02:00 ; 25.10.2020 02:00 ; 25.10.2020 03:00 ¦ zone: "Europe/Berlin" ¦ 2020-10-25T00:00 2020-10-25T01:00 2020-10-25T02:00
            29.03.2020 01:00 ; 29.03.2020 03:00 ¦ zone: "Europe/Berlin" ¦ 2020-03-29T00:00 2020-03-29T01:00
            """)
    void readsTimes(String times, String options, String expected) throws IOException {
        String[] cells = times.split(" ; ", -1);
        Run run = read(
                        "t→y"
                                + IntStream.range(0, cells.length)
                                        .mapToObj(i -> " / " + cells[i] + "→" + i)
                                        .collect(joining()),
                        "time: 't'" + (options == null ? "" : ", " + options))
                .ok();
        assertThat(String.join(" ", run.column("s", "time"))).isEqualTo(expected);
        assertThat(run.numbers("s", "value")).isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            t,y / 1,1.234 / 2,987 ¦ ¦ 1.234
            t;y / 1;1,234 / 2;2 ¦ ¦ 1.234
            t;y / 1;1.234 / 2;987 ¦ ¦ 1234
            t,y / 1,"1,234" / 2,987 ¦ ¦ 1234
            t;y;z / 1;1.234;0,5 ¦ ¦ 1234
            t→y / 1→1,234 / 2→5678 ¦ ¦ 1.234
            t→y / 1→1,234 ¦ , decimal: point ¦ 1234
            t→y / 1→1,234 ¦ , decimal: comma ¦ 1.234
            t→y / 1→12,34,567 ¦ ¦ 1234567
            t→y / 1→1’234.5 ¦ ¦ 1234.5
            t→y / 1→1,1 % ¦ , percent: fraction ¦ 0.011
            """)
    void settlesDoubtfulNumbers(String text, String options, double first) throws IOException {
        assertThat(read(text, "time: 't'" + Objects.toString(options, "")).ok().numbers("s", "value")[0])
                .isEqualTo(first);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '^', textBlock = """
            t,y / 01/02/2020,1 / 01/03/2020,2 ¦ d.csv:2 ¦ `dates: day_first` or `dates: month_first`
            t→y / 1→12 / 2→1,234 ¦ d.csv:3 ¦ may be 1.234 or 1234
            t;y / 1;1,234 / 2;987 ¦ d.csv:2 ¦ `decimal: point`
            t,y / 1,$5 / 2,€6 ¦ d.csv:3 ¦ one unit
            t,y / 1,0.5 / 2,6% ¦ d.csv:3 ¦ `percent: fraction`
            t,y / 1,5 / 2,<0.1 ¦ d.csv:3 ¦ `<0.1` in column `y`
            t,y / 1,5 / 2,1 23 ¦ d.csv:3 ¦ `1 23` in column `y`
            t,y, / 1,5, / 2,1,234 ¦ d.csv:3 ¦ needs quotes
            t,y,c / 1,5,"a / 2,6,b / 3,7,c ¦ d.csv:2 ¦ a quote opens here
            t,y / 1,5 / Exports / 2,6 ¦ d.csv:3 ¦ `last_line: 2`
            t,y / 2020-11,5 / 2020-12,5 / 2O21-01,6 ¦ d.csv:4 ¦ is not a time
            t,y / 2020-11,5 / ,6 ¦ d.csv:3 ¦ column `t` is empty
            t,y / 2020-10-25 01:00,1 / 2020-10-25 02:00,1 / 2020-10-25 02:00,2 ¦ 2020-10-25T02:00 stands twice ¦ `zone:
            t,y / 2020-01-01,1 / 2020-01-02,1 / 3020-01-03,2 ¦ spec.apx:1 ¦ mistyped
            """)
    void refusesWhatIsAmbiguousOrBroken(String text, String place, String remedy) throws IOException {
        read(text, "time: 't'").failsWith(3, place, remedy);
    }

    @Test
    void aWideTableIsAPanelEitherWayRound() throws IOException {
        String expected = read("id,t,y / a,2001,1 / a,2002,2 / b,2001,3", "time: 't', key: 'id'")
                .ok()
                .text("s.csv");
        assertThat(read("id,2001,2002 / a,1,2 / b,3,", "key: 'id', value: 'y'")
                        .ok()
                        .text("s.csv"))
                .isEqualTo(expected);
        assertThat(read("t,a,b / 2001,1,3 / 2002,2,", "time: 't', key: 'id', value: 'y', layout: wide")
                        .ok()
                        .text("s.csv"))
                .isEqualTo(expected);
    }

    @Test
    void rowsWithoutTimesKeepTheirPlaces() throws IOException {
        assertThat(read("y / 1,5 / ~ / 2,5 / Total", "").ok().column("s", "value"))
                .containsExactly("1.5", "", "2.5");
        assertThat(read("x,y / a,1 / b,2 / Total,3", "").ok().column("s", "value"))
                .containsExactly("1", "2");
        read("1,2 / 3,4", "").failsWith(3, "`header: 0`");
        assertThat(read("1,2\n3,4\n".getBytes(UTF_8), "header: 0", "column2")
                        .ok()
                        .column("s", "value"))
                .containsExactly("2", "4");
    }

    @Test
    void checkAndTheReportSayWhatWasDetected() throws IOException {
        Run run = read("Title / ~ / t;y / Jan-20;1,5 / Feb-20;-999 / Total;3", "time: 't'")
                .ok();
        String check = Run.command(folder, "check", folder.resolve("spec.apx").toString())
                .ok()
                .out();
        for (String said : List.of(
                "separated by semicolons",
                "decimal commas",
                "lines 1 to 2: above the header",
                "line 6: below the table",
                "is read as 2020-02",
                "missing: -999")) {
            assertThat(check).contains(said);
            assertThat(run.text("report.html")).contains(said);
        }
    }

    @Test
    void readsDateCellsAndStoredFormulaValuesFromTheSheetNamed() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("About").value(0, 0, "Nothing here");
            Worksheet sheet = book.newWorksheet("Данные");
            sheet.value(0, 0, "A title");
            List<String> names = List.of("t", "y", "unsaved");
            for (int row = 0; row < 3; row++) {
                sheet.value(2, row + 1, names.get(row));
                sheet.value(3 + row, 1, LocalDate.of(2020, 11, 1).plusMonths(row));
                sheet.style(3 + row, 1).format("[$-419]mmmm\\ yyyy").set();
            }
            sheet.value(3, 2, 1.234);
            sheet.value(4, 2, "2,5");
            sheet.formula(5, 2, "STORED");
            sheet.formula(3, 3, "C4*2");
        }
        byte[] xlsx = withStoredValue(bytes.toByteArray());
        for (String options : List.of("time: 't'", "time: 't', sheet: 'данные'")) {
            assertThat(read(xlsx, options, "y").ok().text("s.csv"))
                    .isEqualTo("time,value\n2020-11,1.234\n2020-12,2.5\n2021-01,7\n");
        }
        read(xlsx, "time: 't'", "unsaved").failsWith(3, "d.csv:4", "stored value");
        read(xlsx, "sheet: 'Abuot'", "y").failsWith(2, "did you mean `About`?");
        read(withoutStyles(xlsx), "sheet: 'Abuot'", "y").failsWith(2, "did you mean `About`?");
        read(Arrays.copyOf(xlsx, 900), "", "y").failsWith(3, "not a sound xlsx");
    }

    /** The writer cannot store a formula's value, as a spreadsheet does. */
    private byte[] withStoredValue(byte[] xlsx) throws IOException {
        return edited(xlsx, (name, xml) -> xml.replace("<f>STORED</f>", "<f>3+4</f><v>7</v>"));
    }

    private byte[] withoutStyles(byte[] xlsx) throws IOException {
        return edited(xlsx, (name, xml) -> name.contains("styles") ? "" : xml.replaceAll("<[^<]*styles.xml[^>]*>", ""));
    }

    /** A part that is edited to nothing is left out. */
    private byte[] edited(byte[] xlsx, BinaryOperator<String> edit) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipFile in = new ZipFile(
                        Files.write(folder.resolve("first.xlsx"), xlsx).toFile());
                ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                String xml = edit.apply(
                        entry.getName(), new String(in.getInputStream(entry).readAllBytes(), UTF_8));
                if (!xml.isEmpty()) {
                    out.putNextEntry(new ZipEntry(entry.getName()));
                    out.write(xml.getBytes(UTF_8));
                }
            }
        }
        return bytes.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"x-UTF-16LE-BOM", "UTF-16BE", "windows-1251"})
    void aSpecMayBeInAnotherEncodingAndFolder(String encoding) throws IOException {
        new Workspace(folder).write("my data/d.csv", "расход\n4\n");
        Path spec = Files.write(
                folder.resolve("my data/a b.apx"),
                "# Итог\r\nlet итог = sum(read(\"d.csv\").расход)\r\n".getBytes(encoding));
        assertThat(Run.of(spec, folder.resolve("out")).ok().number("итог")).isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '^', textBlock = """
            let a = “x” ¦ straight double quotes
            let a = "x” ¦ ends in a curly quote
            let a =\u00a01 ¦ no-break space
            let a = 0,5 ¦ decimal point
            let a = log(0,5) ¦ for one, write `0.5`
            let a = mеan([1]) ¦ Letter 2, `е`, is Cyrillic here
            """)
    void aSpecsSlipsGetPreciseHints(String spec, String hint) {
        new Workspace(folder).run(spec).failsWith(2, hint);
    }
}
