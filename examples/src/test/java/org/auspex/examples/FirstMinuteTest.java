package org.auspex.examples;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From nothing to a report, with no language to learn. */
class FirstMinuteTest {
    @TempDir
    Path folder;

    private Run forecast(String header, int rows, IntFunction<String> row) {
        Path file = new Workspace(folder)
                .write(
                        "my data.csv",
                        IntStream.range(0, rows).mapToObj(row).collect(joining("\n", header + "\n", "\n")));
        return Run.command(
                        folder.resolve("out"),
                        "forecast",
                        file.toString(),
                        "--horizon",
                        "2",
                        "--out",
                        folder.resolve("out").toString(),
                        "--no-cache")
                .ok();
    }

    private static int noisy(int i) {
        return 50 + i * i % 11;
    }

    @Test
    void findsTimeKeyAndValueInAnyOrder() {
        Run run = forecast(
                "note;Продажи;shop;Дата;country",
                28,
                i -> "n" + i + ";" + noisy(i) + ",5;" + (7 + i % 2) + ";"
                        + YearMonth.of(2020, 1).plusMonths(i / 2) + ";RU");
        assertThat(run.text("my data.apx"))
                .contains("time: \"Дата\", key: \"shop\")", "auto(Продажи)", "backtest(", "# ");
        assertThat(run.column("ahead", "time")).containsExactly("2021-03", "2021-04", "2021-03", "2021-04");
        assertThat(run.result("exam.keys").asInt()).isEqualTo(2);
    }

    @Test
    void findsOtherLayouts() {
        assertThat(forecast("year,month,y", 14, i -> (2020 + i / 12) + "," + (i % 12 + 1) + "," + noisy(i))
                        .column("ahead", "time"))
                .containsExactly("2021-03", "2021-04");
        assertThat(forecast("y", 4, i -> "" + noisy(i)).column("ahead", "time")).containsExactly("5", "6");
        assertThat(forecast("id,t,value", 16, i -> "N" + i / 8 + "," + (i % 8 + 1) + "," + noisy(i))
                        .column("ahead", "id"))
                .containsExactly("N0", "N0", "N1", "N1");
        assertThat(forecast("region,2001,2002,2003", 2, i -> "r" + i + ",4,6," + noisy(i))
                        .column("ahead", "time"))
                .containsExactly("2004", "2005", "2004", "2005");
        assertThat(forecast("year,Q1,Q2,Q3,Q4", 3, i -> (2001 + i) + ",4,6,5," + noisy(i))
                        .column("ahead", "time"))
                .containsExactly("2004-Q1", "2004-Q2");
        assertThat(Workspace.find(folder.resolve("out"), 1, ".apx"))
                .as("no spec is overwritten")
                .hasSize(5);
    }

    /** Each year repeats the last plus 8, so seasonal naive is always off by 8. */
    @Test
    void aShortKeyCostsTheOthersNeitherBaselineNorOrigins() {
        List<String> rows = new ArrayList<>();
        Map.of("long", 24, "middling", 12, "short", 9, "new", 2)
                .forEach((shop, length) -> IntStream.range(0, length)
                        .forEach(i -> rows.add(shop + "," + (2000 + i / 4) + "-Q" + (i % 4 + 1) + ","
                                + (50 + 2 * i + 9 * (i % 4 / 3)))));
        Run run = forecast("shop,quarter,sales", rows.size(), rows::get);

        assertThat(run.text("my data.apx")).contains("seasonal_naive(sales)", "origins: 3, step: 2, min_history: 8");
        assertThat(run.column("ahead", "shop")).hasSize(8);
        assertThat(run.text("exam.csv"))
                .contains("long,automatic,sales,all,6,", "long,simple,sales,all,6,8,")
                .contains("middling,automatic,sales,all,4,", "middling,simple,sales,all,4,8,")
                .doesNotContain("short", "new");
        assertThat(run.result("exam.mean_over_keys").get("simple.mase").asDouble())
                .isEqualTo(1);
        assertThat(run.err()).contains("exam: 2 keys (new, short): Too short to be scored");
    }

    @Test
    void initCopiesEveryExampleWholeAndOverwritesNothing() {
        for (Path example : ExamplesTest.examples()) {
            String name = example.getParent().getFileName().toString();
            if (!folder.resolve(name).toFile().exists()) {
                Run.command(folder, "init", folder.resolve(name).toString(), "--example", name)
                        .ok();
            }
            Run.command(
                            folder,
                            "check",
                            folder.resolve(name).resolve(example.getFileName()).toString())
                    .ok();
        }
        Run.command(folder, "init", folder.resolve("first-forecast").toString()).failsWith(3, "is there already");
        Run.command(folder, "init", "--example", "klien").failsWith(2, "did you mean `klein`?");
    }

    @Test
    void theArchiveRunsAnExampleFromAnyFolderInAnyLocale() throws Exception {
        List<Path> archives = Workspace.find(Path.of("..", "compiler", "target"), 1, ".zip");
        org.junit.jupiter.api.Assumptions.assumeTrue(
                !archives.isEmpty() && Launch.onPath("bash").isPresent(), "needs `mvn package` and a shell");
        try (ZipFile zip = new ZipFile(archives.get(0).toFile())) {
            for (ZipEntry entry : zip.stream().filter(one -> !one.isDirectory()).toList()) {
                Path file = folder.resolve("my tools").resolve(entry.getName().replaceFirst(".*?/", ""));
                Files.createDirectories(file.getParent());
                Files.copy(zip.getInputStream(entry), file);
            }
        }
        new Workspace(folder).write("use.sh", """
                set -e
                auspex() { sh "$PWD/my tools/bin/auspex" "$@"; }
                auspex init "мой опыт"
                auspex run "мой опыт/first-forecast.apx" --out report
                auspex completion >completion.sh
                . ./completion.sh
                COMP_WORDS=(auspex run --wa) COMP_CWORD=2 COMP_LINE="auspex run --wa"
                _complete_auspex || true
                echo "${COMPREPLY[@]}"
                """);
        ProcessBuilder shell = new ProcessBuilder("bash", "use.sh").directory(folder.toFile());
        shell.environment()
                .putAll(Map.of(
                        "LC_ALL",
                        "tr_TR.ISO-8859-9",
                        "TZ",
                        "Pacific/Kiritimati",
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "AUSPEX_CACHE",
                        "cache"));
        Run run = Launch.finish(shell, folder.resolve("report")).ok();
        assertThat(run.err()).contains("5 of 5 expectations hold", "--watch");
        assertThat(run.column("next_year", "time")).startsWith("1961-01");
        assertThat(Workspace.read(folder.resolve("my tools/bin/auspex.cmd"))).contains("\r\n");
    }
}
