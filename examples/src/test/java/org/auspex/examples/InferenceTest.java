package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Filters, posteriors and ready-made models, against answers that are worked out here in other ways. */
class InferenceTest {
    private Workspace work;

    @BeforeEach
    void open(@TempDir Path temporary) {
        work = new Workspace(temporary);
    }

    private static final String SERIES = "series y = read(\"y.csv\", time: \"n\").y\n";

    private void write(double[] values) {
        work.write(
                "y.csv",
                "n,y\n"
                        + IntStream.range(0, values.length)
                                .mapToObj(i -> (i + 1) + "," + values[i] + "\n")
                                .collect(Collectors.joining()));
    }

    @Test
    void theParticleFilterAndItsSmootherAgreeWithKalmans() {
        Random random = new Random(1);
        write(IntStream.range(0, 40)
                .mapToDouble(t -> Math.sin(t / 3.0) + random.nextGaussian())
                .toArray());
        String system = "system %s {\nstate x\nx ~ normal(0.8 * lag(x), 0.5)\ny ~ normal(x, 1)\nfilter: %s\n}\n";
        work.run(SERIES + system.formatted("a", "exact") + system.formatted("b", "particle") + """
expect near(a.loglik, b.loglik, 4 * b.loglik_se) and b.loglik_se < 0.05
expect near(a.smoothed.x.mean[20], b.smoothed.x.mean[20], 0.07) and near(a.smoothed.x.sd[20], b.smoothed.x.sd[20], 0.05)
expect near(total(a.smoothed.x).sd, total(b.smoothed.x).sd, 0.7)
""")
                .ok();
    }

    @Test
    void wholeNumberStatesHaveTheLikelihoodOfTheirThinnedCounts() {
        write(new double[] {2, 0, 3, 1, 1, 4, 2, 0});
        work.run(SERIES + """
system thinned {
state born = 0, seen = 0
start: 0
born ~ poisson(8)
seen ~ binomial(born, 0.5)
y ~ binomial(seen, 0.5)
}
expect near(thinned.loglik, 13 * log(2) - 16 - log(2 * 6 * 24 * 2), 0.1)
""").ok();
    }

    @Test
    void aFilterThatDegeneratesSaysSo() {
        write(new double[] {0, 1, 0, 9, 0, 1});
        assertThat(work.run(
                                SERIES
                                        + "system a {\nstate x\nx ~ normal(0.5 * lag(x), 1)\ny ~ normal(x, 0.2)\nfilter: particle(particles: 200)\n}")
                        .ok()
                        .err())
                .contains("degenerates: at 4");
    }

    @Test
    void thePosteriorOfARateOfContagionIsAGamma() {
        write(new double[] {3, 4, 2, 5, 6});
        // Under a flat prior it has the shape 17 + 1 and the rate 14.
        GammaDistribution exact = new GammaDistribution(18, 1.0 / 14);
        Run run = work.run(SERIES + """
system spread {
param R = 1
y ~ poisson(R * lag(y))
}
let draws = spread.posterior.R
forecast ahead = predict(spread, horizon: 2)
expect near(spread.coef.R, 17 / 14, 1e-5) and spread.n == 4 and near(ahead.mean[7], 6 * 18 * 19 / 14^2, 0.4) and draws.rhat < 1.02
""").ok();
        assertThat(run.number("draws.lo95")).isCloseTo(exact.inverseCumulativeProbability(0.025), within(0.04));
        assertThat(run.number("draws.hi95")).isCloseTo(exact.inverseCumulativeProbability(0.975), within(0.07));
    }

    @Test
    void garchHasTheLikelihoodOfItsRecursion() {
        Random random = new Random(2);
        double[] y = new double[1500];
        double variance = 1;
        for (int t = 0; t < y.length; t++) {
            y[t] = Math.sqrt(variance) * random.nextGaussian();
            variance = 0.1 + (y[t] < 0 ? 0.3 : 0.1) * y[t] * y[t] + 0.7 * variance;
        }
        write(y);
        Run run = work.run(SERIES + "model m = garch(y, asymmetric: true, errors: student)")
                .ok();
        double mean = Arrays.stream(y).average().orElseThrow();
        variance = Arrays.stream(y)
                .map(one -> (one - mean) * (one - mean))
                .average()
                .orElseThrow();
        Map<String, Double> coef = Stream.of("mu", "omega", "alpha", "beta", "gamma", "df")
                .collect(Collectors.toMap(name -> name, name -> run.number("m.coef." + name)));
        TDistribution student = new TDistribution(coef.get("df"));
        double sum = 0;
        for (double value : y) {
            double error = value - coef.get("mu");
            double scale = Math.sqrt(variance * (1 - 2 / coef.get("df")));
            sum += student.logDensity(error / scale) - Math.log(scale);
            variance = coef.get("omega")
                    + (coef.get("alpha") + (error < 0 ? coef.get("gamma") : 0)) * error * error
                    + coef.get("beta") * variance;
        }
        assertThat(run.number("m.loglik")).isCloseTo(sum, within(1e-3));
        assertThat(coef.get("gamma")).isBetween(0.05, 0.4);
    }

    @Test
    void regimesThatLieFarApartAreTheirRunsMeansAndLengths() {
        write(IntStream.range(0, 120)
                .mapToDouble(t -> (t % 40 < 10 ? 20 : 0) + (t % 2 == 0 ? 1 : -1))
                .toArray());
        work.run(SERIES + """
model m = switching(y)
series high = probability(m.smoothed.regime > 1.5)
expect high[5] > 0.999 and high[15] < 0.001 and near(m.duration[2], 11, 2) and near(predict(m, horizon: 1).control[121], 20 / m.duration[1], 0.01)
""").ok();
    }

    @Test
    void aWalkPassesBelowItsStartAsSparreAndersenFound() {
        write(new double[] {0, 1, 0, -1, 0, 1, 0});
        // It stays above for n steps with the chance C(2n, n) / 4^n.
        work.run(SERIES + """
forecast f = predict(naive(y), horizon: 4)
let under = first_passage(f < 0)
expect near(under.probability, 1 - 70 / 256, 0.025) and near(under.by[9], 1 - 6 / 16, 0.025)
expect near(probability(trough(f) < 0), under.probability, 1e-9)
""").ok();
    }

    @Test
    void aCollapseIsNamed() {
        write(new double[] {9.1, 8.2, 6.8, 6.1, 4.9});
        work.run(
                        SERIES
                                + "system s {\nparam loss = 1\nstate B = 9\nB = lag(B) - loss\nlog(y) ~ log(B)\n}\nforecast f = predict(s, horizon: 9)")
                .failsWith(3, "`B` falls below zero at 10", "floor");
    }

    @Test
    void theSitesStartIsEstimatedOrNamed() {
        write(IntStream.range(0, 12)
                .mapToDouble(t -> 50 * Math.exp(-0.2 * t) + 0.01 * (t % 3 - 1))
                .toArray());
        String system =
                SERIES + "system s {\nparam k = 0.1, u0 = 30\nstate u = line(3%s)\nd(u[i]) = -k * u[i]\ny ~ u[2]\n}\n";
        work.run(system.formatted(", values: u0") + "expect near(s.coef.u0, 50, 0.05) and near(s.coef.k, 0.2, 0.001)")
                .ok();
        assertThat(work.run(system.formatted("").replace(", u0 = 30", "")).err())
                .contains("so they start at 0");
    }

    @Test
    void aSimultaneousSystemHasItsEquilibrium() {
        Run run = work.run("""
system economy {
state income = 10, spending = 5
income = spending + 20
spending = 10 + 0.5 * income + 0.2 * lag(spending)
}
let rest = equilibria(economy)
""").ok();
        assertThat(run.result("rest").toString()).contains("66.666", "\"growth\":0.4");
    }

    @Test
    void aThresholdIsFoundFromAFarStart() {
        Random random = new Random(3);
        double[] y = new double[200];
        for (int t = 1; t < y.length; t++) {
            y[t] = (y[t - 1] < 0.5 ? 1 : -1) + 0.5 * random.nextGaussian();
        }
        write(y);
        work.run(SERIES + """
system s {
param a = 1, b = 0, edge = -0.8, sd = 1
y ~ normal(if(lag(y) < edge, a, b), sd)
}
expect near(s.coef.edge, 0.5, 0.1) and near(s.coef.b, -1, 0.15) and s.posterior.edge.lo95 < 0.52 and s.posterior.edge.hi95 > 0.48
""").ok();
    }

    @Test
    void aGapIsNeitherScoredAcrossNorTakenAsKnown() {
        work.write("y.csv", "n,y,z\n1,1,0\n2,2,1\n3,,0\n4,9,1\n5,10,0\n6,,1\n7,,0\n8,,1\n");
        work.run(SERIES + """
system s {
y ~ normal(lag(y), 1)
read("y.csv", time: "n").z ~ normal(0, 1)
}
expect near(s.loglik, -5 * log(2 * pi) - 3, 1e-9) and near(predict(s, horizon: 1).y.sd[9], 2, 0.1)
""").ok();
    }

    @Test
    void aCountThatIsDrawnFromItsOwnOutcomeIsRefused() {
        write(new double[] {2, 0, 3});
        work.run(
                        SERIES
                                + "system s {\nstate S = 50, new = 0\nnew ~ binomial(S, 0.1)\nS = lag(S) - new\ny ~ poisson(new + 0.1)\n}")
                .failsWith(2, "that it changes at the same time");
    }

    @Test
    void aNoiseThatIsEstimatedAtZeroLeavesTheBandsSane() {
        write(IntStream.range(0, 60)
                .mapToDouble(t -> 50 + 0.4 * t + (t % 3 - 1) * 4)
                .toArray());
        work.run(
                        SERIES
                                + "model m = structural(y, trend: drift)\nexpect m.coef.sd_level < 0.01 and 3 < last(predict(m, horizon: 10).sd) < 5")
                .ok();
    }
}
