package org.auspex.runtime.data.file.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.Roles;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.table.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files come from other libraries; {@code parquet/write.mjs} and {@code write.py} say how. Spark's are tried with its engine. */
class ParquetTest {
    @TempDir
    Path folder;

    private static byte[] bytes(String name) throws IOException {
        try (InputStream in = ParquetTest.class.getResourceAsStream("/parquet/" + name + ".parquet")) {
            return in.readAllBytes();
        }
    }

    private Path put(String name, String path) throws IOException {
        Files.createDirectories(folder.resolve(path).getParent());
        return Files.write(folder.resolve(path), bytes(name));
    }

    private static DataFile open(Path file) {
        return DataFile.open(file, "d", FileFormat.DETECTED);
    }

    private static List<List<String>> rows(Path file) {
        List<List<String>> rows = new ArrayList<>();
        open(file)
                .views()
                .get(0)
                .read(
                        0,
                        row -> rows.add(IntStream.range(0, row.cells().size())
                                .mapToObj(row::text)
                                .toList()));
        return rows;
    }

    private static String decimal(long unscaled, int scale) {
        return BigDecimal.valueOf(unscaled, scale).stripTrailingZeros().toPlainString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"duckdb-snappy", "duckdb-gzip", "duckdb-v2-zstd", "polars-lz4", "arrow-v2-groups"})
    void everyCellIsWhatWasWritten(String name) throws IOException {
        assertThat(rows(put(name, "d")))
                .containsExactlyElementsOf(IntStream.range(0, 150)
                        .mapToObj(i -> List.of(
                                LocalDate.of(1969, 12, 1).plusDays(i).toString(),
                                LocalDateTime.of(1969, 12, 31, 20, 0).plusHours(i) + ":00",
                                "shop " + i % 3,
                                "row " + i,
                                i % 7 == 3 ? "" : decimal(125L * (i * i - 50), 3),
                                decimal(1_000_003L * i * i - 99, 0),
                                decimal(i - 9, 1),
                                String.valueOf(i % 3 == 0),
                                decimal(1001L * (i - 9), 3),
                                decimal(1001L * (i - 9), 3)))
                        .toList());
    }

    @Test
    void rarerTypes() throws IOException {
        Path file = put("types", "d");
        assertThat(String.join(" ", rows(file).get(0)))
                .isEqualTo("4000000000 18000000000000000000 -5 13:05:00 2020-01-02T03:04:05 2020-01-02T03:04:05"
                        + " 2020-01-02T02:04:05Z 00112233-4455-6677-8899-aabbccddeeff 0xff 1   +5881580-07-11");
        RowSource table = open(file).views().get(0);
        assertThat(table.schema().orElseThrow().names()).contains("point.a", "point.b.c");
        assertThat(table.description()).endsWith("`list`");
    }

    @Test
    void aDataFramesZonesAndPeriodsAreKept() throws IOException {
        Read tokyo = new Read(put("arrow-tokyo", "d"), "time: day", "y");
        assertThat(tokyo.times()).startsWith("2020-01-02", "2020-01-03");
        assertThat(tokyo.values()).containsExactly(1.5, -2, 0.25, Math.pow(2, -20));
        // As pandas 1.5 prints Period(ordinal, freq).
        assertThat(rows(put("pandas-notes", "d")).get(0))
                .containsExactly("2020-02", "2020-Q2", "2020-01-06", "2020", "2020-01-02T00:00:00+09:00");
    }

    /** The first days are those of pandas' {@code start_time}. */
    @Test
    void periodsOfAnyFrequencyAreDatedByTheirStarts() throws IOException {
        assertThat(rows(put("pandas-periods", "d")).get(1))
                .containsExactly(
                        "1970-Q1",
                        "1969-12",
                        "1970-07",
                        "1969-12-29",
                        "1970-01",
                        "1969-12-26T00:15",
                        "1970-01-01",
                        "period[ms]: use to_timestamp()");
        assertThat(rows(put("polars-types", "e")).get(1)).startsWith("1970-Q1");
    }

    @ParameterizedTest
    @CsvSource({
        "pandas-types, s",
        "pandas-types, ms",
        "pandas-types, ns",
        "polars-types, inner.wait",
        "fastparquet-lz4, wait",
        "duckdb-intervals, wait"
    })
    void durationsAreHoursWhateverTheirUnit(String name, String column) throws IOException {
        Read read = new Read(put(name, "d"), "", column);
        assertThat(read.cells()).containsExactly("1.5", "", "49");
        assertThat(read.warnings()).contains("`" + column + "` holds durations, which are read in hours");
    }

    @Test
    void durationsAsTimesAreSecondsAndMonthsAreNoDuration() throws IOException {
        assertThat(new Read(put("pandas-types", "d"), "time: since", "y").times())
                .containsExactly("0", "86400000", "172800000");
        new Read(put("duckdb-intervals", "e"), "", "term").failsWith("an interval of 2 months");
    }

    @Test
    void theNotedZoneIsThatOfTheCalendar() throws IOException {
        Path file = put("pandas-types", "d");
        assertThat(new Read(file, "time: london", "y")
                        .dataset()
                        .times()
                        .calendar()
                        .zone())
                .contains(ZoneId.of("Europe/London"));
        assertThat(new Read(file, "time: london, zone: MST", "y")
                        .dataset()
                        .times()
                        .calendar()
                        .zone()
                        .map(ZoneId::normalized))
                .contains(ZoneOffset.ofHours(-7));
        Read fixed = new Read(file, "time: est", "y");
        assertThat(fixed.times()).startsWith("2024-01-01T05:00");
        assertThat(fixed.warnings()).doesNotContain("zone");
        assertThat(new Read(put("polars-types", "e"), "time: inner.day", "inner.wait").times())
                .startsWith("2024-01-01");
    }

    @Test
    void anUnknownZoneMattersOnlyInTheTimeColumn() throws IOException {
        Path file = put("duckdb-intervals", "d");
        assertThat(new Read(file, "", "y").values()).containsExactly(0, 1, 2);
        new Read(file, "time: t", "y").failsWith("unknown time zone `Mars/Gale`", "zone:");
        assertThat(new Read(file, "time: t, zone: UTC", "y").times()).startsWith("2024-01-01");
    }

    @Test
    void aRangeOfLabelsIsAColumn() throws IOException {
        Path file = put("pandas-range", "d");
        assertThat(new Read(file, "time: year", "y").csv()).isEqualTo("time,value\n1990,3\n1995,2\n2000,1\n");
        assertThat(new Read(file, "", "y").warnings()).contains("time: \"year\"");
        assertThat(new Read(put("pandas-range-part", "e"), "", "y").warnings())
                .contains("did not store the index `year`");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pandas-sorted", "fastparquet-sorted", "pandas-named-index"})
    void anIndexIsNoSeries(String name) throws IOException {
        Path file = put(name, "d");
        assertThat(new Read(file, "time: t, key: shop, layout: wide", "value").cells())
                .containsExactly("5", "6", "7", "8", "9", "10");
        assertThat(Roles.guess(open(file), Arrangement.DETECTED, "d").values()).startsWith("a", "b");
    }

    @Test
    void wholeNumbersMayCountFrom1970() throws IOException {
        Path file = put("pandas-types", "d");
        assertThat(new Read(file, "time: stamp", "y").times()).startsWith("1990-01-01", "1990-01-02");
        assertThat(new Read(file, "time: stamp, dates: numbers", "y").times()).startsWith("631152000");
    }

    @Test
    void aFolderIsOneTableWithItsPartitionsAsColumns() throws IOException {
        Path first = put("days", "d/shop=a%2Fb+c/part-0");
        put("days", "d/shop=10/part-0");
        put("days", "d/shop=9/part-0");
        Files.writeString(folder.resolve("d/_SUCCESS"), "");
        Files.writeString(folder.resolve("d/shop=9/.part-0.crc"), "crc");
        Path table = folder.resolve("d");
        assertThat(rows(table).stream().map(row -> row.get(2)).distinct()).containsExactly("9", "10", "a/b+c");
        assertThat(new Read(table, "time: day, aggregate: sum", "y").values()).containsExactly(0, 3, 6);
        new Read(table, "time: day", "y").failsWith("in row 1 of `d/shop=9/part-0` and row 1 of `d/shop=10/part-0`");

        String hash = open(table).hash();
        Files.move(first, first.resolveSibling("part-1"));
        assertThat(open(table).hash()).isEqualTo(hash);
        Files.move(first.getParent(), table.resolve("shop=z"));
        assertThat(open(table).hash()).isNotEqualTo(hash);
        assertThat(open(put("days", "e")).hash()).isEqualTo(Hashes.of(bytes("days")));
    }

    @Test
    void errorsNameThePartAndItsRow() throws IOException {
        put("days", "d/a");
        put("undated", "d/b");
        new Read(folder.resolve("d"), "time: day", "y").failsWith("column `day` is empty", "d/b, row 3");
        assertThat(new Read(folder.resolve("d"), "time: day, last_line: 5", "z").warnings())
                .contains("`d/a` lacks `z`");
        new Read(put("duckdb-gzip", "e"), "time: day", "label").failsWith("`row 0`", "e, row 1");
    }

    @Test
    void foldersThatWouldMisleadAreRefused() throws IOException {
        Read read = new Read(put("days", "d/a").getParent(), "time: day", "y");
        Path other = Files.writeString(folder.resolve("d/b.csv"), "day,y");
        read.failsWith("`b.csv` is not one");
        other = Files.move(other, other.resolveSibling("_temporary"));
        read.failsWith("still being written");
        Files.move(other, other.resolveSibling("_delta_log"));
        read.failsWith("rows that were deleted");
    }

    @Test
    void whatCannotBeReadSaysWhy() throws IOException {
        new Read(put("brotli", "d"), "", "y").failsWith("brotli; write it with snappy");
        Read.of(folder, Arrays.copyOf(bytes("days"), 200), "", "y").failsWith("damaged or cut short");
        assertThatThrownBy(new Read(put("days", "d"), "header: 1", "y")::cells).hasMessageContaining("does not apply");
        assertThat(Read.of(folder, "PAR1,y\n1,2\n".getBytes(UTF_8), "", "y").values())
                .containsExactly(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "duckdb-v2-zstd",
                "polars-lz4",
                "arrow-v2-groups",
                "arrow-tokyo",
                "types",
                "polars-types",
                "pandas-range",
                "fastparquet-lz4"
            })
    void damageIsNeverAFaultOfOurs(String name) throws IOException {
        Random random = new Random(1);
        for (int i = 0; i < Integer.getInteger("damage", 40); i++) {
            byte[] bytes = bytes(name);
            bytes[5 + random.nextInt(bytes.length - 5)] = (byte) random.nextInt();
            try {
                rows(Files.write(folder.resolve("d"), bytes));
            } catch (Failure refused) {
                assertThat(refused).hasMessageContaining("`d`");
            }
        }
    }
}
