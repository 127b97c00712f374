package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Choices whose best values are known in closed form, or by trying them all. */
class DecisionTest {
    private Workspace work;

    @BeforeEach
    void open(@TempDir Path temporary) {
        work = new Workspace(temporary);
    }

    private static final String WALK =
            "series y = read(\"y.csv\", time: \"n\").y\nforecast f = predict(naive(y), horizon: 3)\n";
    /** Each product sells a - 10 times its price, where a is 60, 80 and 100. */
    private static final String SHOP = """
data shop = read("shop.csv", time: "n", key: "sku")
data products = read("products.csv", key: "sku")
model demand = regress(shop.units, [shop.price])
let sold(p) = first(predict(demand, horizon: 1, assume: [price: p]).mean)
""";

    @BeforeEach
    void write() {
        work.write("y.csv", "n,y\n1,100\n2,110\n3,100\n4,90\n5,100\n");
        work.write("products.csv", "sku,cost\na,1\nb,2\nc,1\n");
        work.write(
                "shop.csv",
                "sku,n,price,units\n"
                        + IntStream.range(0, 24)
                                .mapToObj(i -> "abc".charAt(i / 8) + "," + (i % 8 + 1) + "," + (2 + i % 4) + ","
                                        + (60 + i / 8 * 20 - 10 * (2 + i % 4) + (i % 8 < 4 ? 1 : -1)) + "\n")
                                .collect(Collectors.joining()));
    }

    private Run decide(String before, String lines, String expected) {
        return work.run(before + "decision d {\n" + lines.replace("; ", "\n") + "\n}\n"
                + (expected.isEmpty() ? "" : "expect " + expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
param x = 1; given 0 <= x <= 10; maximise: exp(-(x - 1)^2) + 2 * exp(-4 * (x - 8.2)^2) | near(d.best.x, 8.2, 1e-3)
param x = 1; minimise: (x - 400)^2 | near(d.best.x, 400, 0.05)
param x = 3; given -5 <= x <= 5; given x^2 == 2 | near(d.best.x, sqrt(2), 1e-6)
param x = 3; given 0 < x < 5; given x^2 <= 2; maximise: x | near(d.best.x, sqrt(2), 1e-6) and d.binding[1] == "x^2 <= 2"
param x, z; given 0 <= x <= 3; given 0 <= z <= 3; given x^2 + z^2 <= 2; maximise: x + z | near(d.value, 2, 1e-4) and near(d.best.x, 1, 0.01)
param x, z; given 0 <= x <= 9; given 0 <= z <= 9; given x + 2 * z == 8; maximise: x * z | near(d.best.x, 4, 0.01) and near(d.best.z, 2, 0.01)
param x = [1, 1, 1]; given 0 <= x <= 9; given sum(x) <= 6; maximise: log(x[1]) + 2 * log(x[2]) + 3 * log(x[3]) | near(d.best.x[1], 1, 0.01) and near(d.best.x[3], 3, 0.01)
param n; given n in 0..100000; given n^2 >= 1e6 + 1; minimise: n | d.best.n == 1001
param n, m; given n in 0..40; given m in 0..40; given 3 * n + 5 * m <= 101; maximise: n * m | d.value == 170
param n, x; given n in 1..9; given 0 <= x <= 9; given n * x <= 10; maximise: x + 1.1 * n - 9 / n | d.best.n == 9 and near(d.best.x, 10 / 9, 1e-5)
param pack; given pack in [6, 12, 24]; minimise: abs(pack - 15) | d.best.pack == 12
param x = 1; given -5 <= x <= 5; maximise: log(x) - x | near(d.best.x, 1, 1e-3)
""")
    void theBestIsFound(String lines, String expected) {
        decide("", lines, expected).ok();
    }

    @Test
    void aNewsvendorOrdersTheCriticalQuantile() {
        decide(
                        WALK,
                        "param q; given 50 <= q <= 150; maximise: first((5 * min(f, q) - q).mean)",
                        "near(d.best.q, first(quantile(f, 0.8)), 0.1)")
                .ok();
    }

    @Test
    void aChanceFromPathsIsMetAndCheckedOnFreshDraws() {
        decide(
                        WALK,
                        "param q; given 0 <= q <= 900; given probability(total(f) > q) <= 0.1; minimise: q",
                        "near(d.best.q, total(f).hi80, 0.3) and d.fresh.best.q != d.best.q and near(d.fresh.best.q, d.best.q, 6)")
                .ok();
    }

    @Test
    void aConditionOnASeriesHoldsAtEveryTime() {
        decide(
                        WALK,
                        "param q; given 0 <= q <= 900; given f.hi95 <= q; minimise: q",
                        "near(d.best.q, last(f.hi95), 1e-3)")
                .ok();
    }

    @Test
    void aPlanThroughTimeSteersASystem() {
        decide(
                        "system pond {\nparam taken = 0\nstate fish = 10\nfish = 2 * lag(fish) - taken\n}\n",
                        "param c = [1, 1]; given 0 <= c <= 30; given predict(pond, horizon: 2, assume: [taken: c]).control >= 10; maximise: sqrt(c[1]) + sqrt(c[2])",
                        "near(d.best.c[1], 5, 0.02) and near(d.best.c[2], 20, 0.04)")
                .ok();
    }

    @Test
    void eachKeyDecidesAndIsToldWhenItLeavesItsData() {
        Run run = decide(
                        SHOP + "let best = d.best.p\n",
                        "param p; given products.cost <= p <= 9; maximise: (p - products.cost) * sold(p)",
                        "")
                .ok();
        assertThat(run.numbers("best", "value")).containsExactly(new double[] {3.5, 5, 5.5}, within(1e-3));
        assertThat(run.err()).contains("1 key (c)", "outside its past values");
    }

    @Test
    void anAimThatIsASumHasOneChoiceForAll() {
        decide(
                        SHOP,
                        "param p; given 2 <= p <= 5; maximise: sum(p * sold(p), by: [])",
                        "near(d.best.p, 4, 1e-3) and near(d.value, 480, 1e-3)")
                .ok();
    }

    @Test
    void aBudgetThatOtherDrawsWouldBreakIsWarnedOf() {
        String sales = SHOP
                + "forecast f = predict(naive(shop.units), horizon: 3)\nlet own = d.best.q\nlet other = d.fresh.best.q\n";
        String safe = "param q; given 0 <= q <= 900; given probability(total(f) < q) <= 0.4; maximise: q";
        Run free = decide(sales, safe, "").ok();
        double own = Arrays.stream(free.numbers("own", "value")).sum();
        double other = Arrays.stream(free.numbers("other", "value")).sum();
        assertThat(other).isLessThan(own);
        assertThat(decide(sales, safe + "; given sum(q, by: []) >= " + (own + other) / 2, "")
                        .ok()
                        .err())
                .contains("On other random draws, no choice meets the conditions");
    }

    @Test
    void aBudgetIsSharedSoThatTheLastUnitGainsAlikeEverywhere() {
        Run run = decide(
                        SHOP + "let best = d.best.p\n",
                        "param p; given 1 <= p <= 9; given sum(sold(p), by: []) <= 90; maximise: p * sold(p)",
                        "near(d.total, 470, 0.01)")
                .ok();
        assertThat(run.numbers("best", "value")).containsExactly(new double[] {4, 5, 6}, within(0.02));
        assertThat(run.text("report.html"))
                .contains("the aim comes to 470 in all. The budget stands at 90 against a limit of 90")
                .containsPattern("\\[\"d: p\",\"\",\"(5|5\\.0\\d*|4\\.9\\d*)\"]");
        decide(SHOP, "param n; given n in 0..9; given sum(n * products.cost) <= 7; maximise: sold(2) * n", "")
                .failsWith(2, "add `by: []`");
        decide(
                        SHOP,
                        "param n; given n in 0..9; given sum(n * products.cost, by: []) <= 7; maximise: sold(2) * sqrt(n)",
                        "near(d.total, 260, 1e-6)")
                .ok();
        decide(SHOP, "param p; given 1 <= p <= 2; given sum(sold(p), by: []) <= 90; maximise: p * sold(p)", "")
                .failsWith(3, "the nearest miss has 180 against 90");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
param q; given 0 <= q <= 50; given first(f.mean) <= 1.5 * q | 3 | the nearest miss is q = 50
param q; given q >= 0; maximise: q * first(f.mean) | 3 | improves without end
param q; given 0 <= q <= 5; maximise: first(f.mean) | 2 | does not depend on the params
param q; given 0 <= q <= 5; given f < q; minimise: q | 2 | probability
param q; given 0 <= q <= 5; maximise: q * f.mean | 2 | must be one number
param q; given 0 <= q <= 5 | 2 | neither an aim nor a goal
param q; given 5 <= q <= 0; minimise: q | 3 | no value of `q` lies within its limits
param q; y ~ q | 2 | holds no equations
maximise: 1 | 2 | nothing to choose
param q; given 0 <= q <= 5; maximise: q; minimise: q | 2 | maximise
""")
    void aMistakeIsNamed(String lines, int exit, String phrase) {
        decide(WALK, lines, "").failsWith(exit, phrase);
    }

    @Test
    void theWordIsStillAName() {
        work.run("let decision = 2\nexpect decision == 2").ok();
    }
}
