package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Systems that are fitted by matching a whole solution to the data. */
class TrajectoryTest {
    @TempDir
    Path folder;

    private final Random random = new Random(1984);

    /** Rows at times 1, 2, ... with the given columns, each of which is declared as a series. */
    private Run run(String columns, int rows, IntFunction<String> row, String spec) {
        Workspace work = new Workspace(folder);
        work.write(
                "d.csv",
                IntStream.rangeClosed(1, rows)
                        .mapToObj(n -> n + "," + row.apply(n))
                        .collect(Collectors.joining("\n", "n," + columns + "\n", "\n")));
        return work.run("data d = read(\"d.csv\", time: \"n\")\n" + columns.replaceAll("(\\w+),?", "series $1 = d.$1\n")
                + spec);
    }

    /** The solution of d(log y) = r is a line in log y, so the fit and its forecast must be those of a regression. */
    @Test
    void exponentialGrowthIsARegressionOnTime() {
        run("y", 25, n -> "" + 5 * Math.exp(0.1 * n + 0.2 * random.nextGaussian()), """
                system s { param r
                  d(y) ~ r * y
                  estimate: trajectory(errors: log) }
                model line = regress(log(y), t)
                expect near(s.coef.r, line.coef.t, 1e-7) and near(s.se.r, line.se.t, 1e-7) and near(s.upper.r, line.upper.t, 1e-7)
                expect s.fit.y.df == 23 and near(s.fit.y.sigma, line.sigma, 1e-7) and near(s.fit.y.r2, line.r2, 1e-7)
                expect near(s.fit.y.loglik, line.loglik, 1e-6) and near(s.fit.y.durbin_watson, line.durbin_watson, 1e-6)
                expect near(s.initial.y, line.fitted[1], 1e-6) and near(exp(s.fit.y.fitted[9]), line.fitted[9], 1e-6)
                forecast f = predict(s, horizon: 20)
                forecast g = predict(line, horizon: 20)
                expect near(f.control[45] / g.median[45], 1, 1e-6)
                expect near(f.lo95[26] / g.lo95[26], 1, 0.04) and near(f.hi95[45] / g.hi95[45], 1, 0.05) and near(f.lo80[45] / g.lo80[45], 1, 0.04)
                """)
                .ok();
    }

    /** At 2.2 radians a period, central differences see a third of the frequency, and a search from there is lost. */
    @Test
    void findsTheTrueOptimumAmongMany() {
        IntFunction<String> row = n -> (Math.cos(2.2 * n) + 0.2 * random.nextGaussian()) + ","
                + (-2.2 * Math.sin(2.2 * n) + 0.4 * random.nextGaussian());
        for (String start : new String[] {"", " = 4.5", " = 0.01"}) {
            run("x,v", 30, row, """
                    system s { param k%s
                      d(x) ~ v
                      d(v) ~ -k * x
                      estimate: trajectory }
                    expect near(s.coef.k, 4.84, 0.04)
                    """.formatted(start)).ok();
        }
    }

    @Test
    void aForecastOfDifferencesContinuesTheSolutionAndNotTheLastValues() {
        double[] truth = new double[32];
        truth[1] = 10;
        truth[2] = 9;
        for (int n = 3; n < truth.length; n++) {
            truth[n] = 1.8 * truth[n - 1] - 0.98 * truth[n - 2];
        }
        Run run = run("y", 30, n -> "" + (truth[n] + (n <= 2 ? 0 : 0.5 * random.nextGaussian())), """
                system s { param a, b
                  y ~ a * lag(y) + b * lag(y, 2)
                  estimate: trajectory }
                forecast f = predict(s, horizon: 8)
                expect near(f.control[31], s.coef.a * s.fitted[30] + s.coef.b * s.fitted[29], 1e-9)
                """)
                .ok();
        assertThat(run.numbers("f", "control")[0]).isCloseTo(truth[31], within(0.5));
        assertThat(Statistics.magnitude(run.numbers("f", "sd"))).isBetween(0.4, 0.8);
    }

    @Test
    void theTimeOfASwitchCanBeEstimated() {
        run("y", 12, n -> "" + 100 * Math.exp(-0.3 * Math.max(0, n - 4.6)), """
                system s { param k = 0.1, onset = 6
                  d(y) ~ -k * y * (time > onset)
                  estimate: trajectory }
                expect near(s.coef.onset, 4.6, 1e-5) and near(s.coef.k, 0.3, 1e-6)
                """).ok();
    }

    @Test
    void gapsAndAStateThatNothingFeelsDoNoHarm() {
        Run run = run(
                        "y,lost,u",
                        12,
                        n -> (n == 5 || n > 10 ? "," : (n * n) + "," + (7 + 3 * n)) + "," + (n == 3 ? "" : n),
                        """
                system s { param a
                  d(y) ~ a * u
                  d(lost) = 3
                  estimate: trajectory }
                forecast f = predict(s, to: 12)
                expect near(s.coef.a, 2, 1e-7) and near(f.y.control[12], 144, 1e-5) and near(f.lost.control[12], 43, 1e-7)
                """)
                .ok();
        assertThat(run.err()).contains("values of u that are missing");
    }

    @Test
    void aParamThatTheDataCannotTellIsNamed() {
        run("y", 12, n -> "" + Math.exp(0.1 * n + 0.01 * random.nextGaussian()), """
                system s { param birth = 0.3, death = 0.2
                  d(y) ~ birth * y - death * y
                  estimate: trajectory }
                """)
                .failsWith(3, "does not identify", "`death`");
    }

    /** With exact x, the error of b is that of a regression through y alone; one error size for both would give far less. */
    @Test
    void variablesWithUnlikeErrorsEachKeepTheirOwn() {
        run("x,y", 30, n -> (n + 0.01 * random.nextGaussian()) + "," + (2 * n + 5 * random.nextGaussian()), """
                system s { param a, b
                  d(x) ~ a
                  d(y) ~ b
                  estimate: trajectory }
                expect near(s.se.a / regress(x, t).se.t, 1, 1e-5) and near(s.se.b / regress(y, t).se.t, 1, 1e-5)
                """)
                .ok();
    }
}
