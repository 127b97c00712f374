package org.auspex.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.auspex.compiler.Compilation;
import org.auspex.runtime.numerics.Workers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits, kills and runs that meet. */
@Tag("thorough")
class SafetyTest {
    @TempDir
    Path folder;

    private Run inSmallHeap(String spec) throws Exception {
        Path out = folder.resolve("out");
        return Launch.finish(
                Launch.of(
                        List.of("-Xmx256m"),
                        "run",
                        new Workspace(folder).write("a.apx", spec).toString(),
                        "--out",
                        out.toString(),
                        "--no-cache"),
                out);
    }

    /** Packed parts may follow one another in a gzip file. */
    private void writePacked(String name, String piece, int millions) throws IOException {
        ByteArrayOutputStream part = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(part)) {
            out.write(piece.repeat(1_000_000).getBytes(UTF_8));
        }
        try (OutputStream out = Files.newOutputStream(folder.resolve(name))) {
            for (int i = 0; i < millions; i++) {
                part.writeTo(out);
            }
        }
    }

    @Test
    void dataPastALimitAreRefusedInASmallHeap() throws Exception {
        writePacked("cells.gz", ",,,,,,,,,\n", 21);
        writePacked("line.gz", "1", 300);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("big.xlsx")))) {
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            byte[] zeros = new byte[1 << 20];
            for (int i = 0; i < 960; i++) {
                zip.write(zeros);
            }
        }
        new Workspace(folder).write("span.csv", "t,y\n1,1\n2,1\n19000000,1\n");
        inSmallHeap(
                        "let all = 1\ndata a = read(\"cells.gz\")\ndata b = read(\"line.gz\")\ndata c = read(\"big.xlsx\")\ndata d = read(\"span.csv\", time: \"t\")")
                .failsWith(
                        3, "more than 200,000,000 cells", "longer than 8 MB", "unpacks to more than 1 GB", "mistyped");
    }

    @Test
    void aBacktestLetsGoOfItsOrigins() throws Exception {
        new Workspace(folder)
                .write(
                        "long.csv",
                        IntStream.range(0, 20_000)
                                .mapToObj(i -> "" + i % 7)
                                .collect(Collectors.joining("\n", "y\n", "\n")));
        inSmallHeap("""
                let exam = backtest([naive(read("long.csv").y)], horizon: 1, origins: 1050)
                expect near(exam.naive.mae, 12 / 7, 1e-9)
                """).ok();
    }

    @Test
    void specsPastALimitAreRefusedInASmallHeap() throws Exception {
        Workspace work = new Workspace(folder);
        work.write("big.apx", "#".repeat(2_000_001));
        work.write("deep.apx", "let a = " + "(".repeat(900_000));
        IntStream.range(0, 201).forEach(i -> work.write(i + ".apx", "import \"" + (i + 1) + ".apx\""));
        inSmallHeap(work.monthly(1, 2, 4) + """
                import "big.apx"
                import "deep.apx"
                import "0.apx"
                perturbation p { members: 1e9 }
                forecast f = predict(naive(y), horizon: 1e6, under: p)
                """)
                .failsWith(
                        2,
                        "the limit is 2 MB",
                        "nested more than 100",
                        "at most 200 files",
                        "`members` must be",
                        "`horizon` must be");
    }

    @Test
    void runningOutOfMemoryIsAPlainMessage() throws Exception {
        inSmallHeap(
                        new Workspace(folder).monthly(1, 2, 4, 3)
                                + "perturbation p { members: 20000\nnoise: normal }\nforecast f = predict(naive(y), horizon: 4000, under: p)")
                .failsWith(3, "out of memory", "-Xmx");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void aKilledRunLeavesThePreviousOutputWholeAndTheNextClearsUp() throws Exception {
        Workspace work = new Workspace(folder);
        Path out = folder.resolve("runs/out");
        Path quick = work.write("quick.apx", "let a = 1");
        Run first = Run.of(quick, out).ok();
        Map<String, String> before = first.stableFiles();
        Random random = new Random(1);
        work.write(
                "d.csv",
                IntStream.range(0, 60_000)
                        .mapToObj(i -> i / 60 + "," + random.nextInt(99))
                        .collect(joining("\n", "id,y\n", "\n")));
        Path slow = work.write(
                "slow.apx", "forecast f = predict(arima(read(\"d.csv\", key: \"id\", period: 12).y), horizon: 2)");
        Process process = Launch.of(List.of(), "run", slow.toString(), "--out", out.toString(), "--no-cache")
                .start();
        while (process.isAlive() && Workspace.find(out.getParent(), 2, "f.csv").isEmpty()) {
            Thread.sleep(20);
        }
        assertThat(process.destroyForcibly().waitFor()).isNotZero();
        assertThat(first.stableFiles()).isEqualTo(before);
        Run.of(quick, out).ok();
        assertThat(out.getParent().toFile().list()).containsExactly("out");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void runsAtOnceDoNotMixTheirFiles(boolean besideUsersFile) {
        Workspace work = new Workspace(folder);
        String data = work.monthly(1, 2, 4);
        if (besideUsersFile) {
            work.write("out/mine.txt", "mine");
        }
        List<CompletableFuture<Run>> runs = IntStream.range(0, 8)
                .mapToObj(i -> work.write(i + ".apx", data + "series s" + i + " = y + " + i))
                .map(spec -> CompletableFuture.supplyAsync(
                        () -> Run.of(spec, folder.resolve("out")), task -> new Thread(task).start()))
                .toList();
        Run last = runs.stream().map(run -> run.join().ok()).toList().get(0);
        List<String> tables = last.stableFiles().keySet().stream()
                .filter(name -> name.endsWith(".csv"))
                .toList();
        assertThat(tables).hasSize(1);
        assertThat(last.result(tables.get(0).replace(".csv", "")).size()).isEqualTo(3);
        assertThat(Files.exists(folder.resolve("out/mine.txt"))).isEqualTo(besideUsersFile);
    }

    @Test
    void keysNeverBecomePathsOrFormulas() {
        Workspace work = new Workspace(folder);
        work.write("d.csv", "id,=y\n../../x,1\n=1+1,2\n@a\u001b[2J,3\n");
        Run run = work.run("forecast f = predict(naive(read(\"d.csv\", key: \"id\")[\"=y\"]), horizon: 1)")
                .ok();
        assertThat(run.column("f", "id")).containsExactly("../../x", "'=1+1", "'@a\u001b[2J");
        assertThat(run.column("f", "variable")).containsOnly("'=y");
        assertThat(run.stableFiles()).containsOnlyKeys("f.csv", "report.html", "results.json");
        assertThat(run.out() + run.err()).doesNotContain("\u001b");
    }

    @Test
    void aLongSumFitsInASmallHeap() throws Exception {
        Run run = inSmallHeap(new Workspace(folder).monthly(1, 2, 4) + "series a = y" + " + y".repeat(8999))
                .ok();
        assertThat(run.numbers("a", "value")).containsExactly(9000, 18000, 36000);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theLimitOfAChainIsTheSameInAnyOrder(boolean backwards) {
        Workspace work = new Workspace(folder);
        IntFunction<String> chain = length -> IntStream.range(0, length)
                .map(i -> backwards ? length - 1 - i : i)
                .mapToObj(i -> "let a" + i + " = " + (i == 0 ? "1" : "a" + (i - 1) + " + 1") + "\n")
                .collect(Collectors.joining());
        assertThat(work.run(chain.apply(2100)).ok().number("a2099")).isEqualTo(2100);
        // Compiling the longest is slow, so it is done only in the order that is the deeper.
        if (backwards) {
            Path longest = work.write("a.apx", chain.apply(10_000));
            assertThat(Workers.onDeepStack(() -> Compilation.of(longest, Map.of()))
                            .program())
                    .isPresent();
        }
        work.run(chain.apply(10_001)).failsWith(2, "more than 10,000 declarations");
    }
}
