package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    void itGoesIntoCollectivesBacktestsAndTotals() {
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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            r, from: "2017-01"         | true
            calibrated(r, origins: 4)  | true
            reconciled(both)           | true
            r, upper: 250              | false
            both                       | false
            """)
    void whatIsDoneAfterwardsMayUndoTheAddingUp(String model, boolean addsUp) {
        Run run = Shops.in(folder, 3, 30)
                .run(Shops.LEVELS + """
                        model r = reconciled(theta(y))
                        collective both { members: [r, reconciled(naive(y))]
                          combine: inverse_error }
                        series ahead = predict(%s, horizon: 1).mean
                        let gap = sum(keep(first(ahead), %s), by: []) - sum(keep(first(ahead), %s), by: [])
                        """.formatted(model, BOTTOM, TOTAL))
                .ok();
        assertThat(Math.abs(run.number("gap")) < 1e-8).isEqualTo(addsUp);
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

        String summed = Shops.LEVELS + "series price = hierarchy(d.price, nested: [\"region\", \"shop\"])\n"
                + "forecast f = predict(reconciled(regress(y, [price])), horizon: 2, assume: [price: 1])";
        assertThat(work.run(summed).err()).contains("does not add up");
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

    @Test
    void aNestingTheWrongWayRoundIsRefused() {
        Workspace work = Shops.in(folder, 4, 6);
        String reversed = Shops.READ + "series y = hierarchy(d.sales, nested: [\"shop\", \"region\"])";
        work.run(reversed)
                .failsWith(2, "each `shop` lies within one `region`", "write `[\"region\", \"shop\"]`", "spec.apx:2");
        Run.command(folder, "check", folder.resolve("spec.apx").toString()).failsWith(2, "coarsest");
        Shops.in(folder, 2, 6).run(reversed).ok();
    }

    @Test
    void namesMayRecurFromOneParentToTheNext() {
        Workspace work = new Workspace(folder);
        StringBuilder csv = new StringBuilder("region,shop,floor,y\n");
        for (int shop = 0; shop < 6; shop++) {
            csv.append("R%d,S%d,up,1\nR%1$d,S%2$d,down,2\n".formatted(shop % 3, shop));
        }
        work.write("floors.csv", csv.toString());
        String spec =
                "series y = hierarchy(read(\"floors.csv\", key: [\"region\", \"shop\", \"floor\"]).y, nested: %s)";
        String right = "[\"region\", \"shop\", \"floor\"]";
        assertThat(work.run(spec.formatted(right)).ok().numbers("y", "value"))
                .hasSize(22)
                .contains(18);
        work.run(spec.formatted("[\"shop\", \"region\", \"floor\"]")).failsWith(2, "write `" + right + "`");
    }

    private Run topDown(Shops.Edit first) {
        return Shops.write(
                        new Workspace(folder),
                        Shops.rows(
                                3, 30, (shop, month, value) -> shop == 0 ? first.of(shop, month, value) : 100 * shop))
                .run(Shops.LEVELS + "forecast f = predict(reconciled(naive(y), method: top_down), horizon: 1)\n"
                        + "forecast shops = keep(f, " + BOTTOM + ")\nforecast first = keep(f, d.shop == \"S0\")\n"
                        + "let covered = probability(first <= 0)")
                .ok();
    }

    /** The shop's rows end a month early, or it has sold nothing for half a year. */
    @ParameterizedTest
    @CsvSource({"29, NaN", "24, 0"})
    void topDownGivesAClosedKeyNothing(int closing, double after) {
        Run run = topDown((shop, month, value) -> month < closing ? value : after);
        assertThat(run.numbers("shops", "mean")).containsExactly(new double[] {0, 200, 100}, within(1e-9));
        assertThat(run.numbers("first", "hi95")).containsExactly(0);
        assertThat(run.notes("first")).contains("seems to have closed");
    }

    @Test
    void topDownTakesNoPauseForAClosure() {
        assertThat(topDown((shop, month, value) -> month % 12 < 2 ? value : 0).numbers("first", "mean")[0])
                .isGreaterThan(5);
        assertThat(topDown((shop, month, value) -> month < 29 ? value : 0).numbers("first", "mean")[0])
                .isGreaterThan(50);
    }
}
