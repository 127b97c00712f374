package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for collectives under every rule, and for calibration. */
class CollectiveTest {
    @TempDir
    Path folder;

    static List<String> learningRules() {
        return List.of(
                "inverse_error",
                "best_subset",
                "min_variance",
                "min_variance(nonnegative: false)",
                "criteria([rmse: 1, max_error: 1])",
                "regression",
                "stepwise",
                "principal_components",
                "gmdh",
                "bates_granger",
                "newbold_granger",
                "forgetting");
    }

    private Run run(double[] values, String spec) {
        Workspace work = new Workspace(folder);
        return work.run(work.monthly(values) + spec);
    }

    private Run combine(double[] values, String members, String rule) {
        return run(
                        values,
                        "collective c { members: [" + members + "]\ncombine: " + rule
                                + " }\nforecast f = predict(c, horizon: 6, levels: [20, 80, 99])")
                .ok();
    }

    @ParameterizedTest
    @MethodSource("learningRules")
    void orderAndCopiesChangeNothingAndQuantilesNeverCross(String rule) {
        double[] values = PitfallsTest.ordinary(72);
        Run one = combine(values, "naive(y), seasonal_naive(log(y)), theta(y)", rule);
        String table = one.text("f.csv");
        List<double[]> edges = Stream.of("lo99", "lo80", "lo20", "median", "hi20", "hi80", "hi99")
                .map(column -> one.numbers("f", column))
                .toList();
        IntStream.range(0, 6)
                .forEach(lead -> assertThat(
                                edges.stream().mapToDouble(edge -> edge[lead]).toArray())
                        .isSorted()
                        .doesNotHaveDuplicates());
        assertThat(combine(values, "theta(y), naive(y), seasonal_naive(log(y))", rule)
                        .text("f.csv"))
                .isEqualTo(table);
        Run copied = combine(values, "theta(y), naive(y), theta(y), seasonal_naive(log(y))", rule);
        assertThat(copied.numbers("f", "median")).containsExactly(edges.get(3));
        assertThat(copied.result("c").path("weights").path("theta"))
                .isEqualTo(copied.result("c").path("weights").path("theta_2"));
    }

    @ParameterizedTest
    @MethodSource("learningRules")
    void membersWithoutErrorShareTheWeight(String rule) {
        Run run = combine(Statistics.tabulate(60, t -> 3 + 0.7 * t), "naive(y), drift(y), trend(y)", rule);
        assertThat(Stream.of("naive", "drift", "trend").map(name -> run.number("c.weights." + name)))
                .containsExactly(0.0, 0.5, 0.5);
    }

    @ParameterizedTest
    @MethodSource("learningRules")
    void aCollectiveOfNonnegativeMembersIsNonnegative(String rule) {
        Run run = combine(
                Statistics.tabulate(60, t -> Math.pow(Math.max(0, 58 - t + t * 7 % 5 - 2), 2)),
                "naive(sqrt(y)), drift(sqrt(y)), bounded(theta(y), lower: 0)",
                rule);
        assertThat(Arrays.stream(run.numbers("f", "lo99")).min().orElseThrow()).isNotNegative();
    }

    @Test
    void aMemberThatFailsIsLeftOutUnlessSomethingElseNeedsIt() {
        double[] values = PitfallsTest.ordinary(20);
        values[3] = 0;
        String spec = """
                model seasonal = holt_winters(y)
                collective inner { members: [seasonal, naive(log(y)), drift(y)] }
                collective outer { members: [inner, naive(y)] }
                forecast f = predict(outer, horizon: 1)
                expect near(f.median["2001-09"], last(y) + (last(y) - first(y)) / 38, 1e-9) and inner.weights.seasonal == 0
                """;
        assertThat(run(values, spec).ok().notes("inner"))
                .contains("seasonal was left out", "needs at least 24", "naive was left out", "2000-04");
        run(values, spec + "forecast g = predict(seasonal, horizon: 1)").failsWith(3, "needs at least 24");
        run(values, "collective c { members: [holt_winters(y)] }").failsWith(3, "every member failed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fixed([0.5, 0.6]) | sum to 1.1
            fixed([1]) | 1 weight for 2 members
            fixed([naive: 0.5, drfit: 0.5]) | did you mean `drift`?
            criteria([rmes: 1]) | did you mean `rmse`?
            best_subset(by: crps) | not a choice
            """)
    void aWrongRuleIsRefused(String rule, String cause) {
        run(PitfallsTest.ordinary(40), "collective c { members: [naive(y), drift(y)]\ncombine: " + rule + " }")
                .failsWith(2, cause);
    }

    @Test
    void theReportSaysWhetherTheCollectiveBeatItsBestMember() {
        Run run = run(PitfallsTest.ordinary(72), """
                collective careless { members: [naive(y), theta(y)] }
                collective opposed { members: [bounded(theta(y), upper: 60), bounded(theta(y), lower: 100)] }
                let exam = backtest([careless, opposed], horizon: 1, origins: 12)
                expect exam.careless.best_member == "theta" and not exam.careless.beat_best_member and exam.opposed.beat_best_member
                """).ok();
        assertThat(run.text("report.html"))
                .contains(
                        "careless did not beat its best member, theta", "opposed beat its best member", "Calibration");
    }

    @Test
    void withoutRefittingTheFirstOriginsStructureIsKept() {
        // A level until 2002-06, then a steep climb.
        double[] values = Statistics.tabulate(60, t -> 10 + t * 7 % 3 + Math.max(0, t - 30) * 5.0);
        run(values, """
                collective chosen { members: [polynomial(y), stepwise(y, [t]), arima(y, seasonal: [0, 0, 0], order: [0, 0, 0], constant: true)] }
                let kept = backtest([chosen, polynomial(y)], horizon: 1, at: ["2002-06", "2004-11"], refit: false)
                let fresh = backtest([polynomial(y)], horizon: 1, at: "2004-11")
                expect near(kept.chosen.forecasts["2004-11"][1], (sum(y) - last(y)) / 59, 1e-6)
                expect fresh.polynomial.forecasts["2004-11"][1] > 2 * kept.polynomial.forecasts["2004-11"][1]
                """).ok();
    }

    @Test
    void calibrationRepairsBandsOfShortSeriesByBorrowing() {
        StringBuilder csv = new StringBuilder("id,t,y\n");
        Random random = new Random(9);
        for (int id = 0; id < 300; id++) {
            double level = 0;
            for (int t = 1; t <= 24; t++) {
                level += random.nextGaussian();
                csv.append(id).append(',').append(t).append(',').append(level).append('\n');
            }
        }
        Workspace work = new Workspace(folder);
        work.write("p.csv", csv.toString());
        String spec = """
                model wrong = regress(read("p.csv", time: "t", key: "id").y, [])
                let exam = backtest([wrong, calibrated(wrong, origins: 3)], horizon: 4, origins: 2, step: 4)
                """;
        Run run = work.run(spec, "--threads", "2").ok();
        ToDoubleFunction<String> mean =
                path -> run.result("exam.mean_over_keys").get(path).asDouble();
        assertThat(mean.applyAsDouble("wrong.coverage80")).isLessThan(0.6);
        assertThat(mean.applyAsDouble("calibrated.coverage80")).isCloseTo(0.8, within(0.05));
        assertThat(mean.applyAsDouble("calibrated.coverage95")).isCloseTo(0.95, within(0.03));
        assertThat(work.run(spec, "--threads", "1").ok().stableFiles()).isEqualTo(run.stableFiles());
    }
}
