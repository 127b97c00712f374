package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.YearMonth;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Systems that are seen only in part, in use. Their estimates are compared with R's in {@code reference/hidden}. */
class HiddenStatesTest {
    private static final String POND = """
            data field = read("field-survey.csv", time: "day")
            system pond {
              param r = 0.3, laid = 10
              state x = 0.05
              d(x) = r * x * (1 - x / 0.5)
              field.eggs ~ poisson(laid * x)
            }
            """;

    private static final String RIVER = """
            series flow = read("nile.csv", time: "year").flow
            system river {
              state level
              level ~ lag(level)
              flow ~ level
            }
            """;

    @TempDir
    Path folder;

    private Workspace work;
    private final Random random = new Random(3);

    @BeforeEach
    void open() {
        work = new Workspace(folder).withData();
    }

    private void write(String header, int rows, IntFunction<String> row) {
        work.write(
                "d.csv",
                IntStream.range(0, rows)
                        .mapToObj(i -> i + "," + row.apply(i) + "\n")
                        .collect(Collectors.joining("", header + "\n", "")));
    }

    @Test
    void onlyWhatIsObservedCarriesItsError() {
        Run run = work.run(POND + """
                perturbation counting { noise: normal }
                forecast f = predict(pond, horizon: 2, under: counting)
                expect f.x.sd[42] == 0 and near(f.eggs.sd[42]^2 / f.eggs.control[42], 1, 0.08)
                expect near(f.eggs.control[42], pond.coef.laid * f.x.control[42], 1e-9)
                """).ok();
        assertThat(run.column("f", "variable")).containsExactly("eggs", "eggs", "x", "x");
        assertThat(run.text("report.html")).contains("The fit to eggs", "The residuals of eggs", "The hidden state x");
    }

    @Test
    void aPeriodsRegressorActsOnThatPeriodsCount() {
        StringBuilder dated = new StringBuilder("time,rain,cases\n");
        StringBuilder numbered = new StringBuilder(dated);
        for (int month = 1; month <= 24; month++) {
            int rain = random.nextInt(20);
            String cells = "," + rain + "," + (10 + 2 * rain) + "\n";
            dated.append(YearMonth.of(2019, 12).plusMonths(month)).append(cells);
            numbered.append(month).append(cells);
        }
        String spec = """
                data d = read("d.csv", time: "time")
                system m {
                  param base = 5, b = 1
                  state C = 0
                  d(C) = base + b * d.rain
                  d.cases ~ poisson(diff(C))
                """;
        String exact = "}\nexpect near(m.coef.b, 2, 1e-4) and near(m.coef.base, 10, 1e-3)\n";
        work.write("d.csv", dated.toString());
        assertThat(work.run(spec + "start: \"2019-12\"\n" + exact).ok().text("report.html"))
                .contains("per month")
                .doesNotContain("they were interpolated");
        work.write("d.csv", numbered.toString());
        work.run(spec + "start: 0\nbetween: periods\n" + exact).ok();
        assertThat(work.run(spec + "start: 0\n}\n").ok().text("report.html")).contains("between: periods");
    }

    @Test
    void theyJoinBacktestsCollectivesAndWrappers() {
        work.run(RIVER + """
                model smooth = ets(flow, trend: none, error: additive)
                collective both { members: [river, smooth] }
                let exam = backtest([river, smooth, both], horizon: 2, origins: 3)
                forecast joined = predict(both, horizon: 2)
                forecast capped = predict(bounded(river, upper: 700), horizon: 2)
                forecast replay = predict(river, from: 1968)
                expect near(exam.river.mae / exam.smooth.mae, 1, 0.05) and near(joined.median[1972], 800, 20) and capped.median[1971] == 700
                expect replay.flow.scores.n == 3 and near(replay.level.control[1970], river.states.level[1967], 1e-6)
                """).ok();
    }

    @Test
    void aStateOrAParamCanBeSteered() {
        work.run(POND + """
                forecast usual = predict(pond, horizon: 3)
                forecast halved = predict(pond, like: usual, assume: [x: during(0.25, to: 41), r: 0])
                expect near(halved.x.control[43], 0.25, 1e-9) and near(halved.eggs.control[43], 0.25 * pond.coef.laid, 1e-9)
                expect near(equilibria(pond).points[2].state.x, 0.5, 1e-9)
                """).ok();
    }

    @Test
    void paramsThatTheDataCannotTellApartAreNamed() {
        Run run = work.run(POND.replace("laid = 10", "laid = 10, found = 2").replace("laid * x", "laid * found * x"))
                .ok();
        assertThat(run.err()).contains("cannot tell laid and found apart");
        assertThat(run.result("pond.se.laid").isNull()).isTrue();
        assertThat(run.number("pond.se.r")).isPositive();
    }

    @Test
    void aPriorSettlesThemAndDrawsKeepToTheirLimits() {
        Run run = work.run(POND.replace("laid = 10", "laid = 10, found")
                                .replace(
                                        "laid * x)",
                                        "laid * found * x)\nstate share\nshare = found\ngiven found ~ normal(0.9, 0.2)\ngiven found <= 1")
                        + """
                perturbation plain { parameters: normal }
                forecast f = predict(pond, horizon: 1)
                forecast g = predict(pond, horizon: 1, under: plain)
                expect near(pond.coef.found, 0.9, 1e-3) and near(pond.upper.found, 1, 1e-9) and near(pond.lower.found, 0.9 - 1.96 * 0.2, 0.005)
                expect probability(f.share > 1)[41] == 0 and probability(g.share > 1)[41] == 0 and near(g.share.median[41], 0.82, 0.02)
                """)
                .ok();
        assertThat(run.err()).doesNotContain("apart");
    }

    @Test
    void countsThatScatterMoreThanPoissonsAreNoticed() {
        write("t,y", 40, t -> "" + Math.round(100 * Math.exp(0.5 * random.nextGaussian())));
        assertThat(work.run(
                                "system s {\nparam k = 0\nstate x\nd(x) = k * x\nread(\"d.csv\", time: \"t\").y ~ poisson(x)\n}")
                        .ok()
                        .err())
                .contains("times as widely", "negative_binomial");
    }

    @Test
    void aStateThatIsNamedAsItsSeriesIsToldFromIt() {
        write("t,N", 12, t -> "" + 100 * Math.exp(-0.2 * t + 0.001 * random.nextGaussian()));
        work.run("""
                data d = read("d.csv", time: "t")
                system s {
                  param k, n0
                  state N = 2 * n0
                  d(N) = -k * N
                  log(d.N) ~ log(N)
                }
                forecast f = predict(s, to: 15, every: 0.5)
                expect near(s.coef.n0, 50, 0.1) and near(f.N.control[14.5], 100 * exp(-2.9), 0.02) and f.observed_N.sd[15] > f.N.sd[15]
                """).ok();
    }

    @Test
    void theEnsembleFilterFollowsANoisyPopulationThroughItsCounts() {
        double[] logs = new double[80];
        logs[0] = 4;
        for (int t = 1; t < logs.length; t++) {
            logs[t] = logs[t - 1] + 0.6 * (1 - Math.exp(logs[t - 1]) / 200) + 0.2 * random.nextGaussian();
        }
        write(
                "t,seen,truth",
                logs.length,
                t -> Math.round(Family.POISSON.draw(Math.exp(logs[t]), 1, new Seed(t).generator())) + "," + logs[t]);
        work.run("""
                data d = read("d.csv", time: "t")
                system ricker {
                  param r = 0.3, K = 150
                  state x
                  x ~ lag(x) + r * (1 - exp(lag(x)) / K)
                  d.seen ~ poisson(exp(x))
                }
                forecast f = predict(ricker, horizon: 1)
                expect ricker.lower.r < 0.6 < ricker.upper.r and ricker.lower.K < 200 < ricker.upper.K and near(ricker.sigma.x, 0.2, 0.04)
                expect sd(ricker.states.x - d.truth) < 0.085 and near(f.x.sd[80], 0.21, 0.04)
                """).ok();
    }

    @Test
    void aChaoticRingIsKeptOnCourseByHalfOfItsSites() {
        String ring = """
                system weather {
                  state x = ring(12, values: [8, 8, 8, 8, 8, 9, 8, 8, 8, 8, 7, 8])
                  d(x[i]) = (x[i + 1] - x[i - 2]) * x[i - 1] - x[i] + 8
                  solver: rk4(step: 0.05)
                }
                """;
        double[] truth = work.run(ring + "forecast f = predict(weather, to: 15, every: 0.05)")
                .ok()
                .numbers("f", "control");
        work.write(
                "d.csv",
                IntStream.range(100, 300)
                        .mapToObj(t -> (t + 1) / 20.0
                                + IntStream.range(0, 6)
                                        .mapToObj(k -> "," + (truth[600 * k + t] + random.nextGaussian()))
                                        .collect(Collectors.joining())
                                + "\n")
                        .collect(Collectors.joining("", "at,x_1,x_3,x_5,x_7,x_9,x_11\n", "")));
        Run run = work.run(ring + """
                model tracked = assimilate(weather, read("d.csv", time: "at"), error: [x: 1], members: 60)
                let where = information_ordering(tracked, interval: 0.2, at: data, samples: 20, vectors: bred, error: [x: 0.1])
                expect count(where.order) == 12
                """).ok();
        double[] estimates = run.numbers("tracked", "estimate");
        double[] misses = Statistics.tabulate(
                1200, i -> estimates[200 * (i / 100) + 100 + i % 100] - truth[300 * (i / 100) + 200 + i % 100]);
        assertThat(Math.sqrt(Statistics.dot(misses, misses) / misses.length)).isLessThan(0.5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            field.load ~ poisson(x) | 3 | is for counts
            field.eggs = x | 2 | seen exactly only if some state has noise
            d(field.eggs) ~ x | 2 | give its dynamics to a state
            field.eggs ~ x;start: 3 | 2 | before the system's start
            field.eggs ~ x + field.eggs | 2 | only its earlier values
            field.eggs ~ x;field.eggs ~ poisson(x) | 2 | observed twice
            field.tested ~ poisson(0 * x) | 3 | expects none at all
            field.eggs ~ poisson(x);filter: exact | 2 | linear in the states
            field.eggs ~ x;shared: [k] | 2 | is for a panel
            field.eggs ~ x;given k ~ poisson(2) | 2 | `normal` or `lognormal`
            field.eggs ~ x;given k > 2;given k < 1 | 2 | contradicts
            field.eggs ~ x;estimate: sur | 2 | maximum likelihood
            field.eggs ~ x;jump(x) = 3 | 2 | has no times
            field.eggs ~ x;jump(x) = field.positive | 2 | has missing values
            field.eggs ~ x;state y;y ~ negative_binomial(lag(y), 2) | 2 | noise of a state
            state y;y ~ lag(y) | 2 | no data to estimate
            """)
    void aWrongSystemIsRefused(String lines, int exit, String phrase) {
        work.run(
                        "data field = read(\"field-survey.csv\", time: \"day\")\nsystem s {\nparam k = 0.1\nstate x = 1\nd(x) = k * x\n"
                                + lines.replace(";", "\n") + "\n}")
                .failsWith(exit, phrase);
    }
}
