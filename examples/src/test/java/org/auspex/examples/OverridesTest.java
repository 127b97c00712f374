package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plans at several levels. The forecasts are 10, 30 (brand X) and 60 (brand Y) in each of two shops. */
class OverridesTest {
    private Workspace work;

    @BeforeEach
    void open(@TempDir Path temporary) {
        work = new Workspace(temporary);
    }

    private Run run(String spec, String... plans) {
        StringBuilder rows = new StringBuilder("brand,sku,shop,month,y\n");
        Random random = new Random(1);
        for (int month = 1; month <= 12; month++) {
            for (String shop : List.of("n", "s")) {
                for (String sku : List.of("X,a,10", "X,b,30", "Y,c,60")) {
                    int mean = Integer.parseInt(sku.substring(4));
                    rows.append(sku, 0, 4)
                            .append(shop + "," + YearMonth.of(2020, month) + ","
                                    + (mean + (month == 12 ? 0 : random.nextInt(5) - 2)) + "\n");
                }
            }
        }
        work.write("d.csv", rows.toString());
        StringBuilder list = new StringBuilder();
        for (int i = 0; i < plans.length; i++) {
            work.write(i + ".csv", plans[i].replaceFirst("\n", "month,y\n"));
            String keys = plans[i].substring(0, plans[i].indexOf('\n')).replaceAll("(\\w+)", "\"$1\"");
            list.append("read(\"" + i + ".csv\", time: \"month\", calendar: month"
                    + (keys.isEmpty() ? "" : ", key: [" + keys + "]") + ").y, ");
        }
        return work.run(
                "series y = read(\"d.csv\", time: \"month\", key: [\"brand\", \"sku\", \"shop\"], period: 1).y\n"
                        + spec.replace("PLANS", "[" + list + "]"));
    }

    private static final String FLAT =
            "forecast base = predict(naive(y), horizon: 1)\nforecast f = overridden(base, with: PLANS)\n";

    private static void assertMeans(Run run, double... means) {
        assertThat(run.ok().numbers("f", "mean")).containsExactly(means, within(1e-6));
    }

    @Test
    void whatLiesBelowIsScaledWithItsBands() {
        Run run = run(
                FLAT
                        + "forecast all = sum(f, by: [])\nexpect near(first(all.mean), 280, 1e-9) and near(first(f.sd / base.sd), first(f.mean / f.before), 1e-9)",
                "brand,\nX,2021-01,160\nX,2020-06,1\n");
        assertMeans(run, 20, 20, 60, 60, 60, 60);
        assertThat(run.err()).isEmpty();
        assertMeans(run(FLAT, "brand,\nX,2021-01,0\n"), 0, 0, 0, 0, 60, 60);
        assertMeans(run(FLAT, "\n2021-01,100\n"), 5, 5, 15, 15, 30, 30);
    }

    @Test
    void totalsFollow() {
        Run run = run("""
     forecast base = predict(reconciled(naive(hierarchy(sum(y, by: ["brand", "sku"]), nested: ["brand", "sku"]))), horizon: 1)
     forecast f = overridden(base, with: PLANS)
     """, "sku,\na,2021-01,50\n");
        assertMeans(run, 230, 110, 50, 60, 120, 120);
    }

    @Test
    void theFinerPlanStandsAndAClashIsNamed() {
        Run within = run(FLAT, "brand,\nX,2021-01,100\n", "sku,\na,2021-01,60\n");
        assertMeans(within, 30, 30, 20, 20, 60, 60);
        assertThat(within.err()).contains("100 for X at 2021-01 includes that for `a`");
        Run beyond = run(FLAT, "brand,sku,\nX,(all),2021-01,50\nX,a,2021-01,60\n");
        assertMeans(beyond, 30, 30, 0, 0, 60, 60);
        assertThat(beyond.err()).contains("50 for X at 2021-01 clashes with that for `X / a`, so it comes to 60");
    }

    @Test
    void plansThatCutAcrossEachOtherAllHold() {
        double[] means = run(FLAT, "brand,\nX,2021-01,120\n", "shop,\nn,2021-01,90\n")
                .ok()
                .numbers("f", "mean");
        assertThat(means[0] + means[1] + means[2] + means[3]).isCloseTo(120, within(1e-6));
        assertThat(means[0] + means[2] + means[4]).isCloseTo(90, within(1e-6));
        assertThat(means[5]).isEqualTo(60);
    }

    @Test
    void aPlanThatDoesNothingOrIsFarOffIsNamed() {
        assertThat(run(FLAT, "brand,\nZ,2021-01,1\nY,2021-03,1\nX,2021-01,8000\n")
                        .ok()
                        .err())
                .contains("for Z matches no key", "at 2021-03 lies beyond the forecast", "far from the forecast, 80");
    }

    @Test
    void aReplayShowsWhatThePlanAdded() {
        work.write("plan.csv", "month,y\n2000-04,19\n2000-05,13\n");
        Run run = work.run(work.monthly(10, 10, 10, 20, 10, 11) + """
     forecast f = overridden(predict(naive(y), from: "2000-04"), with: read("plan.csv", time: "month").y)
     expect f.value_added.n == 2 and f.value_added.mae_before == 5 and f.value_added.mae == 2 and near(f.scores.mae, 5 / 3, 1e-9)
     """).ok();
        assertThat(run.text("report.html")).contains("the overrides added to its accuracy");
    }

    @Test
    void aKeyWhoseRowsAreLateNeitherLosesItsShareInSilenceNorTakesAPastPlan() {
        work.write(
                "d.csv",
                "brand,sku,month,y\nX,a,2020-01,9\nX,a,2020-02,11\nX,a,2020-03,10\nX,b,2020-01,31\nX,b,2020-02,30\n");
        work.write("s.csv", "sku,stock\na,5\nb,\n");
        work.write("p.csv", "brand,month,y\nX,2020-03,100\nX,2020-05,40\n");
        Run run = work.run("""
series y = read("d.csv", time: "month", key: ["brand", "sku"], period: 1, ended: keep).y
forecast f = overridden(predict(naive(y), horizon: 2), with: read("p.csv", time: "month", key: "brand", calendar: month).y)
let order = sheet([stock: read("s.csv", key: "sku").stock])
""");
        assertMeans(run, 10, 40, 30, 30);
        assertThat(run.err()).contains("goes to its other keys alone", "no value in `stock` for 1 key");
    }
}
