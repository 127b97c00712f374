package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reconciled models as users meet them. The numbers are checked against R's in {@link ReferenceTest}. */
class ReconciliationTest {
    private static final String TOTAL = "d.region == \"(all)\"";
    private static final String BOTTOM = "d.shop != \"(all)\"";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"mint", "wls", "ols", "bottom_up", "top_down"})
    void wholeDistributionsAddUp(String method) {
        Run run = Shops.in(folder, 5, 30)
                .run(Shops.LEVELS + "forecast f = predict(reconciled(ets(log(y), season: none), method: " + method
                        + "), horizon: 3)\n" + "forecast whole = keep(f, " + TOTAL + ")\nforecast parts = sum(keep(f, "
                        + BOTTOM + "), by: [])")
                .ok();
        for (String column : List.of("mean", "median", "sd", "control", "lo95", "hi80")) {
            assertThat(run.numbers("parts", column)).containsExactly(run.numbers("whole", column), within(1e-6));
        }
    }

    @Test
    void bandsHoldAtEveryLevelWhenKeysShareTheirShocks() {
        Run run = Shops.in(folder, 12, 150).run(Shops.LEVELS + """
                        series price = hierarchy(d.price, nested: ["region", "shop"])
                        model base = regress(y, [price])
                        model summed = reconciled(base, method: bottom_up)
                        model coherent = reconciled(base)
                        let exam = backtest([summed, coherent], horizon: 1, origins: 100, known: price)
                        """).ok();
        for (String level : List.of("total", "region", "region ~1 shop")) {
            for (String model : List.of("summed", "coherent")) {
                // Errors that were taken as independent would give the total's band 34%.
                assertThat(run.result("exam.by_level")
                                .requiredAt("/" + level)
                                .get(model + ".coverage80")
                                .asDouble())
                        .as(level + " " + model)
                        .isBetween(0.7, 0.9);
            }
        }
        assertThat(run.text("report.html")).contains("Scores by level");
    }

    @Test
    void nonnegativeMeansStillAddUp() {
        Workspace work = Shops.write(
                new Workspace(folder),
                Shops.rows(4, 30, (shop, month, value) -> shop == 0 ? 4.0 * (30 - month) + value % 3 : value));
        String spec = Shops.LEVELS + "forecast f = predict(reconciled(trend(y, shape: linear)), horizon: 6)\n";
        assertThat(work.run(spec).ok().err()).contains("`nonnegative: true`");
        Run run = work.run(spec.replace("linear))", "linear), nonnegative: true)") + "expect max(abs(sum(keep(f.mean, "
                        + BOTTOM + "), by: []) - keep(f.mean, " + TOTAL + "))) < 1e-8")
                .ok();
        assertThat(Arrays.stream(run.numbers("f", "lo95")).min()).hasValue(0);
        assertThat(Arrays.stream(run.numbers("f", "mean")).min()).hasValue(0);
    }

    @Test
    void itGoesWhereverAModelGoes() {
        Run run = Shops.in(folder, 3, 36).run(Shops.LEVELS + """
                        model coherent = reconciled(ets(y, season: none))
                        collective both { members: [coherent, naive(y)]
                          combine: inverse_error
                          train: rolling(origins: 6) }
                        forecast f = predict(both, horizon: 2)
                        forecast honest = predict(calibrated(coherent, origins: 4), horizon: 1)
                        let year = total(predict(coherent, horizon: 12))
                        let exam = backtest([coherent], horizon: 1, at: ["2017-06", "2017-09"], refit: false, window: 24)
                        let scored = exam.coherent.forecasts["2017-09"][1]
                        expect near(sum(keep(scored, d.shop != "(all)"), by: []), keep(scored, d.region == "(all)"), 1e-8)
                        expect year.lo95 < year.mean < year.hi95
                        """).ok();
        assertThat(run.result("both.mean_over_keys").get("weights.coherent").asDouble())
                .isBetween(0.3, 0.9);
    }

    @Test
    void whatIsAssumedForAllKeysIsAssumedForEach() {
        Workspace work = Shops.in(folder, 3, 30);
        String spec = Shops.LEVELS + "series price = mean(d.price, by: [])\nmodel m = regress(y, [price])\n";
        Run run = work.run(spec + "forecast plain = predict(m, horizon: 2, assume: [price: [0, 4]])\n"
                        + "forecast agreed = predict(reconciled(m), horizon: 2, assume: [price: [0, 4]])")
                .ok();
        // Regressions on the same terms add up as they are.
        assertThat(run.numbers("agreed", "mean")).containsExactly(run.numbers("plain", "mean"), within(1e-6));
        work.run(spec + "forecast f = predict(reconciled(m), horizon: 2, assume: [price: last(y)])")
                .failsWith(2, "the same for all keys");
        String summed = Shops.LEVELS + "series price = hierarchy(d.price, nested: [\"region\", \"shop\"])\n"
                + "forecast f = predict(reconciled(regress(y, [price])), horizon: 2, assume: [price: 1])";
        assertThat(work.run(summed).err()).contains("a total would assume the same as each of its parts");
        work.run(summed.replace("price: 1", "price: 0")).ok();
    }

    @Test
    void aShopThatHasJustOpenedKeepsItsSales() {
        Workspace work = Shops.write(
                new Workspace(folder),
                Shops.rows(4, 30, (shop, month, value) -> shop == 0 && month < 29 ? Double.NaN : value));
        Run run = work.run(Shops.LEVELS
                        + "forecast f = keep(predict(reconciled(ets(y)), horizon: 1), d.shop == \"S0\")\n"
                        + "expect last(f.mean) > 0.7 * last(y)")
                .ok();
        assertThat(run.err()).contains("1 key (R0 / S0)").doesNotContain("bands are empty");
    }

    @Test
    void keysThatNeverSellOrBeganLateAreReconciledToo() {
        Workspace work = Shops.write(new Workspace(folder), Shops.rows(4, 30, (shop, month, value) -> {
            if (shop == 1 && month < 22) {
                return Double.NaN;
            }
            return shop == 0 ? 0 : value;
        }));
        Run run = work.run(Shops.LEVELS + "forecast f = predict(reconciled(ets(y, season: none)), horizon: 1)\n"
                        + "forecast idle = keep(f, d.shop == \"S0\")\nforecast whole = keep(f, " + TOTAL + ")")
                .ok();
        assertThat(run.numbers("idle", "hi95")[0]).isCloseTo(0, within(1e-3));
        assertThat(run.numbers("whole", "mean")[0]).isCloseTo(840, within(40.0));
    }

    @Test
    void whatIsNoHierarchyIsRefused() {
        Workspace work = Shops.in(folder, 4, 20);
        work.run(Shops.READ + "forecast f = predict(reconciled(naive(d.sales)), horizon: 1)")
                .failsWith(2, "this panel has no totals");
        work.run(Shops.LEVELS + "series logs = log(y)\nforecast f = predict(reconciled(naive(logs)), horizon: 1)")
                .failsWith(3, "the history does not add up");
        work.run(Shops.LEVELS + "forecast f = predict(reconciled(naive(keep(y, d.shop != \"S2\"))), horizon: 1)")
                .failsWith(4, "the history does not add up");
    }
}
