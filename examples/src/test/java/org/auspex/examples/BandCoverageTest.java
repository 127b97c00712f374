package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Gaussian;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How much of a known distribution a simulated band holds. */
class BandCoverageTest {
    @TempDir
    Path folder;

    /** The mean share of some normal distributions, one a row, that a forecast's band holds in every so many rows. */
    private static double held(Run run, int level, List<double[]> truth, int first, int every) {
        double[] low = run.numbers("f", "lo" + level);
        double[] high = run.numbers("f", "hi" + level);
        return 100
                * IntStream.iterate(first, i -> i < low.length, i -> i + every)
                        .mapToDouble(i -> Gaussian.cdf((high[i] - truth.get(i)[0]) / truth.get(i)[1])
                                - Gaussian.cdf((low[i] - truth.get(i)[0]) / truth.get(i)[1]))
                        .average()
                        .orElseThrow();
    }

    @Test
    void vectorOptimalAutoregressionHoldsWhatItPromises() {
        int horizon = 8;
        double[] persistence = {0.85, 0.6};
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("key,n,a,b\n");
        List<double[]> truth = new ArrayList<>();
        for (int key = 100; key < 180; key++) {
            double[] state = new double[2];
            for (int n = -30; n <= 40; n++) {
                double shared = random.nextGaussian();
                state[0] = persistence[0] * state[0] + shared;
                state[1] = persistence[1] * state[1] + 0.6 * shared + 0.8 * random.nextGaussian();
                csv.append(n > 0 ? "k" + key + "," + n + "," + state[0] + "," + state[1] + "\n" : "");
            }
            for (int i = 0; i < 2 * horizon; i++) {
                double rho = persistence[i / horizon];
                double kept = Math.pow(rho, 1 + i % horizon);
                truth.add(new double[] {kept * state[i / horizon], Math.sqrt((1 - kept * kept) / (1 - rho * rho))});
            }
        }
        Workspace work = new Workspace(folder);
        work.write("d.csv", csv.toString());
        Run run = work.run("""
                data d = read("d.csv", time: "n", key: "key")
                forecast f = predict(optimal_ar([d.a, d.b]), horizon: 8)
                """).ok();
        for (int lead : List.of(0, 3, 7)) {
            assertThat(held(run, 95, truth, lead, horizon)).isBetween(92.0, 98.0);
            assertThat(held(run, 80, truth, lead, horizon)).isBetween(75.0, 85.0);
        }
    }

    @Test
    void tooFewMembersDrawAWarningThatSaysWhatTheirBandHolds() {
        Workspace work = new Workspace(folder);
        Random random = new Random(1);
        Run run = work.run(work.monthly(random.doubles(40).toArray()) + """
                system m {
                  param level
                  y ~ level
                }
                perturbation few { members: 25
                  noise: normal }
                perturbation more { members: 200
                  noise: normal }
                forecast f = predict(m, horizon: 600, under: few)
                forecast enough = predict(m, horizon: 2, under: more)
                forecast far = predict(bounded(m, lower: 0), horizon: 2, under: more, levels: [99.5])
                let spread = sd(y)
                """).ok();
        List<double[]> truth =
                Collections.nCopies(600, new double[] {run.number("m.coef.level"), run.number("spread")});
        assertThat(held(run, 95, truth, 0, 1)).isBetween(86.5, 89.5);
        assertThat(run.notes("f")).contains("25 members are too few for the 95% band", "87.7%", "200 or more");
        assertThat(run.notes("enough")).doesNotContain("too few");
        assertThat(run.notes("far")).contains("too few for the 99.5% band", "800 or more");
    }
}
