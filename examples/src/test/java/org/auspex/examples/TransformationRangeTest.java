package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Forecasts that leave the range of their transformation. */
class TransformationRangeTest {
    @TempDir
    Path folder;

    /** The series {@code line} falls from 30 by about 1 a step, and would pass zero at lead 7. */
    private Run run(String y, String spec) {
        Workspace work = new Workspace(folder);
        String data = work.monthly(Statistics.tabulate(24, t -> 29.5 - t + 0.3 * Math.sin(2.0 * t)));
        return work.run(data.replace("series y", "series line") + "series y = " + y + "\n" + spec);
    }

    private Run forecast(String y, String model, int horizon) {
        return run(y, "forecast f = predict(" + model + ", horizon: " + horizon + ")");
    }

    @Test
    void aLambdaThatIsZeroButForRoundingIsALogarithm() {
        assertThat(forecast("1e9 * line", "drift(box_cox(y, 0.1 + 0.2 - 0.3))", 3)
                        .ok()
                        .text("f.csv"))
                .isEqualTo(forecast("1e9 * line", "drift(log(y))", 3).text("f.csv"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 / line | drift(1 / y)
            1 / line | drift(box_cox(y, -1))
            1 / line^2 | trend(y^-0.5, shape: linear)
            1 / line | regress(diff(1 / y), [t])
            log(line) | drift(exp(y))
            """)
    void aCentrePastAPoleIsRefused(String y, String model) {
        forecast(y, model, 10).failsWith(3, "leaves the range of", "at 2002-0", "runs off to infinity");
    }

    @Test
    void aTailPastAPoleIsAWarningAndOneFarFromItIsNot() {
        assertThat(forecast("1 / line", "drift(1 / y)", 5).ok().err()).contains("the mean and sd do not exist");
        assertThat(forecast("1 / line", "drift(1 / y)", 1).ok().err()).isEmpty();
    }

    @Test
    void theWarningOfAForecastWithoutANameIsPrinted() {
        Run run = run("1 / line", "let sum = total(predict(drift(1 / y), horizon: 5)).mean");
        assertThat(run.ok().err()).contains("sum: Part of the forecast");
    }

    @Test
    void theWarningOfAnAssumedModelIsPrinted() {
        Run run = run(
                "line^2",
                "forecast f = predict(regress(hamming(line), [y]), horizon: 10, assume: [y: drift(sqrt(y))])");
        assertThat(run.ok().err()).contains("drift: The forecast of sqrt(y) leaves the range");
    }

    @Test
    void aCentreAtAFiniteEdgeIsClampedWithAWarning() {
        Run run = forecast("line^2", "drift(sqrt(y))", 20).ok();
        assertThat(run.numbers("f", "hi95")[19]).isZero();
        assertThat(run.err()).contains("first at 2002-07", "held at the edge");
    }

    @Test
    void aLogitHasNoPoleToStopAt() {
        Run run =
                forecast("1 / (1 + exp(line + 5))", "drift(log(1 / y - 1))", 30).ok();
        assertThat(run.numbers("f", "median")[29]).isCloseTo(1, within(1e-6));
        assertThat(run.err().lines()).singleElement().asString().contains("far outside its past values");
    }

    @Test
    void momentsThatOverflowAreAWarning() {
        assertThat(forecast("exp(line)", "naive(log(y))", 40).ok().err()).contains("too wide for a mean and sd");
    }

    @Test
    void aCollectiveLeavesOutAMemberPastItsPole() {
        Run run = run("1 / line", """
                collective both { members: [drift(1 / y), naive(y)] }
                forecast f = predict(both, horizon: 10)
                forecast rest = predict(naive(y), horizon: 10)
                """).ok();
        assertThat(run.numbers("f", "hi95")).containsExactly(run.numbers("rest", "hi95"), within(1e-12));
        assertThat(run.err()).contains("leaves the range of");
    }
}
