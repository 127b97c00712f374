package org.auspex.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.compiler.Compilation;
import org.auspex.runtime.cache.Store;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.report.Engine;
import org.auspex.runtime.report.Publication;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Run, change one thing, run again: what was skipped, and that nothing shows it. */
class CacheTest {
    private static final String MODELS = """
            model a = theta(y)
            model b = trend(y, shape: linear)
            forecast fa = predict(a, horizon: 3)
            forecast fb = predict(b, horizon: 3)
            let exam = backtest([a, naive(y)], horizon: 2, origins: 2)
            expect fa.mean[32] > 0
            """;
    private static final String PANEL = "data d = read(\"p.csv\", key: \"id\")\nseries y = d.y\n";

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void writePanel() {
        work = new Workspace(folder);
        work.write("p.csv", panel(0));
    }

    private static String panel(int shiftOfLast) {
        Random random = new Random(1);
        return IntStream.range(0, 120)
                .mapToObj(i -> "k" + i / 30 + "," + (100 + i % 30 + random.nextInt(9) + (i == 119 ? shiftOfLast : 0)))
                .collect(joining("\n", "id,y\n", "\n"));
    }

    private Run cached(String spec, String... options) {
        Run run = work.run(
                        spec,
                        Stream.concat(
                                        Stream.of(
                                                "--cache",
                                                folder.resolve("cache").toString()),
                                        Stream.of(options))
                                .toArray(String[]::new))
                .ok();
        assertThat(run.stableFiles()).isEqualTo(work.run(spec, options).stableFiles());
        return run;
    }

    private static int misses(Run run) {
        return run.json("run.json").get("cache_misses").asInt();
    }

    private String graph(String spec) {
        return Run.command(
                        folder,
                        "graph",
                        work.write("spec.apx", spec).toString(),
                        "--cache",
                        folder.resolve("cache").toString())
                .ok()
                .out();
    }

    @Test
    void editingAModelRecomputesOnlyWhatDependsOnIt() {
        assertThat(graph(PANEL + MODELS)).contains("a is stale for all 4 keys: no run");
        cached(PANEL + MODELS);
        assertThat(misses(cached("# A comment\n" + PANEL + MODELS))).isZero();
        String edited = PANEL + MODELS.replace("linear", "exponential");
        assertThat(graph(edited))
                .contains(
                        "\na is cached",
                        "b is stale for all 4 keys: its definition changed",
                        "fb is stale for all 4 keys: it depends on `b`");
        assertThat(cached(edited).json("run.json").get("recomputed").toString()).isEqualTo("[\"b\",\"fb\"]");
    }

    @Test
    void editingOneKeysDataRecomputesThatKey() {
        int all = misses(cached(PANEL + MODELS));
        work.write("p.csv", panel(7).replace(",", ";"));
        assertThat(graph(PANEL + MODELS)).contains("exam is stale for 1 of 4 keys: the data in `p.csv` changed");
        assertThat(misses(cached(PANEL + MODELS))).isEqualTo(all / 4);
    }

    @Test
    void bandsThatBorrowFromOtherKeysFollowTheirData() {
        String spec = PANEL + "forecast f = predict(calibrated(naive(y), origins: 5), horizon: 1)";
        double before = cached(spec).numbers("f", "hi95")[0];
        work.write("p.csv", panel(90));
        Run after = cached(spec);
        assertThat(after.numbers("f", "hi95")[0]).isNotEqualTo(before);
        assertThat(after.json("run.json").get("cache_hits").asInt())
                .as("the other keys' past errors")
                .isEqualTo(3);
    }

    @Test
    void aSeedASettingOrTheReportNeverLeavesAStaleResult() {
        String spec = PANEL
                + "let h = 2\nmodel m = drift(y)\nperturbation p { noise: normal\nmembers: 50 }\nforecast f = predict(m, horizon: h, under: p)\n";
        Run first = cached(spec + "report \"R\" { show h }");
        assertThat(cached(spec + "seed 1").text("f.csv")).isNotEqualTo(first.text("f.csv"));
        assertThat(cached(spec, "--set", "h=3").column("f", "time")).hasSize(12);
        assertThat(cached(spec).text("f.csv")).isEqualTo(first.text("f.csv"));
    }

    @Test
    void damagedOrMissingEntriesAreRecomputed() throws IOException {
        int all = misses(cached(PANEL + MODELS));
        List<Path> entries = Workspace.find(folder.resolve("cache"), 3, "").stream()
                .filter(Files::isRegularFile)
                .toList();
        byte[] another = Files.readAllBytes(entries.get(0));
        for (int i = 0; i < entries.size(); i++) {
            byte[] bytes = Files.readAllBytes(entries.get(i));
            bytes[bytes.length / 2] ^= 1;
            Files.write(entries.get(i), i % 3 == 0 ? bytes : i % 3 == 1 ? another : Arrays.copyOf(bytes, i));
        }
        assertThat(misses(cached(PANEL + MODELS))).isEqualTo(all);
        assertThat(misses(cached(PANEL + MODELS))).isZero();
        work.run(PANEL + MODELS, "--cache", folder.resolve("p.csv").toString()).ok();
    }

    @Test
    void anInterruptedPanelResumes() {
        Program program = Compilation.of(work.write("spec.apx", PANEL + MODELS), Map.of())
                .program()
                .orElseThrow();
        Setup setup = Setup.local(1).withCache(Optional.of(new Store(folder.resolve("cache"), 100)));
        assertThatThrownBy(() -> new Publication(program, setup, Engine.local(), (done, total) -> {
                            if (done == 3) {
                                throw new IllegalStateException("interrupted");
                            }
                        })
                        .run(folder.resolve("lost")))
                .hasMessage("interrupted");
        Run resumed = cached(PANEL + MODELS);
        assertThat(resumed.json("run.json").get("cache_hits").asInt()).isEqualTo(3 * misses(resumed));
    }

    @Test
    void runsAtOnceShareTheCache() {
        Path spec = work.write("spec.apx", PANEL + MODELS);
        Map<String, String> fresh = Run.of(spec, folder.resolve("fresh")).stableFiles();
        assertThat(IntStream.range(0, 6)
                        .parallel()
                        .mapToObj(i -> Run.of(
                                        spec,
                                        folder.resolve("run" + i),
                                        "--cache",
                                        folder.resolve("cache").toString())
                                .ok()
                                .stableFiles()))
                .containsOnly(fresh);
    }
}
