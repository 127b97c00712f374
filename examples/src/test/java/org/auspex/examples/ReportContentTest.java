package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.auspex.runtime.data.Numbers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
                "The forecast of y at 2000-07 is 13,300, against 13,345 at 2000-06. The chance is 80% that it lies between 12,100 and 14,600.";
        assertThat(run.out()).contains(answer).containsPattern("2000-07 +13,300 +12,100 +14,600");
        assertThat(run.text("report.html"))
                .containsOnlyOnce(answer)
                .containsSubsequence(answer, "id=\"result-ahead\"", "id=\"result-rule\"><details")
                .doesNotContain("<dt>Control");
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
        assertThat(run.out()).contains("Against the simple rule (rule)", "were 40% smaller for flat.");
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
                .containsSubsequence("Loaves, in dozens: The forecast", "&lt;b&gt;Next", "data-unit=\"dozens\"");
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
                        "This assumes taxes: 12.",
                        "low (taxes: 10)",
                        "high (like low, taxes: 12)",
                        ">consumption</td><td class=\"text\">taxes</td><td class=\"text\">b<");
    }
}
