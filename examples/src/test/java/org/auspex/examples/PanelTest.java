package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Everything downstream of {@code key:} is computed once for each key. */
class PanelTest {
    private static final String SPEC = """
            data sales = read("panel.csv", time: "t", key: ["shop", "item"])
            model m = trend(log(sales.y), shape: linear)
            perturbation p { members: 50
              noise: normal }
            forecast f = predict(m, horizon: 2, under: p)
            let exam = backtest([m], horizon: 1, origins: 2)
            """;

    @TempDir
    Path folder;

    private static List<String> rows(int shops) {
        List<String> rows = new ArrayList<>();
        for (int shop = 1; shop <= shops; shop++) {
            for (int t = 1; t <= 8; t++) {
                rows.add("S" + shop + ",tea," + t + "," + (shop * t + t * t % 5));
            }
        }
        return rows;
    }

    private Run run(List<String> rows, String spec, String... options) {
        Workspace work = new Workspace(folder);
        work.write("panel.csv", "shop,item,t,y\n" + String.join("\n", rows));
        return work.run(spec, options);
    }

    @Test
    void resultsDoNotDependOnRowOrderThreadsOrOtherKeys() {
        Map<String, String> sorted = run(rows(12), SPEC, "--threads", "1").ok().stableFiles();
        List<String> shuffled = rows(12);
        Collections.shuffle(shuffled, new Random(1));
        Run run = run(shuffled, SPEC, "--threads", "3").ok();
        assertThat(run.stableFiles()).isEqualTo(sorted);
        assertThat(run.column("f", "shop")).startsWith("S1", "S1", "S2").endsWith("S12");
        assertThat(sorted.get("f.csv"))
                .startsWith("shop,item,variable,time,mean,")
                .startsWith(run(rows(2), SPEC).ok().text("f.csv"));
    }

    @Test
    void oneKeysFailureLeavesTheOthers() {
        List<String> rows = rows(4);
        rows.set(2, "S1,tea,3,0");
        rows.set(10, "S2,tea,3,oops");
        Run run = run(rows, SPEC).failsWith(4, "key S1 / tea");
        assertThat(run.column("f", "shop")).containsExactly("S3", "S3", "S4", "S4");
        assertThat(run.column("failures", "shop")).containsExactly("S1", "S2");
        assertThat(run.column("failures", "place")).containsExactly("spec.apx:2", "panel.csv:12");
        assertThat(run.number("m.keys")).isEqualTo(2);
    }

    @Test
    void aFaultOfEveryKeyIsAFaultOfTheRun() {
        run(rows(3), SPEC.replace("sales.y", "sales.z")).failsWith(2, "no column `z`");
        run(rows(3), SPEC.replace("trend(log(sales.y), shape: linear)", "regress(sales.y, [lag(sales.y, 8)])"))
                .failsWith(3, "every key failed");
    }

    @Test
    void aCoarserPanelAndAPlainFileJoinByTime() {
        Workspace work = new Workspace(folder);
        work.write("shops.csv", "shop,t,size\nS1,1,100\nS2,1,200\n");
        work.write("all.csv", "t,tax\n1,1000\n");
        Run run = run(rows(2), """
                data sales = read("panel.csv", time: "t", key: ["shop", "item"])
                series total = sales.y + read("shops.csv", time: "t", key: "shop").size + read("all.csv", time: "t").tax
                expect total[1] < 1200
                """).failsWith(1, "fails for 1 of 2 keys, first S2 / tea: total[1] = 1203");
        assertThat(run.numbers("total", "value")).containsExactly(1102, 1203);
    }

    @Test
    void aHugePanelsPageStaysSmallAndItsFilesComplete() {
        Run run = run(
                        rows(7000),
                        "forecast f = predict(naive(read(\"panel.csv\", time: \"t\", key: \"shop\").y), horizon: 9)")
                .ok();
        // A key's last value is its number * 8 + 4, so the last key is the largest and the first the smallest.
        assertThat(run.text("report.html"))
                .hasSizeLessThan(10_000_000)
                .contains(
                        "[[\"S1\"],0,[],[\"12\",null,0,\"9\",\"12.0\",\"17\",\"12.0\"],[]]",
                        "&quot;S7000&quot;]\">",
                        "&quot;S6700&quot;]\" data-brief>")
                .doesNotContain("&quot;S1&quot;]");
        assertThat(run.out()).containsPattern("S1 +9 +12").hasLineCount(18);
        assertThat(run.column("f", "shop")).hasSize(9 * 7000);
    }

    @Test
    void keysStayTextInASpreadsheet() {
        Run run = run(
                        rows(1).stream()
                                .map(row -> row.replace("S1", "=cmd()").replace("tea", "-5"))
                                .toList(),
                        SPEC)
                .ok();
        assertThat(run.text("f.csv")).contains("\n'=cmd(),-5,y,9,");
    }
}
