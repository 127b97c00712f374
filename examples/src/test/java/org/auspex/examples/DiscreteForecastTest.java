package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Collectives and calibration keep the mean and the support of counts, intermittent demand and series of 0 and 1. */
class DiscreteForecastTest {
    private static final List<String> RULES = List.of(
            "average",
            "median",
            "trimmed(share: 0.4)",
            "fixed([0.25, 0.5, 0.25])",
            "inverse_error",
            "best",
            "best_subset",
            "min_variance",
            "min_variance(nonnegative: false)",
            "criteria([rmse: 1, bias: 1])",
            "regression",
            "stepwise",
            "principal_components",
            "gmdh",
            "bates_granger",
            "newbold_granger",
            "forgetting");

    private static final String DATA = """
            data d = read("d.csv", time: "n", period: 1)
            model by_x = regress(d.wet, [d.x], family: binomial)
            model by_z = regress(d.wet, [d.z], family: binomial)
            """;

    private Workspace work;

    /** Slow demand has a mean of 1.5. The counts are geometric with a mean of 4, and so a variance of 20. */
    @BeforeEach
    void write(@TempDir Path folder) {
        work = new Workspace(folder);
        Random random = new Random(5);
        StringBuilder csv = new StringBuilder("n,x,z,slow,wet,count\n");
        for (int n = 1; n <= 200; n++) {
            double x = random.nextGaussian();
            double z = random.nextGaussian();
            int slow = random.nextDouble() < 0.3 ? 2 + random.nextInt(7) : 0;
            int wet = random.nextDouble() < 1 / (1 + Math.exp(-x - z)) ? 1 : 0;
            int count = (int) (Math.log(random.nextDouble()) / Math.log(0.8));
            csv.append(n + "," + x + "," + z + "," + slow + "," + wet + "," + count + "\n");
        }
        work.write("d.csv", csv + "201,1,-1,,,\n202,-1,1.5,,,\n203,1,1,,,\n");
    }

    private static String ahead(String name, String model) {
        return "forecast " + name + " = predict(" + model + ", horizon: 3, after: last_value)\n";
    }

    private static String collective(String name, String members, String rule) {
        return "collective of_" + name + " { members: [" + members + "]\n combine: " + rule + " }\n"
                + ahead(name, "of_" + name);
    }

    private static void assertCounts(Run run, String name, double most) {
        for (String column : List.of("lo95", "lo80", "median", "hi80", "hi95")) {
            assertThat(Arrays.stream(run.numbers(name, column)))
                    .as(name + "." + column)
                    .allMatch(value -> value >= 0 && value <= most && value == Math.rint(value));
        }
    }

    @Test
    void everyRuleKeepsSlowDemandAndBinaryOutcomes() {
        StringBuilder spec = new StringBuilder(DATA);
        for (int i = 0; i < RULES.size(); i++) {
            spec.append(collective("slow" + i, "tsb(d.slow), croston(d.slow), regress(d.slow, [d.x])", RULES.get(i)))
                    .append(collective("wet" + i, "by_x, by_z, regress(d.wet, [d.x, d.z])", RULES.get(i)))
                    .append("expect near(probability(wet# >= 1)[202], wet#.mean[202], 1e-9)\n".replace("#", "" + i))
                    .append("expect probability(slow# <= 0)[202] > 0.3\n".replace("#", "" + i));
        }
        Run run = work.run(spec.toString()).ok();
        for (int i = 0; i < RULES.size(); i++) {
            assertThat(run.numbers("slow" + i, "mean")[0]).as(RULES.get(i)).isBetween(1.0, 2.0);
            assertThat(run.numbers("slow" + i, "lo80")).as(RULES.get(i)).containsOnly(0);
            assertCounts(run, "wet" + i, 1);
        }
        assertThat(run.notes("of_slow" + RULES.indexOf("min_variance"))).contains("The constant is left out");
    }

    @Test
    void theChanceOfAOneIsTheRuleOfTheMembersChances() {
        String members = "by_x, by_z, by_both";
        Run run = work.run(DATA + "model by_both = regress(d.wet, [d.x, d.z], family: binomial)\n"
                        + ahead("a", "by_x") + ahead("b", "by_z") + ahead("c", "by_both")
                        + collective("weighted", members, "fixed([0.25, 0.5, 0.25])")
                        + collective("middle", members, "median")
                        + "let days = total(weighted)\n")
                .ok();
        double[] a = run.numbers("a", "mean");
        double[] b = run.numbers("b", "mean");
        double[] c = run.numbers("c", "mean");
        double[] chances = Statistics.tabulate(3, i -> (a[i] + 2 * b[i] + c[i]) / 4);
        assertThat(run.numbers("weighted", "mean")).containsExactly(chances, within(1e-9));
        assertThat(run.numbers("middle", "mean"))
                .containsExactly(
                        Statistics.tabulate(3, i -> Statistics.median(new double[] {a[i], b[i], c[i]})), within(1e-9));
        // The days are independent but for the errors of the estimates.
        assertThat(run.number("days.sd"))
                .isCloseTo(
                        Math.sqrt(Arrays.stream(chances).map(p -> p * (1 - p)).sum()), within(0.04));
        assertThat(run.number("days.hi80")).isEqualTo(3);
    }

    @Test
    void aConstantThatTheErrorsShowClearlyIsKept() {
        Random random = new Random(2);
        String data = work.monthly(Statistics.tabulate(90, t -> (t < 66 ? 3 : 12) + random.nextInt(5) - 2));
        Run run = work.run(data + collective("f", "regress(y, [month() == 1], family: poisson)", "min_variance"))
                .ok();
        assertThat(run.numbers("f", "mean")[0]).isBetween(11.0, 14.0);
        assertCounts(run, "f", 30);
    }

    @Test
    void calibrationKeepsTheMeanAndWidensCountsToTheirTrueSpread() {
        Run run = work.run(DATA + "model counts = regress(d.count, [d.x], family: poisson)\n"
                        + ahead("slow", "tsb(d.slow)") + ahead("slow_tuned", "calibrated(tsb(d.slow))")
                        + ahead("slow_bounded", "bounded(tsb(d.slow), lower: 0)")
                        + ahead("wet", "by_x") + ahead("wet_tuned", "calibrated(by_x)")
                        + ahead("count", "counts") + ahead("count_tuned", "calibrated(counts, origins: 90)")
                        + "let demand = total(slow_tuned)\n")
                .ok();
        for (String name : List.of("slow", "wet", "count")) {
            assertThat(run.numbers(name + "_tuned", "mean")).containsExactly(run.numbers(name, "mean"), within(1e-6));
            assertCounts(run, name + "_tuned", name.equals("wet") ? 1 : 30);
        }
        assertThat(run.numbers("slow_bounded", "mean")).containsExactly(run.numbers("slow", "mean"), within(1e-9));
        assertThat(run.number("demand.sd")).isCloseTo(Math.sqrt(3) * run.numbers("slow_tuned", "sd")[0], within(0.3));
        // The true chance of a count from lo to hi is 0.8^lo - 0.8^(hi + 1).
        for (String name : List.of("count", "count_tuned")) {
            double held = Math.pow(0.8, run.numbers(name, "lo95")[0]) - Math.pow(0.8, run.numbers(name, "hi95")[0] + 1);
            assertThat(held > 0.92).as(name + " holds " + held).isEqualTo(name.equals("count_tuned"));
        }
    }

    @Test
    void calibrationKeepsBinaryOutcomesUnderAnUncertainRegressor() {
        Run run = work.run("""
                data d = read("d.csv", time: "n", to: 200, period: 1)
                model m = regress(d.wet, [d.x], family: binomial)
                forecast plain = predict(m, horizon: 3, assume: [x: naive(d.x)])
                forecast tuned = predict(calibrated(m), like: plain)
                expect near(probability(tuned > 0)[202], plain.mean[202], 1e-9)
                expect peak(tuned).hi95 == 1
                """).ok();
        assertCounts(run, "tuned", 1);
    }

    /** The figures are those that were released. */
    @Test
    void earlierEditionsOfAutoKeepTheirNumbers() {
        Run run = work.run(DATA + ahead("one", "auto(d.slow, edition: 1)") + ahead("two", "auto(d.slow, edition: 2)"))
                .ok();
        assertThat(run.numbers("one", "mean")[0]).isCloseTo(2.19310612674289, within(1e-9));
        assertThat(run.numbers("two", "mean")[0]).isCloseTo(1.9301573416485405, within(1e-9));
    }
}
