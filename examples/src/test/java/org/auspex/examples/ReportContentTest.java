package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Rounding;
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
    void theTerminalGivesEachKeysChoice() {
        work.write("p.csv", "sku,wanted\njam,3\ntea,7\n");
        Run run = work.run("""
                data p = read("p.csv", key: "sku")
                decision order { param units
                  given units in 0..9
                  minimise: (units - p.wanted)^2 }
                """).ok();
        assertThat(run.out()).containsPattern("key +units\\s+jam +3\\s+tea +7");
    }

    @Test
    void aComputedForecastKeepsItsBrackets() {
        Run run = work.run(walk() + "forecast gain = 100 * (predict(rule, horizon: 1) / 13345 - 1)")
                .ok();
        assertThat(run.out()).contains("100 * (y / 13345 - 1)");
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
                        "This assumes taxes at 12.",
                        "<h2>low and high",
                        "low assumes taxes at 10; high assumes taxes at 12.",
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

    /** The walk's values under another heading. */
    private String walkOf(String column, String options) {
        work.write(
                "w.csv",
                "month," + column
                        + "\n2000-01,12345\n2000-02,13345\n2000-03,12345\n2000-04,13345\n2000-05,12345\n2000-06,13345\n");
        return "series y = read(\"w.csv\", time: \"month\"" + options + ")[\"" + column
                + "\"]\nforecast f = predict(naive(y), horizon: 3)\n";
    }

    @Test
    void aFlowIsGivenItsTotalFromThePaths() {
        Run run = work.run(walkOf("Units Sold", "") + "let sum = total(f)\nreport \"Sales\" { show f }")
                .ok();
        // The steps count 3, 2 and 1 times in the sum, whose sd is thus 1,000 * sqrt(14). Adding the limits would give
        // 5,300.
        assertThat((run.number("sum.hi80") - run.number("sum.lo80")) / 2)
                .isCloseTo(1281.6 * Math.sqrt(14), within(300.0));
        Rounding hundreds = Rounding.toDecimals(-2);
        String median = hundreds.of(run.number("sum.median"));
        String sentence =
                "The total for July 2000 to September 2000 is " + median + ". The chance is 80% that it lies between "
                        + hundreds.of(run.number("sum.lo80")) + " and " + hundreds.of(run.number("sum.hi80")) + ".";
        assertThat(run.out()).contains(sentence).containsPattern("total +" + median);
        assertThat(run.text("report.html")).contains(sentence);
    }

    @Test
    void rowsThatAreSummedOverTimeAreAFlowAndTheirMeansAreNone() {
        assertThat(work.run(walkOf("x", ", calendar: month, aggregate: sum"))
                        .ok()
                        .out())
                .contains("The total for");
        assertThat(work.run(walkOf("sales", ", calendar: month, aggregate: mean"))
                        .ok()
                        .out())
                .doesNotContain("total");
    }

    @Test
    void aKeyIsGivenItsExpectedTotalAndItsParts() {
        work.write("d.csv", "shop,t,sales\na,1,10\na,2,30\na,3,10\na,4,30\na,5,10\na,6,30\n");
        Run run = work.run(
                        "forecast f = predict(seasonal_naive(read(\"d.csv\", time: \"t\", key: \"shop\", period: 2).sales), horizon: 2)")
                .ok();
        assertThat(run.text("report.html"))
                .contains(
                        "The expected total for time 7 to time 8 is 40.0, against 40 for time 5 to time 6.",
                        "For time 8, the level is 20 and the season adds 10.");
    }

    /** A level of 100 that rises by 1 a month, a season of 11 in January and else -1, and 10 for each unit of x, whose mean is 2. */
    private String made() {
        Random noise = new Random(1);
        work.write(
                "m.csv",
                IntStream.range(0, 60)
                        .mapToObj(t -> YearMonth.of(2000, 1).plusMonths(t) + "," + t % 5 + ","
                                + (100 + t + (t % 12 == 0 ? 11 : -1) + 10 * (t % 5 - 2) + 0.1 * noise.nextGaussian()))
                        .collect(Collectors.joining("\n", "month,x,y\n", "\n")));
        return "data d = read(\"m.csv\", time: \"month\")\nseries y = d.y\nseries x = d.x\n";
    }

    @Test
    void aScenarioIsSetAgainstItsBaselineInPlainWords() {
        Run run = work.run(made() + """
   model m = regress(y, [t, seasons(), x])
   forecast usual = predict(m, horizon: 1, assume: [x: 1])
   forecast apart = predict(m, horizon: 1, assume: [x: 4])
   let given(v) = predict(m, like: usual, assume: [x: v])
   report "Plans" {
     show [usual, given(1 + 2)], [usual, apart]
     show usual as "As now"
   }
   """).ok();
        Matcher told = Pattern.compile(
                        "The difference, x at 3 minus As now, is (\\S+) for January 2005. The chance is 80% that it lies between (\\S+) and (\\S+)\\.")
                .matcher(run.out());
        assertThat(told.find()).as(run.out()).isTrue();
        // Two more units add 20, and the slope's standard error is about 0.1 / sqrt(60 * 2).
        assertThat(Double.parseDouble(told.group(1))).isCloseTo(20, within(0.06));
        assertThat(Double.parseDouble(told.group(3)) - Double.parseDouble(told.group(2)))
                .isCloseTo(2 * 2 * 1.28 * 0.1 / Math.sqrt(120), within(0.015));
        assertThat(run.text("report.html"))
                .contains("<h2>Forecasts of y", "The difference: x at 3 minus As now", "with different draws")
                .doesNotContain("apart minus");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "regress(y, [t, seasons(), x])",
                "arima(y, [x], order: [0, 1, 0], seasonal: [0, 1, 0])",
                "ets(y, [x])",
                "structural(y, [x], trend: drift)",
                "both"
            })
    void aForecastIsExplainedByItsParts(String model) {
        Run run = work.run(made()
                        + "collective both { members: [regress(y, [t, seasons(), x]), regress(y, [t, fourier(12, 6), x])] }\n"
                        + "forecast f = predict(" + model
                        + ", horizon: 1, assume: [x: 4])\nreport \"Parts\" { show f }")
                .ok();
        String page = run.text("report.html");
        assertThat(after(page, "the level is ")
                        + (page.contains("the trend adds ") ? after(page, "the trend adds ") : 0))
                .isCloseTo(160, within(0.4));
        assertThat(after(page, "the season adds ")).isCloseTo(11, within(0.4));
        assertThat(after(page, "x(?: \\(against its mean\\))? adds ")).isCloseTo(20, within(0.4));
    }

    private static double after(String page, String words) {
        Matcher number = Pattern.compile(words + "(\\d+(\\.\\d+)?)").matcher(page);
        assertThat(number.find()).as(words).isTrue();
        return Double.parseDouble(number.group(1));
    }

    @Test
    void aSeasonOfTheLogarithmIsToldInTheSeriesOwnUnit() {
        Run run = work.run(work.monthly(IntStream.range(0, 36)
                                .mapToDouble(t -> t % 2 == 0 ? 200 : 50)
                                .toArray()) + "forecast f = predict(naive(adjusted(log(y))), horizon: 1)")
                .ok();
        assertThat(run.text("report.html")).contains("For January 2003, the level is 100 and the season adds 100.");
    }

    @Test
    void bandsThatHeldTooLittleAndALuckyWinAreToldWithTheHeadline() {
        // Steps of 1 for 30 months and then of 10, so that the bands hold none of the last six. The drift wins and
        // loses by turns.
        Run run = work.run(
                        work.monthly(IntStream.range(0, 36)
                                        .mapToDouble(t -> t % 2 * (t < 30 ? 1 : 10) + (t < 30 ? 0 : 5))
                                        .toArray())
                                + "model line = drift(y)\nforecast f = predict(line, horizon: 1)\nlet exam = backtest([line, naive(y)], horizon: 1, origins: 6)")
                .ok();
        String caution = "In the test, the 80% band of line held only 0% of the outcomes";
        assertThat(run.out()).contains("Take care: " + caution).doesNotContain("band of naive");
        assertThat(run.text("report.html")).containsOnlyOnce(caution).containsSubsequence(caution, "id=\"result-f\"");
    }

    @Test
    void whatToDoComesFirstAndNothingShownIsFolded() {
        work.write("d.csv", "shop,t,y\na,1,5\na,2,6\na,3,5\nb,1,5\nb,2,7\nb,3,9\n");
        Run run = work.run("""
   series y = read("d.csv", time: "t", key: "shop").y
   model rule = naive(y)
   forecast f = predict(rule, horizon: 1)
   let order = sheet([amount: 2 * first(f.median)])
   report "Order" { show order, f, rule }
   """).ok();
        assertThat(run.out()).containsPattern("^order\\s+shop +amount\\s+a +10\\s+b +18");
        assertThat(run.text("report.html"))
                .containsSubsequence("id=\"result-order\"", "id=\"keys\"")
                .doesNotContain("<section><details");
    }

    @Test
    void oneNumberIsRoundedOneWay() {
        Run run = work.run(work.monthly(10.123, 12.456, 11.789, 14.321, 13.654, 16.987)
                        + "model line = regress(y, [t])\nforecast f = predict(line, horizon: 1)")
                .ok();
        // The slope is 1.155600 with a standard error of 0.29, and the forecast 17.26627.
        assertThat(run.text("report.html"))
                .contains(" + 1.156 * t", "<td>1.156</td>", "is 17.3,")
                .doesNotContain("1.1556", "<td>17.27");
    }

    @Test
    void soIsOneThatStandsAloneInAListAndInARecord() {
        Run run = work.run("let x = 446.4237\nlet list = [x, 2 * x, 1000 * x]\nlet record = [a: x]")
                .ok();
        assertThat(run.text("report.html"))
                .contains("<dd>446.4</dd>", "<dd>446.4, 892.8, 446424</dd>")
                .doesNotContain("446.42<", "446.42,");
    }

    @Test
    void aHiddenStateIsSetAgainstItsSmoothedPast() {
        Run run = work.withData().run("""
   data nile = read("nile.csv", time: "year")
   system river {
     state level
     level ~ lag(level)
     nile.flow ~ level
   }
   forecast replay = predict(river, from: 1899, to: 1900)
   report "Nile" { show river.smoothed.level, replay.level }
   """).ok();
        // Durbin and Koopman's local level: for 1898, 1,133 when filtered and 999.6 when smoothed; 798.4 at the end.
        assertThat(run.out())
                .contains("The estimate for 1970 is 798.", "against an estimated 1,000 for 1898")
                .containsPattern("time +estimate");
    }

    @Test
    void aMapHasSquareCellsAndAScale() {
        Run run = work.run(
                        "system heat {\nstate u = grid(2, 4)\nd(u[i][j]) = i * j\n}\nforecast f = predict(heat, to: 1)")
                .ok();
        assertThat(run.text("report.html")).contains("M0 0H300V150H0z", "y=\"80\">1.00<", "class=\"side\">8.00<");
    }
}
