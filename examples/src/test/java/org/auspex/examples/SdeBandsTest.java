package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bands of an {@code sde} whose noise is estimated. */
class SdeBandsTest {
    @TempDir
    Path folder;

    /** The limits allow for the sampling error of 200 series; a band that takes the estimates as exact covers about 0.6. */
    @ParameterizedTest
    @CsvSource({"0, 0.78, 0.95", "1, 0.86, 0.98"})
    void aFarBandCoversWhetherOrNotTheNoiseReverts(double reversion, double least, double most) {
        Random random = new Random(2013);
        double[] outcomes = new double[200];
        StringBuilder csv = new StringBuilder("id,t,y\n");
        for (int id = 0; id < outcomes.length; id++) {
            double noise = 0;
            for (int t = 1; t <= 80; t++) {
                noise = Math.exp(-reversion) * noise + random.nextGaussian();
                outcomes[id] = 0.5 * t + noise;
                csv.append(t > 40 ? "" : id + "," + t + "," + outcomes[id] + "\n");
            }
        }
        Workspace work = new Workspace(folder);
        work.write("p.csv", csv.toString());
        Run run = work.run("""
                forecast f = predict(sde(read("p.csv", time: "t", key: "id").y, growth: 0), horizon: 40, levels: 90)
                """).ok();
        double[] low = run.numbers("f", "lo90");
        double[] high = run.numbers("f", "hi90");
        long inside = IntStream.range(0, outcomes.length)
                .filter(id -> low[40 * id + 39] < outcomes[id] && outcomes[id] < high[40 * id + 39])
                .count();
        assertThat((double) inside / outcomes.length).isBetween(least, most);
    }

    @Test
    void aWalkWithAnUnknownDiffusionHasStudentsBand() {
        Workspace work = new Workspace(folder);
        Run run = work.run(work.monthly(1, 3, 2, 5, 4)
                        + "forecast f = predict(sde(y, trend: none, reversion: 0, growth: 0), horizon: 4)")
                .ok();
        // The five steps from zero have squares that sum to 16, and qt(0.975, 5) is 2.5705818.
        assertThat(run.numbers("f", "hi95")[3]).isCloseTo(4 + 2.5705818 * Math.sqrt(4 * 16.0 / 5), within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({"normal, 0.05", "laplace, 0.1"})
    void pathsAndValuesAtATimeAgreeWithTheBand(String noise, double tolerance) {
        Run run = new Workspace(folder).withData().run("""
                model m = sde(read("nile.csv", time: "year", to: 1910).flow, noise: %s)
                forecast f = predict(m, horizon: 20, levels: 90)
                let last = total(f, from: 1930)
                let then = value_at(m, [1930])
                expect near(then.upper[1], f.hi90[1930], 1e-6) and near(f.median[1930], f.control[1930], 1e-6)
                """.formatted(noise)).ok();
        double width = run.numbers("f", "hi90")[19] - run.numbers("f", "lo90")[19];
        assertThat((run.number("last.hi90") - run.number("last.lo90")) / width).isCloseTo(1, within(tolerance));
    }
}
