package org.auspex.spark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.report.Engine;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Spark on two local threads writes the local engine's files. */
class EnginesAgreeTest {
    private static final String PANEL =
            "data d = read(\"p.tsv\", key: [\"region\", \"id\"], time: \"t\")\nseries y = d.y\n";

    @TempDir
    Path folder;

    private Fixtures work;

    @BeforeEach
    void writePanel() throws IOException {
        work = new Fixtures(folder);
        work.write("p.tsv", Fixtures.panel(300));
    }

    private Fixtures.Result assertAgree(String spec, int exit, String... options) throws IOException {
        Path file = work.write("a.apx", spec);
        Fixtures.Result local = work.run(file);
        Fixtures.Result spark = work.onSpark(file, options);
        assertThat(local.exit()).as(local.err()).isEqualTo(exit);
        assertThat(spark.exit()).as(spark.err()).isEqualTo(exit);
        assertThat(spark.files().keySet()).isEqualTo(local.files().keySet());
        local.files()
                .forEach((name, text) -> assertThat(spark.files().get(name).lines())
                        .as(name)
                        .containsExactlyElementsOf(text.lines().toList()));
        // Each run has an output folder of its own.
        assertThat(spark.err().replaceAll("out\\d+", "out"))
                .isEqualTo(local.err().replaceAll("out\\d+", "out"));
        return spark;
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "7", "40"})
    void atAnyPartitioningWithPoolsScoresAndFailures(String partitions) throws IOException {
        Fixtures.Result result = assertAgree(PANEL + """
                model m = calibrated(drift(y), origins: 3)
                forecast f = predict(m, horizon: 2)
                forecast twice = predict(calibrated(m, origins: 2), horizon: 1)
                let exam = backtest([m, naive(y)], horizon: 1, origins: 2)
                expect mean(y) < 31
                """, 4, "--partitions", partitions);
        assertThat(result.files().get("failures.csv")).contains("'=ряд 7", "`oops`", "p.tsv:");
        assertThat(result.files().get("results.json")).contains("of all the panel's series");
    }

    @Test
    void gathersOfEveryKind() throws IOException {
        String spec =
                "data d = read(\"" + Path.of("../examples/stores/stores.csv").toAbsolutePath()
                        + "\", time: \"month\", key: [\"region\", \"store\", \"channel\"])\n";
        Fixtures.Result result = assertAgree(spec + """
                series regions = sum(d.sales, by: "region")
                series middle = median(d.sales / regions, by: ["channel", "region"])
                series leaders = sum(top(d.sales, 3), by: [])
                let wanted = d.region == "West" and d.channel == "online"
                forecast added = sum(predict(auto(keep(d.sales, wanted)), horizon: 2), by: [])
                let over_time = total(added)
                series y = hierarchy(d.sales, nested: ["region", "store"], crossed: "channel")
                model coherent = reconciled(theta(y))
                collective both { members: [coherent, naive(y)]
                  combine: inverse_error
                  train: rolling(origins: 4) }
                forecast f = predict(both, horizon: 2)
                let exam = backtest([coherent], horizon: 2, origins: 2)
                let shops = backtest([regress(d.sales, [lag(leaders)])], horizon: 1, origins: 2)
                expect mean(exam.coherent.mase, by: []) < 2
                """, 0, "--partitions", "3");
        assertThat(result.files().get("f.csv")).contains("(all),(all),(all),y,2025-02");
    }

    @Test
    void aFailedKeyTakesItsTotalsWithIt() throws IOException {
        Fixtures.Result result = assertAgree(
                PANEL + "series regions = sum(y, by: \"region\")\nseries all = sum(y, by: [])", 4, "--partitions", "4");
        assertThat(result.files().get("failures.csv")).contains("regions,", ",,all,");
    }

    @Test
    void aWorkbookAtAUrlIsReadThere() throws IOException {
        Path book = folder.resolve("elsewhere.xlsx");
        try (OutputStream out = Files.newOutputStream(book);
                Workbook workbook = new Workbook(out, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("data");
            sheet.value(0, 0, "y");
            IntStream.rangeClosed(1, 4).forEach(row -> sheet.value(row, 0, row));
        }
        Fixtures.Result run = work.onSpark(work.write(
                "a.apx", "let total = sum(read(\"file://" + book.toUri().getPath() + "\").y)"));
        assertThat(run.exit()).as(run.err()).isZero();
        assertThat(run.files().get("results.json")).containsPattern("\"total\" ?: 10\\b");
    }

    @Test
    void panelsJoinEachOtherAndPlainFiles() throws IOException {
        Function<String, String> quarters = key -> IntStream.range(0, 20)
                .mapToObj(i -> key + (2000 + i / 4) + "-Q" + (i % 4 + 1) + "," + (i + key.hashCode() % 5) + "\n")
                .collect(joining());
        work.write(
                "regions.csv",
                "region,t,x\n" + quarters.apply("r0,") + quarters.apply("r1,") + quarters.apply("r2,")
                        + quarters.apply("r9,"));
        work.write("rate.csv", "t,z\n" + quarters.apply(""));
        assertAgree(PANEL + """
                series x = read("regions.csv", key: "region", time: "t").x
                series z = read("rate.csv", time: "t").z
                forecast regional = predict(calibrated(drift(x), origins: 3), horizon: 2)
                forecast f = predict(regress(y, [x * z]), horizon: 2)
                forecast plain = predict(drift(z), horizon: 2)
                """, 4, "--partitions", "5");
    }

    @Test
    void chosenRowsJoinATableOfFactsUnderAnotherName() throws IOException {
        work.write("facts.csv", "area,size\nr0,2\nr1,4\nr2,\n");
        Function<String, String> where = condition -> PANEL.replace(")", ", decimal: comma, where: " + condition + ")");
        Fixtures.Result result = assertAgree(
                where.apply("region != \"r3\" and region != \"r9\" and id != \"=ряд 5\"") + """
                series share = y / read("facts.csv", key: [region: "area"]).size
                forecast f = predict(drift(share), horizon: 1)
                let exam = backtest([naive(share)], horizon: 1, origins: 2)
                """,
                4,
                "--partitions",
                "3");
        assertThat(result.files().get("f.csv")).contains("r0,", "r1,").doesNotContain("r2,", "r3,");
        assertThat(result.err()).contains("`r9`, which is in no row");
        assertThat(assertAgree(where.apply("region == \"r9\""), 3, "--partitions", "3")
                        .err())
                .contains("`r2` and `r3`");
    }

    @Test
    void aFileThatCannotBeCutIsReadWhole() throws IOException {
        work.write("p.tsv", Fixtures.panel(300).replace("r1\t", "\"r\n\"\t"));
        assertAgree(PANEL + "forecast f = predict(auto(y), horizon: 2)", 4, "--partitions", "3");
    }

    @Test
    void aLargeEnsembleIsSpreadInShares() throws IOException {
        assertAgree(
                Files.readString(Path.of("../examples/ussr-growth/ussr-growth.apx"))
                        .replace(
                                "ussr.csv",
                                Path.of("../examples/ussr-growth/ussr.csv")
                                        .toAbsolutePath()
                                        .toString())
                        .replace("20000", "190000")
                        .replaceAll("(?m)^expect.*", ""),
                0);
    }

    @Test
    void errorsInTheFileOrTheSpecAreTheLocalOnes() throws IOException {
        assertAgree(PANEL + "series z = d.why", 2);
        assertAgree("data d = read(\"absent.csv\", key: \"id\")\nseries y = d.y", 3);
        List<String> lines = new ArrayList<>(Fixtures.panel(300).lines().toList());
        for (String wrong : List.of("r1\tk\t45/1/2001\t1", "A heading")) {
            lines.set(3000, wrong);
            work.write("p.tsv", String.join("\n", lines));
            assertThat(assertAgree(PANEL, 3, "--partitions", "6").err()).contains("p.tsv:3001");
        }
    }

    @Test
    void executorsWriteCsvInParts() throws IOException {
        Path spec = work.write("a.apx", PANEL + "forecast f = predict(theta(y), horizon: 2)");
        Fixtures.Result local = work.run(spec);
        Fixtures.Result spark =
                work.onSpark(spec, "--parts", folder.resolve("parts").toString(), "--partitions", "4");
        assertThat(spark.files())
                .as(spark.err())
                .doesNotContainKey("f.csv")
                .containsEntry("failures.csv", local.files().get("failures.csv"));
        assertThat(Fixtures.files(folder.resolve("parts/f"))).hasSize(4);
        assertThat(Fixtures.joined(folder.resolve("parts/f")))
                .isEqualTo(local.files().get("f.csv"));
        assertThat(work.onSpark(spec, "--parts", folder.resolve("parts").toString())
                        .err())
                .contains("is there already");
    }

    @Test
    void parquetIsReadAndWritten() throws IOException {
        work.write(
                "d.csv",
                IntStream.range(0, 90)
                        .mapToObj(i -> i / 9 + ",2020-0" + (i % 9 + 1) + "-01," + (i == 4 ? "" : 1.125 + i * i % 7))
                        .collect(joining("\n", "id,t,y\n", "\n")));
        String spec = "forecast f = predict(drift(read(\"d.csv\", key: \"id\", time: \"t\").y), horizon: 2)";
        String expected = work.run(work.write("a.apx", spec)).files().get("f.csv");
        try (Session session = session()) {
            session.sql()
                    .read()
                    .option("header", true)
                    .option("inferSchema", true)
                    .csv(folder.resolve("d.csv").toString())
                    .coalesce(1)
                    .write()
                    .partitionBy("id")
                    .parquet(folder.resolve("d.parquet").toString());
            // Spark's own reader is the judge of ours, on INT96, legacy decimals and both versions of pages.
            for (String version : List.of("v1", "v2")) {
                Path types = folder.resolve(version);
                session.sql().conf().set("spark.sql.parquet.writeLegacyFormat", version.equals("v1"));
                session.sql()
                        .sql("select timestamp_seconds(3600 * id - 7200), cast(id * 7 + 0.25 as decimal(12, 2)),"
                                + " nullif(id % 5, 2), concat('row ', id), id % 3 = 0 from range(0, 3000, 1, 2)")
                        .toDF("t", "d", "n", "s", "b")
                        .write()
                        .option("parquet.writer.version", version)
                        .option("parquet.page.row.count.limit", 500)
                        .option("compression", version.equals("v1") ? "lz4" : "zstd")
                        .parquet(types.toString());
                List<String> cells = new ArrayList<>();
                DataFile.open(types, version, FileFormat.DETECTED)
                        .views()
                        .get(0)
                        .read(0, row -> cells.add(String.join(",", row.filled())));
                assertThat(cells)
                        .hasSize(3000)
                        .containsExactlyElementsOf(
                                session.sql().read().parquet(types.toString()).collectAsList().stream()
                                        .map(row -> row.getTimestamp(0).toInstant()
                                                + row.mkString(",").replaceAll("^[^,]*|,null", ""))
                                        .sorted()
                                        .toList());
            }
        }
        Path fromParquet = work.write("a.apx", spec.replace("d.csv", "d.parquet"));
        assertThat(work.onSpark(fromParquet).files())
                .containsEntry("f.csv", expected)
                .isEqualTo(work.run(fromParquet).files());
        assertThat(work.onSpark(fromParquet, "--parts", folder.resolve("parts").toString(), "--parquet")
                        .err())
                .isEmpty();
        try (Session session = session()) {
            assertThat(session.sql()
                            .read()
                            .parquet(folder.resolve("parts/f").toString())
                            .collectAsList())
                    .extracting(row -> row.getString(0) + " " + row.getString(2) + " " + row.getDouble(10))
                    .containsExactlyInAnyOrderElementsOf(expected.lines()
                            .skip(1)
                            .map(line -> line.split(",", -1))
                            .map(row -> row[0] + " " + row[2] + " " + Double.parseDouble(row[10]))
                            .toList());
        }
    }

    @Test
    void jsonIsRead() throws IOException {
        work.write(
                "d.json",
                IntStream.range(0, 12)
                        .mapToObj(i -> "{\"id\":" + i % 2 + ",\"t\":" + i / 2 + ",\"y\":" + (i == 5 ? "[]" : i) + "}")
                        .collect(joining(",", "[", "]")));
        Path spec = work.write(
                "a.apx", "forecast f = predict(drift(read(\"d.json\", key: \"id\", time: \"t\").y), horizon: 2)");
        Map<String, String> local = work.run(spec).files();
        assertThat(local.get("failures.csv")).contains("d.json, row 6");
        assertThat(work.onSpark(spec).files()).isEqualTo(local);
    }

    private static Session session() {
        return new Session(
                new Engine.Options(Optional.empty(), Map.of(), Optional.empty(), Optional.empty(), false), 2);
    }
}
