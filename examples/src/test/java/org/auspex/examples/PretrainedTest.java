package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With a tiny network, whose answers {@code tiny-network/make.py} had from PyTorch. */
class PretrainedTest {
    private static final String OPENING = """
            data d = read("d.csv", time: "t", key: "k")
            let tiny(terms, pooled) = pretrained(d.y, terms, model: "net", pooled: pooled)
            let ahead(m) = predict(m, horizon: 9, after: last_value, levels: [50, 90])
            """;

    private static final String ALL = OPENING + """
            forecast alone = ahead(tiny([], false))
            forecast together = ahead(tiny([], true))
            forecast told = ahead(tiny([d.x], false))
            forecast told_together = ahead(tiny([d.x], true))
            """;

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void copyTheNetwork() throws IOException {
        work = new Workspace(folder);
        work.write("d.csv", Workspace.read(RealWeights.TINY.resolve("d.csv")));
        work.write("net/config.json", Workspace.read(RealWeights.TINY.resolve("config.json")));
        Files.copy(RealWeights.TINY.resolve("model.safetensors"), folder.resolve("net/model.safetensors"));
    }

    private void changeWeights(UnaryOperator<byte[]> change) throws IOException {
        Path file = folder.resolve("net/model.safetensors");
        FileTime before = Files.getLastModifiedTime(file);
        Files.move(
                Files.write(folder.resolve("changed"), change.apply(Files.readAllBytes(file))),
                file,
                StandardCopyOption.REPLACE_EXISTING);
        Files.setLastModifiedTime(file, FileTime.fromMillis(before.toMillis() + 1000));
    }

    @Test
    void givesTheQuantilesOfPyTorchWithGapsRegressorsAndGroups() {
        Run run = work.run(ALL).ok();
        Run peer = new Run(0, "", "", RealWeights.TINY);
        for (String column : List.of("lo90", "lo50", "median", "hi50", "hi90")) {
            assertThat(Stream.of("alone", "together", "told", "told_together")
                            .flatMapToDouble(name -> Arrays.stream(run.numbers(name, column)))
                            .toArray())
                    .containsExactly(peer.numbers("expected", column), within(2e-3));
        }
    }

    @Test
    void neitherThreadsNorTheOrderOfRowsNorOtherGroupsChangeAByte() {
        Run one = work.run(ALL, "--threads", "1").ok();
        List<String> rows =
                new ArrayList<>(Workspace.read(folder.resolve("d.csv")).lines().toList());
        Collections.reverse(rows.subList(1, rows.size()));
        work.write("d.csv", String.join("\n", rows));
        assertThat(work.run(ALL, "--threads", "2").ok().text("told_together.csv"))
                .isEqualTo(one.text("told_together.csv"));
        Run single = work.run(ALL.replace("key: \"k\"", "where: k == \"c\"")).ok();
        assertThat(one.column("told", "median"))
                .endsWith(single.column("told", "median").toArray(String[]::new));
    }

    @Test
    void aScenarioLeavesTheLeadsBeforeItsChangeAsTheyWere() {
        Run run = work.run(OPENING + """
                model m = tiny([d.x], true)
                forecast base = predict(m, horizon: 4, after: last_value, assume: [x: 5])
                forecast effect = predict(m, like: base, assume: [x: [5, 5, 7, 7]]) - base
                expect first(effect.mean) == 0 and first(effect.sd) == 0 and last(effect.mean) != 0 and last(effect.sd) > 0
                """).ok();
        assertThat(run.err()).contains("tends to understate").doesNotContain("base:");
    }

    @Test
    void aRunningTotalGoesOnFromItsLastValueAndNeverFalls() {
        double[] total = Statistics.tabulate(40, t -> t * t + t % 3);
        Run run = work.run(work.monthly(total) + "forecast f = predict(pretrained(y, model: \"net\"), horizon: 6)")
                .ok();
        assertThat(run.notes("f")).contains("by its increments");
        assertThat(run.numbers("f", "lo95")).isSorted();
        assertThat(run.numbers("f", "lo95")[0]).isBetween(total[39], total[39] + 200);
    }

    @Test
    void oneValueIsEnoughWithAWarning() {
        Run run = work.run(work.monthly(5) + "forecast f = predict(pretrained(y, model: \"net\"), horizon: 2)")
                .ok();
        assertThat(run.notes("f")).contains("its bands say little");
        assertThat(run.numbers("f", "median")).hasSize(2);
    }

    @Test
    void fetchChecksTheWeightsThatASpecNames() {
        assertThat(Run.command(folder, "fetch", work.write("spec.apx", ALL).toString())
                        .ok()
                        .out())
                .startsWith("net is ready")
                .hasLineCount(1);
        assertThat(Run.command(
                                folder,
                                "fetch",
                                work.write("spec.apx", "let a = 1").toString())
                        .ok()
                        .out())
                .contains("no weights");
    }

    @Test
    void theCacheAndALockSeeOtherWeights() throws IOException {
        String cache = folder.resolve("cache").toString();
        String before = work.run(ALL, "--cache", cache).ok().text("together.csv");
        String spec = folder.resolve("spec.apx").toString();
        Run.command(folder, "lock", spec).ok();
        assertThat(Workspace.read(folder.resolve("spec.lock")))
                .contains(Hashes.of(Files.readAllBytes(folder.resolve("net/model.safetensors"))));
        changeWeights(bytes -> {
            bytes[bytes.length - 2] ^= 0x40;
            return bytes;
        });
        assertThat(work.run(ALL, "--cache", cache).ok().text("together.csv")).isNotEqualTo(before);
        assertThat(Run.command(folder, "verify", spec).failsWith(1).out()).contains("net changed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Chronos2Model  | BertModel             | the architecture `BertModel`
            "d_model": 14  | "d_model": 2000000000 | `d_model` must be
            "d_ff": 25     | "d_ff": 26            | does not have the shape
            "num_layers": 2 | "num_layers": 3      | lacks the tensor
            "d_ff": 25     | "d_ff" 25             | its JSON cannot be read
            """)
    void aWrongConfigurationIsNamed(String right, String wrong, String cause) {
        work.write(
                "net/config.json",
                Workspace.read(folder.resolve("net/config.json")).replace(right, wrong));
        work.run(ALL).failsWith(3, cause);
    }

    @ParameterizedTest
    @CsvSource({"100, Git LFS", "2000, no safetensors file", "20000, it ends before"})
    void weightsThatAreCutShortAreNamed(int length, String cause) throws IOException {
        changeWeights(bytes -> Arrays.copyOf(bytes, length));
        work.run(ALL).failsWith(3, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            predict(pretrained(d.y, model: "nowhere"), horizon: 3)     | there is no folder `nowhere`
            predict(pretrained(d.y, model: "some/other"), horizon: 3)  | name its revision
            predict(pretrained(d.y, model: "net"), horizon: 33)        | at most 32 steps
            predict(auto(d.y, pretrained: true, edition: 2), horizon: 3) | needs the third edition
            """)
    void whatCannotBeDoneIsRefused(String call, String cause) {
        assertThat(work.run("data d = read(\"d.csv\", time: \"t\", key: \"k\")\nforecast f = " + call)
                        .err())
                .contains("error:", cause);
    }
}
