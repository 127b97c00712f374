package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Paired forecasts, assumptions about a system's own parts, and forecasts of the past. */
class ScenarioTest {
    private static final String AIR = "series y = read(\"air-passengers.csv\", time: \"month\").passengers\n";

    private static final String LINEAR = AIR + """
            system s {
              param a, b
              y ~ a + b * lag(y)
            }
            forecast usual = predict(s, horizon: 4, levels: 90)
            """;

    private static final String DECAY = """
            system decay {
              param k
              given k == 0.5
              state x = 1, lost = 0
              d(x) = -k * x
              d(lost) = k * x
            }
            """;

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder).withData();
    }

    @Test
    void aPairedDifferenceHasOnlyTheCoefficientsUncertainty() {
        Run run = work.run("""
                data sky = read("air-quality.csv", time: "day")
                model smog = regress(sky.ozone, [sky.wind, sky.temperature])
                forecast mild = predict(smog, horizon: 3, levels: 90, assume: [wind: 10, temperature: 70])
                forecast warm = predict(smog, like: mild, assume: [temperature: added(10)])
                forecast late = predict(like: warm, horizon: 2, assume: [wind: during(12, from: "1973-10-02")])
                forecast effect = warm - mild
                forecast both = late - mild
                forecast other = predict(regress(sky.ozone, [sky.wind]), like: mild)
                expect near(effect.mean["1973-10-03"], 10 * smog.coef.temperature, 1e-9)
                expect near(effect.sd["1973-10-03"] / (10 * smog.se.temperature), 1, 0.05) and effect.lo90["1973-10-01"] > 0
                expect near(both.mean["1973-10-02"] - both.mean["1973-10-01"], 2 * smog.coef.wind, 1e-9)
                """).ok();
        assertThat(run.notes("effect")).doesNotContain("independent");
        assertThat(run.column("other", "lo90")).hasSize(3);
    }

    @Test
    void aShockToAnEquationFadesAsItsLagSays() {
        work.run(LINEAR + """
                forecast shocked = predict(s, like: usual, assume: [y: added(10, from: "1961-02", to: "1961-02")])
                forecast effect = shocked - usual
                expect effect.sd["1961-01"] == 0 and near(effect.median["1961-02"], 10, 1e-9) and effect.sd["1961-02"] < 1e-9
                expect near(effect.control["1961-04"], 10 * s.coef.b^2, 1e-9) and near(effect.sd["1961-03"] / (10 * s.se.b), 1, 0.05)
                """).ok();
    }

    @Test
    void aVariableOrAParamIsFixedForPartOfTheHorizon() {
        Run run = work.run(LINEAR + """
                forecast held = predict(s, like: usual, assume: [y: [500, 510]])
                expect held.sd["1961-02"] == 0 and near(held.control["1961-03"], s.coef.a + 510 * s.coef.b, 1e-9) and held.sd["1961-03"] > 20
                forecast forgetful = predict(s, like: usual, assume: [b: during(0, from: "1961-03")])
                expect forgetful.mean["1961-02"] == usual.mean["1961-02"] and near(forgetful.control["1961-03"], s.coef.a, 1e-9)
                """).ok();
        assertThat(run.notes("held")).contains("y is fixed at 500 to 510 in place of its equation, 1961-01 to 1961-02");
    }

    @Test
    void inContinuousTimeAnAssumptionActsBetweenItsTimes() {
        work.run(DECAY + """
                forecast slowed = predict(decay, to: 5, assume: [k: during(0.1, from: 1, to: 3)])
                expect near(slowed.x.control[5], exp(-0.5 * 3 - 0.1 * 2), 1e-6) and near(slowed.x.control[1], exp(-0.5), 1e-6)
                forecast fed = predict(decay, to: 5, assume: [x: added(1)])
                expect near(fed.x.control[5], 2 - exp(-2.5), 1e-6)
                forecast held = predict(decay, to: 5, assume: [x: during(4, from: 2, to: 4)])
                expect held.x.control[2] == 4 and near(held.x.control[5], 4 * exp(-0.5), 1e-6)
                expect near(held.lost.control[4], 1 - exp(-1) + 0.5 * 4 * 2, 1e-6)
                """).ok();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            assume: [c: 1]                                | has no regressor, variable or param `c`
            assume: [y: during(1, from: 1970)]            | no value within the forecast
            assume: [y: naive(y)]                         | cannot follow another model
            """)
    void anAssumptionThatCannotActIsRefused(String option, String message) {
        work.run(LINEAR + "forecast bad = predict(s, like: usual, " + option + ")")
                .failsWith(2, message);
    }

    @Test
    void aReplayOfAnyOtherModelIsItsBacktest() {
        work.run(AIR + """
                series before = lag(y, 24)
                model m = regress(log(y), [t, log(before)])
                forecast replay = predict(m, from: "1960-01")
                let exam = backtest(m, horizon: 12, origins: 1)
                expect replay.scores.n == 12 and near(replay.scores.mase, exam.m.mase, 1e-9) and replay.scores.coverage80 == exam.m.coverage80
                """).ok();
    }

    @Test
    void aSystemIsReplayedFromAPastStateWithItsWholeEstimates() {
        work.run(LINEAR + """
                forecast replay = predict(s, from: "1960-11", horizon: 3)
                let november = s.coef.a + s.coef.b * 461
                expect near(replay.control["1960-12"], s.coef.a + s.coef.b * november, 1e-9) and replay.scores.n == 2
                expect near(replay.scores.bias, (390 + 432 - replay.median["1960-11"] - replay.median["1960-12"]) / 2, 1e-9)
                """).ok();
    }

    @Test
    void aStoredPanelIsScoredAsItsBacktestWouldHaveBeen() {
        String read =
                "series sales = read(\"stores.csv\", time: \"month\", key: [\"region\", \"store\", \"channel\"]%s).sales\n";
        Run earlier = work.run(
                        read.formatted(", to: \"2023-06\"") + "forecast plan = predict(drift(sales), horizon: 3)")
                .ok();
        work.write("plan.csv", earlier.text("plan.csv"));
        Run run = work.run(read.formatted("") + """
                forecast plan = stored(read("plan.csv", time: "time", key: ["region", "store", "channel"]), of: sales)
                let exam = backtest(drift(sales), horizon: 3, at: "2023-06")
                expect near(plan.scores.mase, exam.drift.mase, 1e-9) and near(plan.scores.msis, exam.drift.msis, 1e-9)
                expect near(plan.scores.crps, exam.drift.crps, 1e-3 * exam.drift.crps) and plan.scores.n == 3
                """).ok();
        assertThat(run.numbers("plan", "hi95")).containsExactly(earlier.numbers("plan", "hi95"));
    }

    @Test
    void aStoredForecastMustBeOfTheSeriesTimes() {
        work.run(
                        "forecast old = stored(read(\"plan-1959.csv\", time: \"time\"), of: read(\"nile.csv\", time: \"year\").flow)")
                .failsWith(3, "is not a time of the yearly series");
        work.run(AIR + "forecast old = stored(read(\"plan-1959.csv\"), of: y)").failsWith(3, "time: \"time\"");
    }

    @Test
    void whatAReportShowsByAnExpressionIsOnlyOnThePage() {
        Run run = work.run(LINEAR + "report \"Two\" { show [usual, 1.1 * usual, y / 2], usual.median }")
                .ok();
        assertThat(run.text("report.html")).contains("Medians, each with its 90% band", "1.1 * usual", "y / 2");
        assertThat(run.stableFiles()).containsOnlyKeys("report.html", "results.json", "usual.csv");
        assertThat(run.json("results.json").get("results").fieldNames())
                .toIterable()
                .containsExactly("s", "usual", "y");
    }

    @Test
    void aStretchThatEndsBetweenTwoResultsIsRefusedRatherThanMoved() {
        String spec = DECAY
                + "forecast f = predict(decay, to: 6, every: %s, assume: [k: during(0, from: 1.5, to: 3.5)])\nexpect near(f.x.control[6], exp(-2), 1e-7)";
        work.run(spec.formatted(1)).failsWith(2, "between two times of the forecast");
        work.run(spec.formatted(0.5)).ok();
    }

    @Test
    void aScenarioStartsWhereTheForecastThatItIsLikeDoes() {
        work.write("d.csv", "y,x\n1,0\n3,1\n1.1,0\n2.9,1\n0.9,0\n,0\n,1\n");
        Run run = work.run("""
     data d = read("d.csv")
     forecast base = predict(regress(d.y, [d.x]), horizon: 2)
     forecast always = predict(like: base, assume: [x: 1])
     """).ok();
        assertThat(run.column("always", "time")).containsExactly("6", "7");
    }

    @Test
    void aRangeOfWholeNumbersIsNoRangeOfMeasurements() {
        assertThat(work.run(work.monthly(60.5, 71.2, 90.1) + "series inside = y in 60..80")
                        .ok()
                        .err())
                .contains("low <= y <= high");
    }

    @Test
    void aSecondScenarioOnAParamActsWithTheFirst() {
        work.run(DECAY + """
                forecast early = predict(decay, to: 5, assume: [k: during(0.1, from: 1, to: 2)])
                forecast both = predict(like: early, assume: [k: during(0.2, from: 3, to: 4)])
                expect near(both.x.control[5], exp(-0.5 * 3 - 0.1 - 0.2), 1e-6)
                forecast more = predict(like: both, assume: [k: added(0.05, from: 1, to: 3)])
                expect near(more.x.control[5], exp(-0.5 * 3 - 0.1 - 0.2 - 0.05 * 2), 1e-6)
                forecast again = predict(like: early, assume: [k: during(0.3, from: 1, to: 2)])
                expect near(again.x.control[5], exp(-0.5 * 4 - 0.3), 1e-6)
                forecast anew = predict(like: both, assume: [k: 0.4])
                expect near(anew.x.control[5], exp(-0.4 * 5), 1e-6)
                forecast short = predict(like: both, to: 2, assume: [k: added(0.1)])
                expect near(short.x.control[2], exp(-0.6 - 0.2), 1e-6)
                """).ok();
    }

    @Test
    void aSecondScenarioOnAVariableActsWithTheFirst() {
        String held = LINEAR + "forecast held = predict(s, like: usual, assume: [y: [500]])\n";
        work.run(held + """
                forecast pushed = predict(like: held, assume: [y: added(10, from: "1961-02")])
                forecast twice = predict(like: pushed, assume: [y: added(5, from: "1961-02")])
                forecast capped = predict(like: twice, assume: [y: during(400, from: "1961-03", to: "1961-03")])
                expect capped.control["1961-01"] == 500 and capped.control["1961-03"] == 400
                expect near(capped.control["1961-02"], s.coef.a + 500 * s.coef.b + 15, 1e-9)
                expect near(capped.control["1961-04"], s.coef.a + 400 * s.coef.b + 15, 1e-9)
                """).ok();
        work.run(held + "forecast bad = predict(like: held, assume: [y: added(10)])")
                .failsWith(2, "fixes `y`", "`during`");
    }

    @Test
    void aSecondConditionOnAVectorModelActsWithTheFirst() {
        work.run(AIR + """
                series z = lag(y, 12)
                forecast first = predict(var([y, z], order: 1), horizon: 3, assume: [y: [500]])
                forecast both = predict(like: first, assume: [y: during(450, from: "1961-03")])
                expect near(both.y.mean["1961-01"], 500, 1e-6) and near(both.y.mean["1961-03"], 450, 1e-6)
                """).ok();
    }

    @Test
    void keysThatLookLikeFormulasAreReadBack() {
        List<String> zones = List.of("+4C", "-18C", "=all", "@home", "-5", "007", "'t Zand");
        work.write(
                "zones.csv",
                zones.stream()
                        .map(zone -> zone + ",2001,1\n" + zone + ",2002,3\n" + zone + ",2003,7\n")
                        .collect(Collectors.joining("", "zone,year,-y\n", "")));
        String read = "data d = read(\"zones.csv\", time: \"year\", key: \"zone\"%s)\n";
        Run earlier = work.run(read.formatted(", to: 2002") + "forecast plan = predict(naive(d[\"-y\"]), horizon: 1)")
                .ok();
        work.write("plan.csv", earlier.text("plan.csv"));
        Run run = work.run(read.formatted("") + """
                forecast plan = stored(read("plan.csv", time: "time", key: "zone", where: variable == "-y"), of: d["-y"])
                expect plan.scores.mae == 4
                """).ok();
        assertThat(run.column("plan", "zone"))
                .containsExactlyInAnyOrder("'+4C", "'-18C", "'=all", "'@home", "-5", "007", "'t Zand");
    }
}
