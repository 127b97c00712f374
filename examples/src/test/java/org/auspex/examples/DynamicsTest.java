package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Systems and perturbations whose answers are known in closed form. */
class DynamicsTest {
    private static final String KLEIN =
            "data us = read(\"klein.csv\", time: \"year\")\nseries C = us.consumption\nseries X = us.output\n";
    private static final String LINEAR = "system s {\nstate u = 1, v = 1\nd(u) = u / 2 + 3 * v\nd(v) = -v\n}\n";

    @TempDir
    Path folder;

    private Run run(String spec, String... options) {
        return new Workspace(folder).withData().run(spec, options);
    }

    @Test
    void findsEquilibriaAndTheirEigenvalues() {
        run("""
                system s {
                  state n = 3
                  d(n) = 2 * n * (1 - n / 10)
                }
                let rest = equilibria(s)
                expect rest.count == 2 and near(rest.points[1].real[1] * rest.points[2].real[1], -4, 1e-8)
                expect near(rest.points[1].state.n + rest.points[2].state.n, 10, 1e-8)
                expect rest.points[1].stable_share + rest.points[2].stable_share == 1
                """).ok();
    }

    @Test
    void breedingFindsTheLeadingEigenvector() {
        run(LINEAR + """
                let bred = bred_vectors(s, interval: 1, error: [u: 0.1, v: 0.1], vectors: 1)
                let rates = lyapunov(s, span: 40)
                perturbation p { members: 2
                  initial: eigenvectors(interval: 1, error: [u: 0.1, v: 0.1]) }
                forecast f = predict(s, to: 2, under: p)
                expect near(bred.growth[1], exp(0.5), 1e-5) and near(bred.vectors[1].v, 0, 1e-6)
                expect near(rates[1], 0.5, 0.05) and near(rates[2], -1, 0.05)
                expect near(f.u.sd[2], 0.2 * exp(1), 1e-6) and near(f.u.mean[2], f.u.control[2], 1e-6)
                """).ok();
    }

    @Test
    void breedingFromTheStartFollowsTheMotionItself() {
        run("""
                system s { state u, v
                  d(u) = 3
                  d(v) = 4 }
                let bred = bred_vectors(s, interval: 1, error: [u: 1, v: 1], vectors: 1, difference: start)
                expect near(bred.vectors[1].u, 0.6, 1e-4)
                """).ok();
    }

    @Test
    void theSpreadIsSplitBetweenItsSources() {
        // The band of a uniform rate is 0.8 * 2 * 4 wide at time 4, and that of the normal start 2 * 1.2816.
        run("""
                system s { state u
                  param rate = 1
                  d(u) = rate }
                perturbation p { members: 8000
                  ranges: [rate: [0, 2]]
                  initial: random(error: [u: 1]) }
                forecast f = predict(s, to: 4, under: p)
                expect near(f.sd[4], sqrt(64 / 12 + 1), 0.05) and near(f.sources.ranges, 6.4^2 / (6.4^2 + 2.563^2), 0.02)
                """).ok();
    }

    @Test
    void theBootstrapAgreesWithTheStandardErrors() {
        run(KLEIN + """
                system s { param a, b
                  C ~ a + b * X }
                perturbation drawn { parameters: normal(matched: true) }
                perturbation again { parameters: bootstrap(replicates: 4000) }
                forecast exact = predict(s, horizon: 1, under: drawn, assume: [X: 100])
                forecast by_system = predict(s, horizon: 1, under: again, assume: [X: 100])
                forecast by_regression = predict(regress(C, X), horizon: 1, under: again, assume: [X: 100])
                expect near(by_system.sd[1942] / exact.sd[1942], 1, 0.04) and near(by_regression.sd[1942] / exact.sd[1942], 1, 0.04)
                """).ok();
    }

    @Test
    void resampledNoiseKeepsTheErrorsShape() {
        Workspace work = new Workspace(folder);
        work.run(work.monthly(Statistics.tabulate(200, i -> i % 10 == 0 ? 10 : 0)) + """
                system s { param a
                  y ~ a }
                perturbation p { noise: resampled }
                forecast f = predict(s, horizon: 1, under: p)
                forecast g = predict(regress(y, t), horizon: 1, under: p)
                expect near(mean(probability(f > 9)), 0.1, 0.02) and near(mean(probability(g > 9)), 0.1, 0.02) and mean(probability(1 < f < 9)) == 0
                """)
                .ok();
    }

    @Test
    void aTalliedEnsembleIsRightAndTheSameOnAnyThreads() {
        String spec = """
                system s { state u = 1, root
                  param rate = 0
                  d(u) = rate * u
                  root = exp(log(u) / 2)
                  solver: rk4(step: 0.01) }
                perturbation p { members: 250003
                  ranges: [rate: [0, 1]] }
                forecast f = predict(s, to: 2, under: p)
                expect near(f.u.mean[2], (exp(2) - 1) / 2, 0.015) and near(f.u.hi80[2], exp(1.8), 0.03) and near(probability(f.u < exp(1))[2], 0.5, 0.004)
                expect near(f.root.mean[2], exp(1) - 1, 0.004) and near(f.root.mean[1], 2 * (exp(0.5) - 1), 0.002)
                """;
        assertThat(run(spec, "--threads", "1").ok().stableFiles())
                .isEqualTo(run(spec, "--threads", "3").stableFiles());
    }

    @Test
    void aLineKeepsItsHeatUnlessAnEndLetsItOut() {
        run("""
                system closed { state u = line(3, values: [3, 0, 0])
                  d(u[i]) = u[i - 1] - 2 * u[i] + u[i + 1] }
                system held { state u = line(3, outside: 0)
                  d(u[1]) = 6 - u[1]
                  d(u[i]) = u[i - 1] - 2 * u[i] + u[i + 1] }
                expect near(predict(closed, to: 40).u_3.control[40], 1, 1e-6) and near(predict(held, to: 40).u_2.control[40], 4, 1e-6)
                """).ok();
    }

    @Test
    void aTrajectoryRecoversItsParamsAndItsStart() {
        Workspace work = new Workspace(folder);
        work.run(work.monthly(Statistics.tabulate(30, i -> 50 / (1 + 24 * Math.exp(-0.4 * i)))) + """
                system s { param r, k
                  d(y) / y ~ r - k * y
                  estimate: trajectory }
                expect near(s.coef.r, 0.4, 1e-6) and near(s.coef.k, 0.008, 1e-7) and near(s.fitted["2000-01"], 2, 1e-5)
                """)
                .ok();
    }

    @Test
    void stiffnessIsNamed() {
        String spec =
                "system s { state u = 1, v\nd(u) = -u / 100\nd(v) = RATE * (u - v) }\nforecast f = predict(s, to: 2)";
        assertThat(run(spec.replace("RATE", "2000")).ok().notes("f")).contains("stiff");
        assertThat(run(spec.replace("RATE", "1e9") + "\nexpect near(f.v.control[2], exp(-0.02), 1e-8)")
                        .ok()
                        .notes("f"))
                .contains("implicit");
        run(spec.replace("RATE * (u - v)", "1e9 * (w - v)\nstate w\nw = (u + w) / 2"))
                .failsWith(3, "too stiff");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            system s { state u = ring(4);d(u) = 1 } | has many sites
            system s { state u = ring(4);d(u[i]) = u[i / 2] } | not a whole number
            system s { state u = ring(4);d(u[i]) = u[5] } | there is no `u[5]`
            system s { state u = ring(4, values: [1, 2]);d(u[i]) = 1 } | 2 values for 4 sites
            system s { state u;d(u[1]) = 1 } | has no sites
            system s { param a, b, c, k;C ~ a + b * X + c * us.taxes;X ~ k * C;estimate: two_stage } | not identified
            system s { param a;C ~ a };perturbation p { ranges: [a: [0, 1]] };forecast f = predict(s, horizon: 1, under: p) | is estimated
            perturbation p { parameters: bootstrap };forecast f = predict(arima(C), horizon: 1, under: p) | estimated by regression
            let reach = predictability(naive(C), horizon: 3) | not made by `sde`
            """)
    void mistakesAreNamed(String lines, String cause) {
        run(KLEIN + lines.replace(';', '\n')).failsWith(2, cause, "spec.apx:");
    }

    @Test
    void bandsUnderGrowingNoiseCoverAtEveryLead() {
        Random random = new Random(2013);
        double[][] paths = new double[1500][201];
        StringBuilder csv = new StringBuilder("id,t,y\n");
        for (int id = 0; id < paths.length; id++) {
            for (int t = 1; t <= 200; t++) {
                paths[id][t] = 0.999 * paths[id][t - 1] + Math.sqrt(t - 0.5) * random.nextGaussian();
                csv.append(t > 100 ? "" : (10_000 + id) + "," + t + "," + paths[id][t] + "\n");
            }
        }
        new Workspace(folder).write("paths.csv", csv.toString());
        Run run = run("""
                data paths = read("paths.csv", time: "t", key: "id")
                forecast f = predict(sde(paths.y, trend: none, reversion: 0.001, diffusion: 1, growth: 1), horizon: 100, levels: 90)
                """).ok();
        double[] low = run.numbers("f", "lo90");
        double[] high = run.numbers("f", "hi90");
        for (int lead : new int[] {1, 10, 100}) {
            assertThat(Statistics.mean(Statistics.tabulate(
                            paths.length,
                            id -> low[100 * id + lead - 1] < paths[id][100 + lead]
                                            && paths[id][100 + lead] < high[100 * id + lead - 1]
                                    ? 1
                                    : 0)))
                    .isBetween(0.88, 0.92);
        }
    }

    @Test
    void recursiveEstimatesEndNearTheMostLikelyOnes() {
        run("""
                data nile = read("nile.csv", time: "year")
                model whole = sde(nile.flow, growth: 0)
                model stepped = sde(nile.flow, growth: 0, estimate: recursive)
                expect whole.loglik - 0.5 < stepped.loglik < whole.loglik
                """).ok();
    }
}
