package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Forecasts that are kept, and read back as models. */
class ArchiveTest {
    private Workspace work;
    private Path folder;

    @BeforeEach
    void open(@TempDir Path temporary) {
        folder = temporary;
        work = new Workspace(temporary);
    }

    private static final String SALES = "series y = read(\"d.csv\", time: \"month\", key: \"sku\", period: 1%s).y\n";

    @Test
    void anArchiveOfRunsScoresAsTheBacktestOfTheirModelDoes() {
        Random random = new Random(3);
        work.write(
                "d.csv",
                IntStream.range(0, 48)
                        .mapToObj(i -> "k" + i % 2 + "," + YearMonth.of(2020, 1).plusMonths(i / 2) + ","
                                + (50 + i + random.nextInt(9)) + "\n")
                        .collect(Collectors.joining("", "sku,month,y\n", "")));
        for (int month : new int[] {5, 6, 7, 8, 9, 10, 11, 12, 12}) {
            work.run(
                            SALES.formatted(", to: \"" + YearMonth.of(2021, month) + "\"")
                                    + "forecast ahead = predict(drift(hierarchy(y, nested: \"sku\")), horizon: 3)",
                            "--keep",
                            folder.resolve("archive").toString())
                    .ok();
        }
        assertThat(folder.resolve("archive").resolve("ahead").toFile().list())
                .hasSize(8)
                .contains("2021-05.csv");
        String spec = SALES.formatted("") + """
     series tree = hierarchy(y, nested: "sku")
     model kept = stored(read("archive/ahead", time: "time", key: "sku"), of: tree, origin: "origin")
     """;
        Run run = work.run(spec + """
     let exam = backtest([kept, drift(tree)], horizon: 3, origins: 5)
     expect near(exam.kept.mae, exam.drift.mae, 1e-9) and exam.kept.coverage80 == exam.drift.coverage80
     expect kept.runs == 8 and kept.by_lead[1].n == 7 and kept.by_lead[3].n == 5 and kept.change > 0
     collective both { members: [kept, naive(tree)] }
     expect near(first(predict(both, horizon: 3).mean), (first(predict(drift(tree), horizon: 1).mean) + last(tree)) / 2, 1e-6)
     forecast coherent = predict(reconciled(kept), horizon: 3)
     expect total(predict(kept, horizon: 3)).sd > last(predict(kept, horizon: 3).sd)
     """).ok();
        double[] means = run.numbers("coherent", "mean");
        assertThat(means[0]).isCloseTo(means[3] + means[6], within(1e-6));
        assertThat(run.err()).doesNotContain("overlap");
        work.run(spec + "let exam = backtest([kept], horizon: 3, origins: 6)")
                .failsWith(3, "no forecast that was made by 2021-04");
    }

    @Test
    void anotherToolsRunsShowTheirErrorsAndChanges() {
        work.write(
                "cv.csv",
                "cutoff,ds,yhat\n2000-02,2000-03,10\n2000-02,2000-04,20\n2000-03,2000-04,25\n2000-03,2000-05,30\n");
        Run run = work.run(work.monthly(9, 9, 12, 21, 30) + """
     model theirs = stored(read("cv.csv", time: "ds"), of: y, mean: "yhat", origin: "cutoff")
     let rows = theirs.rows
     expect theirs.mae == 7 / 4 and theirs.by_lead[1].mae == 3 and theirs.change == 25
     expect backtest([theirs], horizon: 2, origins: 2).theirs.mae == 7 / 4
     """).ok();
        assertThat(run.numbers("rows", "error")).containsExactly(2, 1, -4, 0);
    }

    @Test
    void aHubsQuantilesAreADistribution() {
        for (int month = 2; month <= 3; month++) {
            StringBuilder rows = new StringBuilder("reference_date,target_end_date,output_type,output_type_id,value\n");
            for (String quantile : List.of("0.025,2", "0.1,6", "0.5,10", "0.9,18", "0.975,30")) {
                rows.append("2000-0" + month + ",2000-0" + (month + 1) + ",quantile," + quantile + "\n");
            }
            work.write("hub/" + month + ".csv", rows + "2000-02,2000-03,pmf,large,0.3\n");
        }
        String spec = work.monthly(9, 9, 12)
                + "model hub = stored(read(\"hub\", time: \"target_end_date\"%s), of: y, origin: \"reference_date\", quantile: \"output_type_id\")\n";
        work.run(spec.formatted(", where: output_type == \"quantile\"") + """
     forecast f = predict(hub, horizon: 1)
     expect near(first(f.hi80), 18, 1e-9) and near(first(f.lo95), 2, 1e-9) and first(f.median) == 10 and 11 < first(f.mean) < 12.5
     expect backtest([hub], horizon: 1, origins: 1).hub.mae == 2
     """).ok();
        work.run(spec.formatted("")).failsWith(3, "`large`", "is no probability");
    }

    @Test
    void aNewPeriodRefitsNothingAndGivesTheSameBytes() {
        Random random = new Random(4);
        List<String> rows = IntStream.range(0, 4 * 38)
                .mapToObj(i -> "k" + i % 4 + "," + YearMonth.of(2020, 1).plusMonths(i / 4) + ","
                        + (50 + random.nextInt(30)) + "\n")
                .toList();
        String spec = SALES.formatted("") + "forecast ahead = predict(refitted(auto(y), every: quarter), horizon: 2)";
        String cache = folder.resolve("cache").toString();
        work.write("d.csv", "sku,month,y\n" + String.join("", rows.subList(0, 4 * 37)));
        work.run(spec, "--cache", cache).ok();
        work.write("d.csv", "sku,month,y\n" + String.join("", rows));
        Run next = work.run(spec, "--cache", cache).ok();
        assertThat(next.json("run.json").get("fits_made").asInt()).isZero();
        assertThat(next.stableFiles()).isEqualTo(work.run(spec).stableFiles());
        work.write("d.csv", "sku,month,y\n" + String.join("", rows).replaceFirst("k0,2022-06,\\d+", "k0,2022-06,81"));
        Run revised = work.run(spec, "--cache", cache).ok();
        assertThat(revised.stableFiles())
                .isEqualTo(work.run(spec).stableFiles())
                .isNotEqualTo(next.stableFiles());
    }

    @Test
    void thePlannersGuideHoldsInItsSecondWeek() throws IOException {
        Path example = Path.of("planner");
        Workspace.find(example, 2, "").stream()
                .filter(Files::isRegularFile)
                .forEach(file -> work.write(example.relativize(file).toString(), Workspace.read(file)));
        String spec = Workspace.read(example.resolve("planner.apx"));
        String archive = folder.resolve("archive").toString();
        Run first = work.run(spec, "--keep", archive).ok();
        Files.move(folder.resolve("next-export.csv"), folder.resolve("exports").resolve("week-08.csv"));
        Page page = new Page(Page.DOCS.resolve("guides").resolve("planner.md"));
        Run second =
                work.run(spec + page.blocks("auspex").get(0), "--keep", archive).ok();
        assertThat(first.text("order.csv")).isEqualTo(page.blocks("csv").get(0));
        assertThat(second.text("surprises.csv")).contains("fruit,pears,low,2025-02-24");
        int pears = second.column("surprises", "sku").indexOf("pears");
        assertThat(second.numbers("surprises", "actual")[pears])
                .isLessThan(second.numbers("surprises", "expected")[pears] / 2);
        assertThat(second.err()).contains("`exports/week-07.csv` and `exports/week-08.csv` overlap in 6 rows");
    }
}
