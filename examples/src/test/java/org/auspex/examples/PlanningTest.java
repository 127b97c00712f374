package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a demand planner does round a forecast. The expected values are arithmetic on the inputs. */
class PlanningTest {
    private Workspace work;

    @BeforeEach
    void open(@TempDir Path folder) {
        work = new Workspace(folder);
    }

    /** From Monday 1 January 2024. */
    private String weekly(int weeks, IntToDoubleFunction units) {
        work.write(
                "w.csv",
                IntStream.range(0, weeks)
                        .mapToObj(week ->
                                LocalDate.of(2024, 1, 1).plusWeeks(week) + "," + units.applyAsDouble(week) + "\n")
                        .collect(Collectors.joining("", "week,units\n", "")));
        return "series y = read(\"w.csv\", time: \"week\", period: 1).units\n";
    }

    /** The origin's value is 16, so the errors are 4 and -6; the steps before it are 2, 1 and 3. */
    @Test
    void aBacktestHasTheScoresOfABusiness() {
        Run run = work.run(work.monthly(10, 12, 13, 16, 20, 10) + """
                let exam = backtest([naive(y)], horizon: 2, origins: 1)
                let rows = exam.naive.rows
                expect near(exam.naive.wape, 100 * 10 / 30, 1e-9) and near(exam.naive.relative_bias, -100 * 2 / 30, 1e-9)
                expect near(exam.naive.rmsse, sqrt(26 / (14 / 3)), 1e-9)
                expect exam.naive.total.n == 1 and near(exam.naive.total.mae, 2, 1e-9)
                """).ok();
        assertThat(run.numbers("rows", "actual")).containsExactly(20, 10);
    }

    @Test
    void slowDemandIsScoredByItsMeanIfAskedAndRankedByItsDistribution() {
        Run run = work.run(weekly(120, week -> week % 4 == 0 ? 6 : 0) + """
                model rate = tsb(y)
                model nothing = bounded(naive(y), lower: 0, upper: 0.000001)
                let medians = backtest([nothing, rate], horizon: 4, origins: 10, step: 4)
                let means = backtest([nothing, rate], horizon: 4, origins: 10, step: 4, point: mean)
                expect near(medians.rate.bias, 1.5, 1e-9) and abs(means.rate.bias) < 0.3 and means.rate.rmse < 0.9 * means.nothing.rmse
                expect near(medians.rate.total.bias, 4 * means.rate.bias, 1e-9)
                """).ok();
        assertThat(run.text("report.html"))
                .contains("Lowest CRPS", "Most values are zero")
                .doesNotContain("Lowest MAE");
    }

    @Test
    void anotherToolsForecastIsScoredWithOrWithoutABand() {
        work.write("other.csv", "ds,yhat,lo,hi\n2024-01-22,12,10,14\n2024-01-29,18,16,19\n");
        String spec = weekly(5, week -> 7 + 2 * week) + "data other = read(\"other.csv\", time: \"ds\")\n";
        Run run = work.run(spec + """
                forecast bare = stored(other, of: y, mean: "yhat")
                forecast banded = stored(other, of: y, mean: "yhat", band: ["lo", "hi"])
                expect bare.scores.mae == 2 and banded.scores.coverage80 == 0.5
                """).ok();
        assertThat(run.text("bare.csv")).doesNotContain("lo80");
        assertThat(run.numbers("banded", "hi80")).containsExactly(new double[] {14, 19}, within(1e-9));
        work.run(spec + "forecast f = stored(other, of: y, mean: \"yhat\", band: [\"hi\", \"lo\"])")
                .failsWith(3, "2024-01-22", "does not lie between");
        work.run(spec + "forecast f = stored(other, of: y)").failsWith(3, "name its column with `mean:`");
    }

    @Test
    void weeksAreSharedBetweenMonthsByTheirDays() {
        Run run = work.run(weekly(26, week -> 700 + (week < 20 ? 0 : 7 * (week % 2))) + """
                series past = aggregate(y, to: month, by: sum, split: days)
                series level = aggregate(y, to: month, by: mean, split: days)
                forecast weeks = predict(naive(y), horizon: 14)
                forecast months = aggregate(weeks, to: month, by: sum, split: days)
                series whole = aggregate(y, to: month, by: sum)
                series meant = aggregate(y, to: month, by: sum, split: none)
                expect near(past["2024-01"], 3100, 1e-9) and near(past["2024-02"], 2900, 1e-9) and near(level["2024-02"], 700, 1e-9)
                expect near(months.mean["2024-08"], 3131, 0.5) and meant["2024-01"] == 3500
                """)
                .ok();
        assertThat(run.err()).contains("whole", "`split: days`").containsOnlyOnce("warning");
        // July is four weeks and three days of a random walk, whose steps weigh 31/7, 24/7, 17/7, 10/7 and 3/7.
        double sd = run.numbers("weeks", "sd")[0] * Math.sqrt(31 * 31 + 24 * 24 + 17 * 17 + 10 * 10 + 3 * 3) / 7;
        assertThat(run.numbers("months", "sd")[0]).isCloseTo(sd, within(0.05 * sd));
    }

    @Test
    void stockOutsRaiseOnlyTheCappedValuesAndNeedSomeThatAreNot() {
        String spec = weekly(60, week -> Math.min(103, 100 + 10 * Math.sin(week * week)));
        Run run = work.run(spec + """
                series demand = uncensored(y, where: y >= 103)
                expect min(only(demand, y >= 103)) > 103 and max(abs(only(demand - y, y < 103))) == 0
                """).ok();
        assertThat(run.err()).contains("sold out in", "bands");
        work.run(spec + "series demand = uncensored(y, where: y > 0)").failsWith(3, "its demand cannot be told");
    }
}
