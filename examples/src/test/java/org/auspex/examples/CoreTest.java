package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the one contract gives where features meet, beyond the invariants of {@link CrossingsTest}. */
class CoreTest {
    private static final String SHOPS = """
            data d = read("d.csv", time: "t", key: "k")
            series y = hierarchy(d.y, nested: ["k"])
            """;

    @TempDir
    Path folder;

    /** Three shops with y = 100 - 4 price + noise; the last may be cut short, or have a negative value. */
    private Workspace shops(int lengthOfLast, boolean negative) {
        Random random = new Random(4);
        StringBuilder csv = new StringBuilder("k,t,y,price\n");
        for (String key : List.of("a", "b", "c")) {
            for (int t = 1; t <= (key.equals("c") ? lengthOfLast : 60); t++) {
                double price = 10 + random.nextGaussian();
                double y = negative && key.equals("c") && t == 5 ? -1 : 100 - 4 * price + random.nextGaussian();
                csv.append(key + "," + t + "," + y + "," + price + "\n");
            }
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        return work;
    }

    @Test
    void theEffectOfARegressorUnderArimaHasItsStandardError() {
        shops(60, false).run(SHOPS + """
                model m = arima(d.y, regressors: [d.price])
                forecast base = predict(m, horizon: 2, assume: [price: 10])
                forecast effect = predict(m, like: base, assume: [price: 11]) - base
                expect near(first(effect.sd) / m.se.price, 1, 0.1)
                """).ok();
    }

    @Test
    void membersErrAlikeInOneSlope() {
        shops(60, false).run(SHOPS + """
                model line = regress(d.y, [t, d.price])
                collective m { members: [line, arima(d.y, regressors: [d.price]), ets(d.y, [d.price])] }
                forecast base = predict(m, horizon: 2, assume: [price: 10])
                forecast effect = predict(m, like: base, assume: [price: 13]) - base
                expect near(first(effect.sd) / (3 * line.se.price), 1, 0.15)
                """).ok();
    }

    @Test
    void aPriceActsBeforeItsTimeOnlyIfItIsAnticipated() {
        shops(60, false).run(SHOPS + """
                model blind = boosted(d.y, [d.price])
                model wise = boosted(d.y, [d.price], anticipated: [d.price])
                let under(m, prices) = first(predict(m, horizon: 3, assume: [price: prices]).median)
                expect under(blind, [10, 11, 11]) == under(blind, 10) and under(wise, [10, 11, 11]) != under(wise, 10)
                """).ok();
        shops(60, false)
                .run(SHOPS + "model m = boosted(d.y, [t], anticipated: [d.price])")
                .failsWith(2, "not among the regressors");
    }

    @Test
    void aHierarchyAveragesAPriceAndTakesAScenario() {
        Run run = shops(60, false).run(SHOPS + """
                series price = hierarchy(d.price, nested: ["k"], aggregate: mean)
                expect near(sum(keep(last(price), d.k == "(all)"), by: []), mean(last(d.price), by: []), 1e-9)
                model m = reconciled(regress(y, [price]))
                forecast base = predict(m, horizon: 1, assume: [price: 10])
                forecast effect = predict(m, like: base, assume: [price: added(1)]) - base
                """).ok();
        assertThat(run.numbers("effect", "mean")).containsExactly(new double[] {-12, -4, -4, -4}, within(0.8));
    }

    @Test
    void aPriceThatIsChangedForOnePartAloneIsWarnedOfUnlessTheTotalsAreSummed() {
        Run run = shops(60, false).run(SHOPS + """
                series price = hierarchy(d.price, nested: ["k"], aggregate: mean)
                let dearer(m) = predict(m, horizon: 1, assume: [price: if(d.k == "a", 11, 10)])
                forecast spread = dearer(reconciled(regress(y, [price])))
                forecast summed = dearer(reconciled(regress(y, [price]), method: bottom_up))
                """).ok();
        assertThat(run.err())
                .contains("spread: 4 keys", "is not the mean of its parts")
                .doesNotContain("summed");
        assertThat(run.numbers("summed", "mean")).containsExactly(new double[] {176, 56, 60, 60}, within(1.2));
    }

    /** Its first values would otherwise be taken for ever past, and the fit bent to reach them. */
    @Test
    void aHiddenStateThatARegressorDrivesStartsDiffuse() {
        Random random = new Random(2);
        StringBuilder csv = new StringBuilder("t,u,y\n");
        double x = 10;
        for (int t = 1; t <= 150; t++) {
            double u = t == 2 ? -3 : random.nextGaussian();
            x = 2 + 0.8 * x + 1.5 * u + 0.5 * random.nextGaussian();
            csv.append(t + "," + u + "," + (x + random.nextGaussian()) + "\n");
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        work.run("""
                data d = read("d.csv", time: "t")
                system s {
                  param a, b, c
                  state x
                  x ~ a + b * lag(x) + c * d.u
                  d.y ~ x
                }
                expect near(s.coef.b, 0.8, 0.06) and near(s.coef.c, 1.5, 0.2)
                """).ok();
    }

    @Test
    void autoCarriesARunningTotalOnAtItsLatestRateAndKeepsItsWeekends() {
        StringBuilder csv = new StringBuilder("day,y\n");
        long total = 0;
        for (int t = 0; t < 140; t++) {
            total += (t < 70 ? 10 : 100) / (t % 7 < 5 ? 1 : 5) + t % 2;
            csv.append(LocalDate.of(2024, 1, 1).plusDays(t) + "," + total + "\n");
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        double[] medians = work.run("forecast f = predict(auto(read(\"d.csv\", time: \"day\").y), horizon: 7)")
                .ok()
                .numbers("f", "median");
        assertThat(medians[0] - total).isCloseTo(100, within(4.0));
        assertThat(medians[6] - medians[5]).isCloseTo(20, within(4.0));
    }

    @Test
    void oneFailedKeyDoesNotFailAReconciliation() {
        Run run = shops(60, true)
                .run(SHOPS + "forecast f = predict(reconciled(ets(y, error: multiplicative)), horizon: 1)")
                .failsWith(4);
        assertThat(run.column("f", "k")).containsExactly("(all)", "a", "b");
        assertThat(run.numbers("f", "mean")).containsExactly(new double[] {180, 60, 60}, within(5.0));
    }

    @Test
    void aBacktestPoolsKeysThatEndAtDifferentTimes() {
        String spec = """
                data d = read("d.csv", time: "t", key: "k")
                data early = read("d.csv", time: "t", key: "k", to: 49)
                let exam = backtest([regress(d.y, [d.price], pooled: true)], horizon: 1, origins: 1, known: [d.price])
                forecast f = predict(regress(early.y, [d.price], pooled: true), horizon: 1)
                expect keep(near(exam.regress.mae, abs(d.y[50] - first(f.median)), 1e-9), d.k == "c")
                """;
        shops(50, false).run(spec).ok();
    }

    @Test
    void aRefittedModelKeepsItsEstimatesAndARecentOneForgets() {
        shops(60, false).run("""
                data d = read("d.csv", time: "t", key: "k")
                data early = read("d.csv", time: "t", key: "k", to: 40)
                model then = regress(early.y, [lag(early.y)])
                let slope = (then.fitted[3] - then.fitted[2]) / (d.y[2] - d.y[1])
                forecast f = predict(refitted(regress(d.y, [lag(d.y)]), at: 40), horizon: 1)
                expect near(first(f.median), first(predict(then, horizon: 1).median) + slope * (d.y[60] - d.y[40]), 1e-9)
                expect near(first(predict(recent(regress(d.y, []), 2), horizon: 1).median), (d.y[59] + d.y[60]) / 2, 1e-9)
                """).ok();
    }

    @Test
    void theCacheSeesAChangeToWhatAKeyAssumes() {
        Workspace work = shops(60, false);
        String spec = SHOPS + """
                series price = hierarchy(d.price, nested: ["k"], aggregate: mean)
                series plan = hierarchy(read("plan.csv", time: "t", key: "k").price, nested: ["k"], aggregate: mean)
                forecast f = predict(reconciled(regress(y, [price])), horizon: 1, assume: [price: plan])
                """;
        for (int price : List.of(10, 12)) {
            work.write("plan.csv", "k,t,price\na,60,10\na,61,10\nb,60,10\nb,61,10\nc,60,10\nc,61," + price + "\n");
            assertThat(work.run(spec, "--cache", folder.resolve("cache").toString())
                            .ok()
                            .text("f.csv"))
                    .isEqualTo(work.run(spec, "--no-cache").ok().text("f.csv"));
        }
    }
}
