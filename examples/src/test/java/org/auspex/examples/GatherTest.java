package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToIntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What every gather must be free of: the future, the cache, the order of rows and the number of threads. */
class GatherTest {
    private static final String EVERY_GATHER = Shops.LEVELS + """
            series regions = sum(d.sales, by: "region")
            series middle = median(d.sales / regions, by: [])
            series leaders = sum(top(d.sales, 2, by: last(d.sales)), by: [])
            series busy = sum(keep(d.sales, last(d.sales) > 250), by: [])
            model follower = regress(d.sales, [lag(regions), lag(middle), lag(leaders), lag(busy)])
            model pooled = calibrated(drift(d.sales), origins: 3)
            model base = ets(y, season: none)
            forecast added = sum(predict(pooled, horizon: 2), by: "region")
            forecast agreed = predict(reconciled(base), horizon: 2)
            let over_time = total(added)
            let shops = backtest([follower, pooled], horizon: 1, at: ["2016-12", "2017-01"])
            let levels = backtest([reconciled(base), reconciled(base, method: top_down)], horizon: 1, at: ["2016-12", "2017-01"])
            let score = mean(levels.reconciled.mae, by: [])
            """;

    @TempDir
    Path folder;

    private static List<String> rows(Shops.Edit edit) {
        return Shops.rows(5, 32, edit);
    }

    private Run run(List<String> rows, String... options) {
        return Shops.write(new Workspace(folder), rows)
                .run(EVERY_GATHER, options)
                .ok();
    }

    @Test
    void noKeySeesAnothersFuture() {
        Map<String, String> plain = run(rows((shop, month, value) -> value)).stableFiles();
        // The last value to be scored is that of month 25. Afterwards the smallest shop becomes the largest, and
        // another opens.
        List<String> changed =
                new ArrayList<>(rows((shop, month, value) -> month > 25 ? 9000.0 / (shop + 1) + value % 7 : value));
        Map<String, String> poisoned = run(changed).stableFiles();
        assertThat(poisoned.get("agreed.csv")).isNotEqualTo(plain.get("agreed.csv"));
        assertThat(poisoned.get("shops.csv")).isEqualTo(plain.get("shops.csv"));
        assertThat(poisoned.get("levels.csv")).isEqualTo(plain.get("levels.csv"));
    }

    @Test
    void aKeyThatBeginsAfterAnOriginIsNoPartOfItsSums() {
        Workspace work = Shops.write(
                new Workspace(folder), rows((shop, month, value) -> shop == 4 && month < 30 ? Double.NaN : 1));
        Run run = work.run(Shops.READ + "let exam = backtest([naive(sum(d.sales, by: []))], horizon: 1, origins: 3)")
                .ok();
        assertThat(run.number("exam.naive.mae")).isCloseTo(1 / 3.0, within(1e-12));
    }

    @Test
    void aKnownTotalMayNotGiveAwayItsOwnParts() {
        Shops.in(folder, 3, 20)
                .run(Shops.READ + "series all = sum(d.sales, by: [])\n"
                        + "let exam = backtest([regress(d.sales, [all])], horizon: 1, origins: 2, known: all)")
                .failsWith(2, "`all` cannot be known in advance");
    }

    @Test
    void aKeyThatIsKeptIsScoredAtEveryOrigin() {
        Workspace work = Shops.write(
                new Workspace(folder), rows((shop, month, value) -> shop == 0 && month == 31 ? 9000 : value));
        Run run = work.run(Shops.READ
                        + "let exam = backtest([naive(top(d.sales, 1, by: last(d.sales)))], horizon: 1, origins: 4)")
                .ok();
        assertThat(run.column("exam", "shop")).containsExactly("S0");
        assertThat(run.numbers("exam", "n")).containsExactly(4);
    }

    @Test
    void threadsAndTheOrderOfRowsDoNotShow() {
        List<String> rows = rows((shop, month, value) -> value);
        Map<String, String> first = run(rows, "--threads", "1").stableFiles();
        Collections.shuffle(rows, new Random(3));
        assertThat(run(rows, "--threads", "4").stableFiles()).isEqualTo(first);
    }

    @Test
    void aCachedRunIsAFreshOneAfterAnyChange() {
        String[] cache = {"--cache", folder.resolve("cache").toString()};
        List<String> rows = rows((shop, month, value) -> value);
        Map<String, String> fresh = run(rows).stableFiles();
        assertThat(run(rows, cache).stableFiles()).isEqualTo(fresh);
        Run again = run(rows, cache);
        assertThat(again.stableFiles()).isEqualTo(fresh);
        assertThat(again.json("run.json").get("recomputed")).isEmpty();
        assertThat(again.json("run.json").get("fits_reused").asInt()).isZero();
        for (List<String> changed : List.of(
                rows((shop, month, value) -> shop == 3 && month == 5 ? value + 40 : value),
                rows((shop, month, value) -> shop == 0 ? Double.NaN : value))) {
            Map<String, String> cached = run(changed, cache).stableFiles();
            assertThat(cached).isNotEqualTo(fresh).isEqualTo(run(changed).stableFiles());
        }
    }

    @Test
    void aChangeFitsOnlyTheKeysThatItReaches() {
        String[] cache = {"--cache", folder.resolve("cache").toString(), "--threads", "1"};
        String spec = Shops.LEVELS + "forecast f = predict(reconciled(ets(y, season: none)), horizon: 2)";
        Workspace work = Shops.in(folder, 5, 32);
        ToIntFunction<String> fits = text ->
                work.run(text, cache).ok().json("run.json").get("fits_made").asInt();
        assertThat(fits.applyAsInt(spec)).isEqualTo(8);
        assertThat(fits.applyAsInt(spec.replace(")), horizon: 2", "), method: ols), horizon: 5")))
                .isZero();
        Shops.write(work, rows((shop, month, value) -> shop == 3 && month == 5 ? value + 40 : value));
        assertThat(fits.applyAsInt(spec))
                .as("the shop, its region and the total")
                .isEqualTo(3);
    }

    @Test
    void theGraphShowsGathersAndTheMembersOfAuto() {
        Path spec = Shops.in(folder, 2, 20)
                .write("a.apx", Shops.READ + "forecast f = predict(auto(sum(d.sales, by: \"region\")), horizon: 1)");
        assertThat(Run.command(folder, "graph", spec.toString(), "--no-cache")
                        .ok()
                        .out())
                .contains("for each region, shop", "gathers in stage 1 for each region", "auto.arima(", "auto.log_ets(")
                .containsPattern("boosted.learning\\(.*gathers in stage 2")
                .containsPattern("auto.evidence\\(.*gathers in stage 3");
    }
}
