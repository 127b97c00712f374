package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Random;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What holds for all models through the shared contract: regressors, transformations, collectives and backtests. */
class ForecastingTest {
    private static final double[] WIGGLE = {5, 7, 6, 9, 8, 12, 10, 11, 15, 13, 17, 16};

    @TempDir
    Path folder;

    private Workspace work;

    @BeforeEach
    void openWorkspace() {
        work = new Workspace(folder);
    }

    private String withRegressor(String futureRows) {
        work.write("d.csv", "t,y,x\n1,3.1,1\n2,4.9,2\n3,9.2,4\n4,6.8,3\n5,11,5\n6,13.1,6\n" + futureRows);
        return "data d = read(\"d.csv\", time: \"t\")\nmodel m = regress(d.y, [d.x])\n";
    }

    @Test
    void regressorsComeFromEmptyRowsOrFromAssumptions() {
        String fromData = work.run(withRegressor("7,,8\n8,,9\n") + "forecast f = predict(m, horizon: 2)")
                .ok()
                .text("f.csv");
        assertThat(work.run(withRegressor("") + "forecast f = predict(m, horizon: 2, assume: [x: [8, 9]])")
                        .ok()
                        .text("f.csv"))
                .isEqualTo(fromData);
        work.run(withRegressor("") + "forecast f = predict(m, horizon: 2)")
                .failsWith(2, "the regressor `x` has no value at 7");
        work.run(withRegressor("") + "forecast f = predict(m, horizon: 2, assume: [x: [8]])")
                .failsWith(2, "has no value at 8");
        work.run(withRegressor("") + "forecast f = predict(naive(d.y), horizon: 2, assume: [x: 1])")
                .failsWith(2, "has no regressor `x`");
    }

    @Test
    void aModelAssumedForARegressorAddsItsUncertainty() {
        Run run = work.run(withRegressor("") + """
                forecast sure = predict(m, horizon: 1, assume: [x: 6])
                forecast unsure = predict(m, horizon: 1, assume: [x: naive(d.x)])
                forecast of_x = predict(naive(d.x), horizon: 1)
                """).ok();
        assertThat(run.number("unsure.control.7")).isEqualTo(run.number("sure.control.7"));
        assertThat(run.number("unsure.sd.7"))
                .isCloseTo(
                        Math.hypot(run.number("m.coef.x") * run.number("of_x.sd.7"), run.number("sure.sd.7")),
                        withinPercentage(4));
    }

    @Test
    void aNamedLagIsFedBackAndThePresentValueIsRefused() {
        Run run = work.run(work.monthly(WIGGLE) + """
                series before = lag(file.y)
                forecast named = predict(regress(y, [before]), horizon: 4)
                forecast written = predict(regress(y, [lag(y)]), horizon: 4)
                """).ok();
        assertThat(run.column("named", "control")).isEqualTo(run.column("written", "control"));
        work.run(work.monthly(WIGGLE) + "model m = regress(y, [diff(y)])").failsWith(2, "needs the very value of `y`");
    }

    @Test
    void aTransformationIsUndoneUnlessItIsNamed() {
        Run run = work.run(work.monthly(WIGGLE) + """
                series ly = log(y)
                forecast inside = predict(drift(2 - log(y + 1) / 3), horizon: 1)
                forecast named = predict(naive(ly), horizon: 1)
                forecast floored = predict(naive(sqrt(y)), horizon: 200)
                """).ok();
        assertThat(run.number("inside.control.2001-01"))
                .isCloseTo(17 * Math.pow(17.0 / 6, 1.0 / 11) - 1, within(1e-12));
        assertThat(run.number("inside.lo95.2001-01")).isLessThan(run.number("inside.hi95.2001-01"));
        assertThat(run.number("named.control.2001-01")).isEqualTo(Math.log(16));
        assertThat(run.numbers("floored", "lo95")[199]).isZero();
    }

    @Test
    void theOrderOfMembersDoesNotMatter() {
        String spec = work.monthly(WIGGLE) + "forecast f = predict(c, horizon: 3)\ncollective c { members: ";
        assertThat(work.run(spec + "[naive(y), trend(log(y), shape: linear), regress(y, [lag(y)])] }")
                        .ok()
                        .text("f.csv"))
                .isEqualTo(work.run(spec + "[regress(y, [lag(y)]), naive(y), trend(log(y), shape: linear)] }")
                        .ok()
                        .text("f.csv"));
    }

    @Test
    void aBacktestRecomputesWhatLiesUpstream() {
        // At the origin the largest value is 9, so the cap is 8; with the future in view it would be 19.
        Run earlier = work.run(
                        work.monthly(1, 2, 9, 20)
                                + "series capped = min(y, max(y) - 1)\nlet exam = backtest([naive(capped)], horizon: 1, origins: 1)")
                .ok();
        assertThat(earlier.number("exam.naive.bias")).isEqualTo(19 - 8);
    }

    @Test
    void aBacktestSeesARegressorsFutureOnlyWhenItIsDeclaredKnown() {
        String exam = withRegressor("") + "let exam = backtest([m], horizon: 1, origins: 2%s)";
        work.run(exam.replace("%s", "")).failsWith(2, "cannot see the future");
        work.run(exam.replace("%s", ", assume: [x: d.x]")).failsWith(2, "has no value at 6");
        assertThat(work.run(exam.replace("%s", ", known: [d.x]")).ok().number("exam.m.mae"))
                .isLessThan(0.2);
        assertThat(work.run(exam.replace("%s", ", assume: [x: naive(d.x)]"))
                        .ok()
                        .number("exam.m.mae"))
                .isGreaterThan(2);
    }

    @Test
    void aScoreThatIsUndefinedIsEmptyAndCounted() {
        Run run = work.run(work.monthly(2, 2, 2, 0, 4) + "let exam = backtest([naive(y)], horizon: 1, origins: 2)")
                .ok();
        assertThat(run.result("exam.naive.mape").isNull()).isTrue();
        assertThat(run.result("exam.naive.mase").isNull()).isTrue();
        assertThat(run.number("exam.naive.mae")).isEqualTo(3);
        assertThat(run.notes("exam")).contains("zero in 1 of 2 trials");
    }

    @Test
    void bandsHoldTheShareTheyPromise() {
        StringBuilder csv = new StringBuilder("id,t,y\n");
        Random random = new Random(7);
        for (int id = 0; id < 400; id++) {
            for (int t = 1; t <= 12; t++) {
                csv.append(id)
                        .append(',')
                        .append(t)
                        .append(',')
                        .append(Math.exp(0.1 * t + 0.3 * random.nextGaussian()))
                        .append('\n');
            }
        }
        work.write("p.csv", csv.toString());
        Run run = work.run(
                        "let exam = backtest([trend(log(read(\"p.csv\", time: \"t\", key: \"id\").y), shape: linear)], horizon: 3, origins: 2, step: 3)")
                .ok();
        assertThat(Statistics.mean(run.numbers("exam", "coverage80"))).isCloseTo(0.8, within(0.035));
        assertThat(Statistics.mean(run.numbers("exam", "coverage95"))).isCloseTo(0.95, within(0.02));
    }
}
