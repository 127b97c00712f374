package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Text files that invite a plausible wrong reading are read rightly, warned of or refused. */
class DoubtfulTextTest {
    @TempDir
    Path folder;

    private Run read(byte[] bytes, String options, String column) throws IOException {
        Files.write(folder.resolve("d.csv"), bytes);
        String more = options == null ? "" : ", " + options.replace('\'', '"');
        return new Workspace(folder).run("series s = 1 * read(\"d.csv\"" + more + ")[\"" + column + "\"]");
    }

    /** In these tables {@code /}, with a space on each side, is LF, and {@code ←} is CR. */
    private Run read(String text, String options) throws IOException {
        return read(text.replace(" / ", "\n").replace('←', '\r').getBytes(UTF_8), options, "y");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            t,size 12",y / 1,5,1 / 2,5",2 / 3,5,3 ¦
            t,y,"note / 1,1,a / 2,2,5" / 3,3,b ¦
            t,y,"note, / 2020" / 1,1,a / 2,2,b / 3,3,c ¦
            t,y,note / 1,1,"late←delivery" / 2,2,"a" / 3,3,"b" ¦
            t,y,note / 1,1,"late, / 2 days" / 2,2,"best" year / 3,3,"in / 2, or 3" ¦
            `t,y / 1,1 / 2,2 / 3,3 / "Source: the office / ` ¦
            t,y / 1,1 / 2,2 / 3,3 / 4,"4 ¦ , last_line: 4
            """)
    void oddQuotesLoseNoRow(String text, String options) throws IOException {
        assertThat(read(text, "time: 't'" + Objects.toString(options, "")).ok().numbers("s", "value"))
                .containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', quoteCharacter = '`', textBlock = """
            t,y / 1,1 / 2,"2 ¦ d.csv:3 ¦ ends inside a quoted cell
            t, y / 1, "1" / 2, "2 ¦ d.csv:3 ¦ ends inside a quoted cell
            `k,t,y / "a / b",1,1 / "a,2,2 / ` ¦ d.csv:4 ¦ ends inside a quoted cell
            t,y,c / 1,1,"a / 2,2,5" / 3,3,c ¦ d.csv:2 ¦ a quote opens here
            t,y,,z, / ,a,b,a,b / 1,1,2,3,4 ¦ d.csv:3 ¦ the header takes two lines
            t,y / 2020-01-01 08:00-09:00,1 / 2020-01-01 09:00-10:00,2 ¦ d.csv:2 ¦ is a span of time
            t,y / 2020-01-01 14:00-15:00,1 ¦ d.csv:2 ¦ is not a time
            """)
    void refusesWhatIsCutShortOrUnclear(String text, String place, String cause) throws IOException {
        read(text, "time: 't'").failsWith(3, place, cause);
    }

    @Test
    void warnsOfAHeaderWhoseSecondLineIsSkipped() throws IOException {
        assertThat(read("t,y,,z / ,a,b,c / 1,1,2,3", "time: 't'").ok().err()).contains("line 2 seems to divide");
        assertThat(read("t,y,z / ,kg,t / 1,1,2", "time: 't'").ok().err()).isEmpty();
    }

    private static byte[] gzip(String... members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String member : members) {
            try (OutputStream out = new GZIPOutputStream(bytes)) {
                out.write(member.getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void aFileThatEndsInsideATimeIsWarnedOf() throws IOException {
        assertThat(read("t,y / 2020-01,1 / 2020-02,2 / 2020-0", "time: \"t\"")
                        .ok()
                        .err())
                .contains("line 4", "may be cut short");
    }

    @Test
    void everyMemberOfAGzipFileMustBeSound() throws IOException {
        byte[] whole = gzip("y\n1\n", "", "2\n");
        int last = gzip("y\n1\n", "").length;
        assertThat(read(Arrays.copyOf(whole, 5000), null, "y").ok().numbers("s", "value"))
                .containsExactly(1, 2);
        byte[] appended = Arrays.copyOf(whole, whole.length + 1);
        appended[whole.length] = '3';
        read(appended, null, "y").failsWith(3, "damaged or cut short");
        for (int at : new int[] {last, last + 1, last + 2, last + 11, whole.length - 5, whole.length - 1}) {
            byte[] flipped = whole.clone();
            flipped[at] ^= 8;
            read(flipped, null, "y").failsWith(3, "damaged or cut short");
            read(Arrays.copyOf(whole, Math.max(last + 1, at)), null, "y").failsWith(3, "damaged or cut short");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1251, улов, '', да",
        "windows-1251, выручка, '\u00a0€', Уфа",
        "windows-1251, ВВП, '\u00a0руб.', «…»",
        "KOI8-R, улов, '', Уфа",
        "IBM866, улов, '', да",
        "windows-1252, coût, '\u00a0€', –…"
    })
    void whatEveryRowRepeatsDoesNotDecideTheCodePage(String encoding, String name, String unit, String note)
            throws IOException {
        String text = IntStream.rangeClosed(1, 60)
                .mapToObj(i -> i + ";" + i + "\u00a0200,5" + unit + ";" + note + "\n")
                .collect(joining("", "t;" + name + ";n\n", ""));
        assertThat(read(text.getBytes(encoding), "time: 't'", name).ok().numbers("s", "value"))
                .startsWith(1200.5, 2200.5);
    }

    @Test
    void aKeyOnEveryRowDoesNotHideThatTheCodePageIsUnknown() throws IOException {
        String text = "k,y,c\n" + "Zürich,1,a\n".repeat(50) + "Zürich,1,北京的销售额\n";
        assertThat(read(text.getBytes("GBK"), null, "y").ok().err()).contains("name it with `encoding:`");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            2012-06-01 04:00 MSK ; 2012-06-01 05:00 мск ¦ ¦ 2012-06-01T00:00
            2020-06-01 04:00 MSK ; 2020-06-01 05:00 MSK ¦ ¦ 2020-06-01T01:00
            2020-06-01 05:00 МСК+2 ; 2020-06-01 06:00 МСК+2 ¦ ¦ 2020-06-01T00:00
            2014-10-26 01:00 MSK ; 2014-10-26 01:00 MSK ; 2014-10-26 02:00 MSK ¦ ¦ 2014-10-25T21:00
            2010-10-31 02:00 MSD ; 2010-10-31 02:00 MSK ; 2010-10-31 03:00 MSK ¦ ¦ 2010-10-30T22:00
            2010-06-01 04:00 MSK ; 2010-06-01 05:00 MSK ¦ , zone: 'Europe/Moscow' ¦ 2010-06-01T00:00
            """)
    void moscowTimeHasTheOffsetOfItsDay(String times, String options, String first) throws IOException {
        Run run = read("t,y / " + times.replace(" ; ", ",1 / ") + ",1", "time: 't'" + Objects.toString(options, ""))
                .ok();
        assertThat(run.column("s", "time")).startsWith(first).hasSameSizeAs(times.split(" ; ", -1));
        assertThat(run.err()).isEmpty();
    }

    @Test
    void moscowTimeInAnOldSummerIsInDoubt() throws IOException {
        Run run = read("t,y / 2010-06-01 04:00 MSK,1 / 2010-06-01 05:00 MSK,2", "time: 't'")
                .ok();
        assertThat(run.column("s", "time")).startsWith("2010-06-01T01:00");
        assertThat(run.err()).contains("read as standard time", "zone: \"Europe/Moscow\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"#DIV/0!", "#ДЕЛ/0!", "#N/A", "#NV", "#¿NOMBRE?", "Err:502"})
    void aSpreadsheetsErrorIsMissingWithAWarning(String error) throws IOException {
        Run run = read("y / " + error + " / 2 / " + error, null).ok();
        assertThat(run.column("s", "value")).containsExactly("", "2", "");
        assertThat(run.err()).contains("`" + error + "` in column `y`, first on line 2");
        assertThat(read("y / 1 / " + error, "missing: '" + error + "'").ok().err())
                .isEmpty();
    }

    @Test
    void anErrorForATimeIsNoComment() throws IOException {
        assertThat(read("t,y / 1,1 / #REF!,2 / 3,3", "time: 't'").ok().err()).contains("`#REF!` on line 3");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            ds,y / 2020-01-31,1 / 2020-02-29,2 ¦ ¦ time: "ds"
            y,when / 1,Q4 2020 / 2,Q1 2021 ¦ ¦ time: "when"
            p,y / 12.2020,1 / 01.2021,2 ¦ ¦ time: "p"
            Year,y / 2019,1 / 2020,2 ¦ ¦ time: "Year"
            anno,y / 2017,1 / 2018,2 / 2019,3 / 2020,4 ¦ ¦ time: "anno"
            year,month,y / 2020,11,1 / ,12,2 ¦ ¦ time: ["year", "month"]
            date,y / 44136,1 / 44166,2 ¦ ¦ time: "date", dates: excel
            k,month,y / a,202011,1 / b,202011,2 / a,202012,3 ¦ key: 'k' ¦ time: "month"
            """)
    void datesThatAreIgnoredGetAWarningThatSaysWhatToWrite(String text, String options, String remedy)
            throws IOException {
        Run run = read(text, options).ok();
        assertThat(run.column("s", "time")).startsWith("1", "2");
        assertThat(run.err()).contains("add `" + remedy + "`");
        assertThat(read(text, remedy + (options == null ? "" : ", " + options))
                        .ok()
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '¦', textBlock = """
            t,y / 1,1 / 2,2 / 3,3 / 4,4 ¦
            monthly_sales,y / 1990,1 / 2013,2 / 1987,3 / 2001,4 ¦
            id,y / 2001,1 / 2002,2 / 2003,3 / 2004,4 ¦
            years,y / 3,1 / 12,2 ¦
            year,x,y / 2019,1,1 / 2020,1,2 ¦ key: 'year'
            year,y / 2019,1 / 2020,2 ¦ calendar: number
            """)
    void ordinaryNumbersAreNotTakenForDates(String text, String options) throws IOException {
        assertThat(read(text, options).ok().err()).isEmpty();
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
}
