package org.auspex.runtime.data.file.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings, quotes and gzip lose no row, and damage is refused. */
class TextFileTest {
    private static final String CLEAN = "time,value\n2020-11,1234.5\n2020-12,-2\n2021-01,\n2021-02,0.25\n";
    private static final String RUSSIAN =
            "Месяц;Расход, м³\nноябрь 2020;1 234,5\nдекабрь 2020;-2\nянварь 2021;…\nфевраль 2021;0,25\n"
                    .replace("³", "3");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1251", "KOI8-R", "IBM866"})
    void findsTheEncodingUnderAnyLineEndingAndGzip(String encoding) throws IOException {
        for (String ending : List.of("\n", "\r\n", "\r")) {
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream out = ending.equals("\r") ? new GZIPOutputStream(packed) : packed) {
                out.write(RUSSIAN.replace("\n", ending).getBytes(encoding));
            }
            assertThat(Read.of(folder, packed.toByteArray(), "time: 'месяц'", "Расход, м3")
                            .csv())
                    .isEqualTo(CLEAN);
        }
    }

    @Test
    void tellsWesternTextFromCyrillicAndRefusesAMixture() throws IOException {
        assertThat(Read.of(folder, "Année;Größe\n2020;3 €\n".getBytes("windows-1252"), "time: 'année'", "größe")
                        .cells())
                .containsExactly("3");
        ByteArrayOutputStream mixed = new ByteArrayOutputStream();
        mixed.write("y,место\n1,Ока\n".getBytes(UTF_8));
        mixed.write("2,Ока\n".getBytes("windows-1251"));
        Read.of(folder, mixed.toByteArray(), "", "y").failsWith("d.csv:3", "not UTF-8");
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
        assertThat(Read.of(folder, text.getBytes(encoding), "time: 't'", name).values())
                .startsWith(1200.5, 2200.5);
    }

    @Test
    void aKeyOnEveryRowDoesNotHideThatTheCodePageIsUnknown() throws IOException {
        String text = "k,y,c\n" + "Zürich,1,a\n".repeat(50) + "Zürich,1,北京的销售额\n";
        assertThat(Read.of(folder, text.getBytes("GBK"), null, "y").warnings()).contains("name it with `encoding:`");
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
        assertThat(Read.of(folder, text, "time: 't'" + Objects.toString(options, ""))
                        .values())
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
        Read.of(folder, text, "time: 't'").failsWith(place, cause);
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
    void everyMemberOfAGzipFileMustBeSound() throws IOException {
        byte[] whole = gzip("y\n1\n", "", "2\n");
        int last = gzip("y\n1\n", "").length;
        assertThat(Read.of(folder, Arrays.copyOf(whole, 5000), null, "y").values())
                .containsExactly(1, 2);
        byte[] appended = Arrays.copyOf(whole, whole.length + 1);
        appended[whole.length] = '3';
        Read.of(folder, appended, null, "y").failsWith("damaged or cut short");
        for (int at : new int[] {last, last + 1, last + 2, last + 11, whole.length - 5, whole.length - 1}) {
            byte[] flipped = whole.clone();
            flipped[at] ^= 8;
            Read.of(folder, flipped, null, "y").failsWith("damaged or cut short");
            Read.of(folder, Arrays.copyOf(whole, Math.max(last + 1, at)), null, "y")
                    .failsWith("damaged or cut short");
        }
    }
}
