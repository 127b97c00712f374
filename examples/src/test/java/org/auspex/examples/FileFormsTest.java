package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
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

/** The command takes a spec's word on a file, and tells what it detected there. */
class FileFormsTest {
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
    @CsvSource(delimiter = '¦', textBlock = """
            t→y / 01/02/49→1,234 / 02/02/49→-9 / 03/02/49→2 ¦ dates: day_first, century: 1800, decimal: comma, missing: -9 ¦ 1849-02-01,1.234 1849-02-02, 1849-02-03,2
            t,y / 2020-11-03,1% / 2020-11-19,1% / 2020-12-07,3% ¦ calendar: month, aggregate: sum, percent: fraction ¦ 2020-11,0.02 2020-12,0.03
            t,y / 2020-03-29 01:00,1 / 2020-03-29 03:00,2 ¦ zone: 'Europe/Berlin' ¦ 2020-03-29T00:00,1,2020-03-29T01:00+01:00 2020-03-29T01:00,2,2020-03-29T03:00+02:00
            t,y / t,n,u,v / 1,y,0,5 / 2,y,0,6 / 3,y,0,7 ¦ header: 2, last_line: 4, names: 'n', value: 'v', layout: long ¦ 1,5 2,6
            """)
    void theOptionsOfASpecReachTheReader(String text, String options, String rows) throws IOException {
        assertThat(read(text, "time: 't', " + options)
                        .ok()
                        .text("s.csv")
                        .lines()
                        .skip(1))
                .containsExactly(rows.split(" ", -1));
    }

    @Test
    void everyCommandPrintsAFilesWarningsWhetherCachedOrNot() {
        Workspace work = new Workspace(folder);
        Path data = work.write("d.csv", "t,y\n2001,1\n2002,#NUM!\n2003,4\n2004,3\n");
        String spec = "forecast f = predict(drift(read(\"d.csv\", time: \"t\").y), horizon: 1)";
        Path out = folder.resolve("ahead");
        for (Run run : List.of(
                work.run(spec, "--cache", folder.resolve("cache").toString()),
                work.run(spec, "--cache", folder.resolve("cache").toString()),
                Run.command(folder, "check", folder.resolve("spec.apx").toString()),
                Run.command(out, "forecast", data.toString(), "--horizon=1", "--no-cache", "--out=" + out))) {
            assertThat(run.ok().out() + run.err()).contains("warning: ", "`#NUM!` in column `y`, first on line 3");
        }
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
