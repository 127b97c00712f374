package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.auspex.runtime.data.Hashes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command's contract: exit codes, options and files. */
class CommandTest {
    private static final String FORECAST = "forecast f = predict(drift(y), horizon: 2)\n";

    @TempDir
    Path folder;

    private Workspace work;
    private String data;

    @BeforeEach
    void writeData() {
        work = new Workspace(folder);
        data = work.monthly(1, 3, 2, 5, 4, 7);
    }

    @Test
    void writesTheFilesOfTheContract() {
        Run run = work.run(data + FORECAST + "series third = y / 3").ok();
        assertThat(folder.resolve("out0").toFile().list())
                .containsExactlyInAnyOrder("report.html", "results.json", "run.json", "f.csv", "third.csv");
        assertThat(run.text("f.csv"))
                .startsWith("variable,time,mean,median,sd,control,lo80,hi80,lo95,hi95\ny,2000-07,8.2,8.2,");
        assertThat(run.numbers("third", "value")[0]).isEqualTo(1.0 / 3);
        assertThat(run.json("results.json").get("format").asInt()).isEqualTo(1);
        assertThat(run.number("f.mean.2000-07")).isEqualTo(8.2);
        assertThat(run.json("run.json").get("inputs").get("y.csv").asText())
                .isEqualTo(Hashes.of(Workspace.read(folder.resolve("y.csv"))));
    }

    @Test
    void aFailedExpectationPrintsBothSidesAndStillWrites() {
        Run run = work.run(data + FORECAST + "expect sum(y) < mean(y) * 2")
                .failsWith(1, "sum(y) = 22 against mean(y) * 2 = 7.333333333", "spec.apx:4:8");
        assertThat(run.column("f", "time")).hasSize(2);
    }

    @Test
    void aFailedRunLeavesThePreviousOutputWhole() {
        Path out = folder.resolve("out");
        Map<String, String> before =
                Run.of(work.write("a.apx", data + FORECAST), out).ok().stableFiles();
        Run failed = Run.of(work.write("a.apx", data + FORECAST + "model m = seasonal_naive(y)"), out)
                .failsWith(3, "needs at least 12 values");
        assertThat(failed.stableFiles()).isEqualTo(before);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("y.csv", "a.apx", "out");
    }

    @Test
    void replacesItsOwnFilesAndNoOthers() {
        Path out = folder.resolve("out");
        Run.of(work.write("a.apx", data + FORECAST), out).ok();
        work.write("out/mine.csv", "mine");
        Run second = Run.of(work.write("a.apx", data + FORECAST.replace("f =", "g =")), out)
                .ok();
        assertThat(second.stableFiles()).containsOnlyKeys("g.csv", "mine.csv", "report.html", "results.json");
        Run third = Run.of(work.write("a.apx", data + FORECAST.replace("f =", "mine =")), out)
                .failsWith(3, "`mine.csv` that no earlier run wrote");
        assertThat(third.text("mine.csv")).isEqualTo("mine");
    }

    @Test
    void setReplacesLetsOfEachKind() {
        String spec = data + """
                let h = 1
                let rule = "average"
                let on = false
                collective c { members: [naive(y), drift(y), trend(y)]
                  combine: rule }
                forecast f = predict(c, horizon: h)
                expect on
                """;
        Run run = work.run(spec, "--set", "h=3", "--set", "rule=median", "--set", "on=true")
                .ok();
        assertThat(run.column("f", "time")).hasSize(3);
        assertThat(run.result("c.form").asText()).startsWith("median");
        work.run(spec, "--set", "h=NaN").failsWith(2, "holds a number");
        work.run(spec, "--set", "h=0").failsWith(2, "`horizon` must be a whole number from 1");
        work.run(spec, "--set", "rul=x").failsWith(2, "did you mean `rule`?");
    }

    @Test
    void aWrongCommandLineExitsWithTwo() {
        Run.command(folder).failsWith(2, "Usage");
        Run.command(folder, "rnu").failsWith(2, "rnu");
        Run.command(folder, "run", folder.resolve("none.apx").toString()).failsWith(2, "there is no file");
        Run.command(folder, "help", "niave").failsWith(2, "did you mean `naive`?");
        work.run(data, "--threads", "0").failsWith(2, "--threads");
        assertThat(Run.command(folder, "--version").ok().out()).matches("auspex \\d+\\.\\d+\\.\\d+\\s*");
    }

    @Test
    void checkReadsTheDataAndFitsNothing() {
        Run check = Run.command(
                        folder,
                        "check",
                        work.write("a.apx", data + "model too_short = seasonal_naive(y)")
                                .toString())
                .ok();
        assertThat(check.out()).contains("6 rows, monthly, 2000-01 to 2000-06");
        Run.command(
                        folder,
                        "check",
                        work.write("a.apx", data + "series a = file.у\nforecast f = predict(naive(y), to: 1999)")
                                .toString())
                .failsWith(2, "did you mean `y`? Letter 1", "is not in the future");
    }

    @Test
    void graphSharesEqualSubExpressions() {
        String spec = work.write(
                        "a.apx",
                        data
                                + "model a = naive(log(y))\nmodel b = trend(log(y))\nmodel c = trend(log(y), season: none)")
                .toString();
        String text = Run.command(folder, "graph", "--no-cache", spec).ok().out();
        assertThat(text).containsOnlyOnce("log(x:").containsOnlyOnce("trend(y:");
        assertThat(Run.command(folder, "graph", "--no-cache", spec, "--format", "dot")
                        .ok()
                        .out())
                .startsWith("digraph")
                .contains(" -> ");
        work.write(
                "graph.json",
                Run.command(folder, "graph", "--no-cache", spec, "--format", "json")
                        .ok()
                        .out());
        assertThat(new Run(0, "", "", folder)
                        .json("graph.json")
                        .at("/declarations/b")
                        .asText())
                .hasSize(64);
    }

    @Test
    void importedPathsAreRelativeToTheirOwnFile() {
        work.write("lib/x.csv", "x\n4\n6\n");
        work.write("lib/common.apx", "import \"../spec.apx\"\nseries x = read(\"x.csv\").x");
        assertThat(work.run("import \"lib/common.apx\"\nlet m = mean(x) + x[1]")
                        .ok()
                        .number("m"))
                .isEqualTo(9);
    }

    @Test
    void randomnessFollowsTheSeedAndTheNameButNotTheOrder() {
        List<String> lines = new ArrayList<>(List.of(
                "perturbation p { noise: normal }",
                "forecast a = predict(naive(y), horizon: 2, under: p)",
                "forecast b = predict(naive(y), horizon: 2, under: p)",
                data));
        Run first = work.run(String.join("\n", lines)).ok();
        Collections.reverse(lines);
        assertThat(work.run(String.join("\n", lines)).ok().text("results.json")).isEqualTo(first.text("results.json"));
        assertThat(first.text("a.csv"))
                .isNotEqualTo(first.text("b.csv"))
                .isNotEqualTo(
                        work.run("seed 1\n" + String.join("\n", lines)).ok().text("a.csv"));
    }
}
