package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Regressions and vector models in use. Their estimates are compared with those of other programs in {@code
 * reference/econometrics} and {@code reference/vectors}.
 */
class EconometricsTest {
    private static final String DATA = """
            data file = read("simulated-market.csv", time: "year")
            series y = file.y
            series x = file.x
            data economy = read("simulated-economy.csv", time: "quarter")
            series a = economy.a
            series b = economy.b
            series c = economy.c
            """;

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder).withData();
    }

    @Test
    void countsAndSharesAreForecastOnTheirSupport() {
        Run run = work.run(DATA + """
                series prevalence = file.ill / file.people
                model rare = regress(file.visits, [x], family: poisson, exposure: file.people)
                model scattered = regress(file.claims, [x], family: negative_binomial, exposure: file.people)
                model share = regress(prevalence, [x], family: binomial(trials: file.people))
                perturbation chance { noise: normal }
                forecast few = predict(rare, horizon: 2, assume: [x: 0, people: 20])
                forecast drawn = predict(rare, horizon: 2, assume: [x: 0, people: 20], under: chance)
                forecast many = predict(scattered, horizon: 2, assume: [x: 0, people: 200])
                forecast part = predict(share, horizon: 2, assume: [x: 0, people: 4])
                expect few.lo95[2021] == 0 and near(probability(few < 0.5)[2021], exp(-few.control[2021]), 0.01)
                expect near(drawn.sd[2021]^2 / drawn.control[2021], 1, 0.1)
                expect near(many.sd[2021]^2 / (many.mean[2021] + many.mean[2021]^2 / scattered.size), 1, 0.06)
                let none = probability(few <= 0)[2021]
                expect probability(few == 0)[2021] == none and probability(few < 1)[2021] == none
                expect near(probability(few >= 1)[2021], 1 - none, 1e-12) and near(probability(drawn < 1)[2021], none, 0.03)
                expect near(probability(2 * few == 0)[2021], none, 0.03) and probability(part == 0.25)[2021] > 0.3
                expect part.lo95[2021] == 0 and part.hi95[2021] == 0.75
                """).ok();
        for (String name : List.of("few", "drawn", "many")) {
            assertThat(run.column(name, "hi80")).allMatch(cell -> cell.matches("\\d+"));
        }
    }

    @Test
    void aCountThatReadsItsOwnPastIsSimulated() {
        Run run = work.run(DATA + """
                series claims = 1000 * file.claims
                model m = regress(claims, [lag(log(claims + 1))], family: poisson)
                forecast f = predict(m, horizon: 3)
                """).ok();
        assertThat(run.column("f", "lo95")).allMatch(cell -> cell.matches("\\d+"));
        assertThat(run.notes("m")).contains("negative_binomial");
    }

    @Test
    void theErrorsReachTheBands() {
        Run run = work.run(DATA + """
                model plain = regress(a, [t])
                model robust = regress(a, [t], errors: hac(lags: 8))
                model slow = regress(a, [t], errors: ar)
                system robust_system {
                  param p, q
                  a ~ p + q * t
                  errors: hac(lags: 8)
                }
                system slow_system {
                  param p, q
                  a ~ p + q * t
                  errors: ar
                }
                perturbation doubt { parameters: normal }
                perturbation chance { noise: normal }
                forecast narrow = predict(plain, horizon: 1, under: doubt)
                forecast wide = predict(robust, horizon: 1, under: doubt)
                forecast wide_system = predict(robust_system, horizon: 1, under: doubt)
                expect mean(wide.sd) > 1.5 * mean(narrow.sd) and near(mean(wide_system.sd) / mean(wide.sd), 1, 0.06)
                expect mean(predict(robust, horizon: 1).sd) > mean(predict(plain, horizon: 1).sd)
                let growth = sqrt(1 + slow.coef.ar1^2 + slow.coef.ar1^4)
                expect near(predict(slow, horizon: 3, under: chance).sd["2020-Q4"] / slow.sigma / growth, 1, 0.05)
                expect near(predict(slow_system, horizon: 3, under: chance).sd["2020-Q4"] / slow.sigma / growth, 1, 0.05)
                """).ok();
        assertThat(run.notes("plain")).contains("Durbin-Watson p", "`errors: ar`");
        assertThat(run.notes("slow")).doesNotContain("Durbin-Watson");
    }

    @Test
    void modelsOfSeveralSeriesGiveJointEventsAndTakePerturbations() {
        for (String model : List.of("var([a, c], order: 2)", "vecm([a, c], order: 2, rank: 1)", "optimal_ar([a, c])")) {
            work.run(DATA + "model m = " + model + "\n" + """
                    perturbation doubt { parameters: normal }
                    forecast f = predict(m, horizon: 6)
                    forecast g = predict(m, horizon: 6, under: doubt)
                    expect 0 < g.a.sd["2021-Q3"] < f.a.sd["2021-Q3"]
                    expect 0.29 < probability(f.a > f.a.median and f.c > f.c.median)["2021-Q3"] < 0.5
                    """).ok();
        }
    }

    @Test
    void aConditionIsMetByEveryMemberAndMovesTheRest() {
        Run run = work.run(DATA + """
                model m = vecm([log(a), log(c)], order: 2, rank: 1)
                forecast free = predict(m, horizon: 6)
                forecast held = predict(m, horizon: 6, assume: [a: 80])
                expect near(min(held.a.lo95), 80, 1e-6) and near(max(held.a.hi95), 80, 1e-6)
                expect held.c.median["2021-Q3"] > free.c.median["2021-Q3"]
                """).ok();
        assertThat(run.notes("held")).contains("conditional on the path of a", "more than 10 sd");
    }

    @Test
    void valuesAfterTheLastCompleteRowAreConditions() {
        String rows = Workspace.read(folder.resolve("simulated-economy.csv"));
        work.write("ragged.csv", rows + "2020-Q2,,,,,\n2020-Q3,,,60,,\n");
        Run run = work.run(DATA + """
                data late = read("ragged.csv", time: "quarter")
                forecast seen = predict(var([late.a, late.b], order: 1), horizon: 1)
                forecast told = predict(var([a, b], order: 1), horizon: 3, assume: [b: during(60, from: "2020-Q3", to: "2020-Q3")])
                expect near(seen.a.control["2020-Q4"], told.a.control["2020-Q4"], 1e-6)
                expect near(seen.b.control["2020-Q4"], told.b.control["2020-Q4"], 1e-6) and seen.b.median["2020-Q4"] > 57
                """).ok();
        assertThat(run.notes("seen")).contains("1 later value of b");
    }

    @Test
    void theVariablesOfVectorModelsCanBePickedFromCollectivesAndBacktests() {
        work.run(DATA + """
                model short = var([a, b], order: 1)
                collective both { members: [short, vecm([a, b], order: 2, rank: 1)] }
                let exam = backtest([short, both], horizon: 1, origins: 2)
                expect predict(both, horizon: 1).b.sd["2020-Q2"] > 0 and exam.both.a.mae != exam.both.b.mae
                """).ok();
    }

    @Test
    void aBacktestCanKeepTheOrderOfItsFirstOrigin() {
        work.run(DATA + """
                model chosen = var([b, economy.e], max_order: 4)
                model first = var([b, economy.e], order: 4)
                let kept = backtest([chosen, first], horizon: 1, at: ["1994-Q1", "2019-Q1"], refit: false)
                expect chosen.order == 3 and kept.chosen.e.mae == kept.first.e.mae
                """).ok();
    }

    @Test
    void grangersTestDoesNotDependOnTheOrderOfTheSeries() {
        work.run(DATA + """
                model one = vecm([a, b, c], order: 2, rank: 2)
                model other = vecm([c, a, b], order: 2, rank: 2)
                expect near(granger(one, cause: c, effect: a).p, granger(other, cause: c, effect: a).p, 1e-8)
                expect granger(vecm([a, b, c], order: 2, rank: 1), cause: [b, c], effect: a).df == 3
                """).ok();
    }

    @Test
    void warnsOfEstimatesThatAreNotWhatTheySeem() {
        Run run = work.run(DATA + """
                system market {
                  param p, q
                  file.sold ~ p + q * file.price
                  estimate: two_stage
                }
                data firms = read("simulated-firms.csv", time: "year", key: "firm")
                model dynamic = regress(firms.y, [lag(firms.y)], pooled: true)
                """).ok();
        assertThat(run.err()).contains("plain least squares", "Nickell");
    }

    @Test
    void theKeysOfAPoolShareTheErrorOfItsSlopes() {
        work.run("""
                data p = read("simulated-firms.csv", time: "year", key: "firm")
                model m = regress(p.y, [p.x], pooled: true)
                forecast far = sum(predict(m, horizon: 1, assume: [x: 1000]), by: [])
                expect near(far.sd[2011] / sum(predict(m, horizon: 1, assume: [x: 1000]).sd, by: [])[2011], 1, 0.01)
                """).ok();
    }

    @Test
    void aKeyThatEndsAloneIsBacktestedWithTheOthers() {
        work.write(
                "p.csv", Workspace.read(folder.resolve("simulated-firms.csv")).replaceAll("2010,b,.*\n", ""));
        Run run = work.run("""
                data p = read("p.csv", time: "year", key: "firm")
                let exam = backtest([regress(p.y, [p.x], pooled: true)], horizon: 1, origins: 1, known: [p.x])
                """).ok();
        assertThat(run.err()).doesNotContain("fitted alone");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            y           | regress(y, [t], errors: [ar(2), hac])
            file.claims | regress(file.claims, [t], family: negative_binomial)
            file.won    | regress(file.won, [t], family: binomial)
            a           | var([a, b, c])
            a           | vecm([log(a), log(b), log(c)], rank: 1)
            """)
    void eachWorksInABacktestAndACollective(String series, String model) {
        Run run = work.run(DATA + "model m = " + model + "\nmodel simple = naive(" + series + ")\n" + """
                collective both { members: [m, simple] }
                forecast f = predict(both, horizon: 2)
                let exam = backtest([m, both], horizon: 2, origins: 3)
                """)
                .ok();
        assertThat(run.number("exam.m.crps")).isPositive();
        assertThat(run.number("exam.both.crps")).isPositive();
        assertThat(run.numbers("f", "hi95")[1]).isGreaterThan(run.numbers("f", "lo95")[1]);
    }

    @Test
    void aPooledRegressionSeesNoKeysFuture() {
        String rows = Workspace.read(folder.resolve("simulated-firms.csv"));
        String changed = rows.lines()
                .map(row -> row.matches("20(09|10),[^a].*") ? row.replaceAll(",[^,]*$", ",99") : row)
                .collect(Collectors.joining("\n"));
        List<Double> scores = Stream.of(rows, changed)
                .map(csv -> {
                    work.write("p.csv", csv);
                    return work.run("""
                            data p = read("p.csv", time: "year", key: "firm")
                            model m = regress(p.y, [p.x, p.z], pooled: true)
                            collective both { members: [m, naive(p.y)] }
                            let exam = backtest([m], horizon: 2, at: 2008, known: [p.x, p.z])
                            """).ok().numbers("exam", "crps")[0];
                })
                .toList();
        assertThat(scores.get(1)).isPositive().isEqualTo(scores.get(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            regress(y, [x], family: poisson)                              | is for counts
            regress(file.ill, [x], family: binomial)                      | give the totals
            regress(file.won, [file.won > 0.5], family: binomial)         | won
            regress(file.visits, [x], family: poisson, exposure: x)       | above 0
            regress(file.visits, [x], family: poisson, errors: ar)        | no autoregressive errors
            regress(y, [x], errors: [hc, hac])                            | one kind of covariance
            regress(y, [x], errors: ar(60))                               | rows
            regress(y, [x], pooled: true)                                 | no keys
            var([a])                                                      | two series or more
            var([a, log(a)])                                              | listed twice
            var([a, b, c], order: 50)                                     | rows
            vecm([a, b], rank: 3)                                         | more relations than series
            johansen([a, b, a + b], order: 2)                             | combination of the others
            granger(var([a, b], order: 1), cause: c, effect: a)           | not one of this model's series
            impulse_response(naive(a), impulse: a, response: a)           | not a `var`
            breusch_pagan(naive(a))                                       | least squares
            chow(regress(y, [x]), at: 1900)                               | within the fitted rows
            adf(0 * y)                                                    | not all equal
            """)
    void refusesWhatCannotBeDone(String call, String phrase) {
        Run run = work.run(DATA + "let it = " + call);
        assertThat(run.exit()).isNotZero();
        assertThat(run.err()).contains(phrase);
    }
}
