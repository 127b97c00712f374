package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the page and the terminal say, and in which order. */
class ReportContentTest {
    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void open() {
        work = new Workspace(folder);
    }

    /** Each step of the walk is 1,000, so its 80% band reaches 1,282 to each side. */
    private String walk() {
        return work.monthly(12345, 13345, 12345, 13345, 12345, 13345) + "model rule = naive(y)\n";
    }

    @Test
    void theAnswerComesFirstRoundedToItsUncertainty() {
        Run run =
                work.run(walk() + "forecast ahead = predict(rule, horizon: 1)").ok();
        String answer =
                "The forecast for July 2000 is 13,300, against 13,345 for June 2000. The chance is 80% that it lies between 12,100 and 14,600.";
        assertThat(run.out())
                .contains(answer)
                .containsPattern("2000-07 +13,300 +12,100 +14,600")
                .doesNotContain("y.csv");
        assertThat(run.text("report.html"))
                .containsOnlyOnce(answer)
                .containsSubsequence(answer, "id=\"result-ahead\"", "id=\"result-rule\"><details")
                .doesNotContain("the control");
    }

    @Test
    void demandThatIsMostlyZeroIsGivenItsMean() {
        Run run = work.run(work.monthly(0, 0, 3, 0, 0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 3)
                        + "forecast f = predict(croston(y), horizon: 1)")
                .ok();
        assertThat(run.out()).contains("the mean is " + Numbers.rounded(run.numbers("f", "mean")[0], 3));
    }

    @Test
    void aBacktestIsSetAgainstTheSimpleRule() {
        Run run = work.run(walk()
                        + "model flat = regress(y, [])\nlet exam = backtest([flat, rule], horizon: 1, origins: 1)")
                .ok();
        // The mean of the first five values is 12,745, which misses by 600 where the last value misses by 1,000.
        assertThat(run.out()).contains("were 40% smaller for flat, compared with the simple rule (rule).");
        assertThat(run.text("report.html")).contains("Forecasts over what happened");
    }

    @Test
    void theSpecGivesHeadingsTitlesAndUnitsWhoseWordsRemainNames() {
        Run run = work.run(walk() + """
                let heading = 1
                forecast as = predict(rule, horizon: heading)
                report "Sales" {
                  heading "<b>Next</b>"
                  show as as "Loaves" in "dozens"
                }
                """).ok();
        assertThat(run.text("report.html"))
                .containsSubsequence(
                        "<b>Loaves, in dozens:</b> The forecast for", "&lt;b&gt;Next", "data-unit=\"dozens\"");
        assertThat(run.numbers("as", "median")).containsExactly(13345);
    }

    @Test
    void scenariosCarryTheirAssumptionsAndCoefficientsTheirTerms() {
        Run run = work.withData().run("""
                data k = read("klein.csv", time: "year")
                system demand {
                  param a, b
                  k.consumption ~ a + b * k.taxes
                }
                forecast low = predict(demand, horizon: 1, assume: [taxes: 10])
                forecast high = predict(demand, like: low, assume: [taxes: 12])
                report "Taxes" { show [low, high], high, demand }
                """).ok();
        assertThat(run.text("report.html"))
                .contains(
                        "This assumes taxes: 12, otherwise as low.",
                        "<h2>low and high",
                        "low (taxes: 10)",
                        "high (taxes: 12, otherwise as low)",
                        ">consumption</td><td class=\"text\">taxes</td><td class=\"text\">b<");
    }

    /** The values of a chart's first layer. */
    private static double[] drawn(Run run, String title) throws IOException {
        String page = run.text("report.html");
        assertThat(page).contains(title);
        int start = page.indexOf('{', page.indexOf(title));
        return new ObjectMapper()
                .treeToValue(new ObjectMapper().readTree(page.substring(start)).at("/layers/0/values"), double[].class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "regress(d.y, [t, d.x])",
                "regress(d.y, [t, d.x], errors: ar)",
                "arima(d.y, [t, d.x], order: [0, 0, 0])",
                "ets(d.y, [d.x])"
            })
    void aRegressorsEffectIsDrawnFromItsMean(String model) throws IOException {
        Random noise = new Random(1);
        work.write(
                "d.csv",
                IntStream.range(0, 40)
                        .mapToObj(t -> t + "," + (t % 5 == 0 ? 1 : 0) + ","
                                + (100 + 0.5 * t + (t % 5 == 0 ? 10 : 0) + 0.01 * noise.nextGaussian()))
                        .collect(Collectors.joining("\n", "n,x,y\n", "\n")));
        Run run = work.run("data d = read(\"d.csv\", time: \"n\")\nmodel m = " + model)
                .ok();
        // x is 1 a fifth of the time, and adds 10 then.
        assertThat(Arrays.copyOf(drawn(run, "What x adds to y"), 5))
                .containsExactly(new double[] {8, -2, -2, -2, -2}, within(0.05));
    }

    @ParameterizedTest
    @ValueSource(strings = {"model m = seasonal_naive(y)", "collective m { members: [seasonal_naive(y), naive(y)] }"})
    void aModelWithoutPartsDrawsItsFitAndThoseOfTheData(String model) throws IOException {
        Run run = work.run(work.monthly(IntStream.range(0, 48)
                                .mapToDouble(t -> 100 + (t % 12 == 0 ? 11 : -1))
                                .toArray())
                        + model)
                .ok();
        assertThat(run.text("report.html"))
                .containsSubsequence(
                        "Fitted values", "no separate trend and season", "Residuals: the data less the fit");
        assertThat(Arrays.copyOf(drawn(run, "Its season of 12 steps"), 2))
                .containsExactly(new double[] {11, -1}, within(0.01));
    }

    @Test
    void answersToQuestionsComeInWordsAndNumbers() {
        Run run = work.run(walk() + """
forecast f = predict(rule, horizon: 4)
series chance = probability(f > 14345)
let sum = total(f)
                let sure = probability(sum > 0)
                series high = quantile(f, 0.75)
""").ok();
        // 14,345 is one sd above the last value after one step, and half of one after four.
        assertThat(run.out())
                .contains(
                        "The chance is highest for October 2000, at 31%.",
                        "sure: The chance is over 99.9%.",
                        "lowest 14,019 at 2000-07",
                        "total of y: The forecast for July 2000 to October 2000 is 53,");
        assertThat(run.text("report.html")).contains("2000-07</td><td>16%<", "2000-10</td><td>14,694<");
    }

    @Test
    void aWarningThatDiffersOnlyInItsFiguresIsToldOnce() {
        work.write("d.csv", "shop,t,y\na,1,5\na,2,6\nb,1,5\nb,2,7\nb,3,6\n");
        Run run = work.run("forecast f = predict(auto(read(\"d.csv\", time: \"t\", key: \"shop\").y), horizon: 1)")
                .ok();
        assertThat(run.err())
                .containsOnlyOnce("nothing to choose")
                .contains("2 keys (a, b), for example: With only 2 values", "Take it as a guess");
    }

    @Test
    void aPanelGivesTheErrorOfTheModelThatForecastsAndItsWins() {
        work.write("d.csv", "shop,t,y\na,1,1\na,2,2\na,3,3\na,4,5\n");
        Run run = work.run("""
series y = read("d.csv", time: "t", key: "shop").y
model rule = naive(y)
model line = drift(y)
let exam = backtest([rule, line], horizon: 1, origins: 1)
forecast f = predict(line, horizon: 1)
""").ok();
        // The line says 4 for 5, and the steps before were 1 each.
        assertThat(run.text("report.html")).contains("],1,\"line\"]", "On 100% of the keys, line beat that rule.");
    }

    @Test
    void aForecastIsSetAgainstItsOwnSeason() {
        Run run = work.run(work.monthly(
                                IntStream.range(0, 24).mapToDouble(t -> 100 + t).toArray())
                        + "forecast f = predict(naive(y), horizon: 3)")
                .ok();
        assertThat(run.out())
                .contains("for March 2002 is 123.0, against 114 for March 2001 and 123 for December 2001.");
    }
}
