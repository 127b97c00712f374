package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Random;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An automaton is as confident as values that it has not seen allow. */
class AutomatonTest {
    @TempDir
    Path folder;

    /** Thirty series of 120 tosses. */
    private Run tosses(double chance, String options) {
        Random random = new Random(7);
        StringBuilder csv = new StringBuilder("id,t,b\n");
        for (int i = 0; i < 30 * 120; i++) {
            csv.append(i / 120 + "," + (i % 120 + 1) + "," + (random.nextDouble() < chance ? 1 : 0) + "\n");
        }
        Workspace work = new Workspace(folder);
        work.write("coins.csv", csv.toString());
        return work.run("""
                model a = automaton(read("coins.csv", time: "t", key: "id").b, mutations: 2000%s)
                forecast f = predict(a, horizon: 1)
                let wrong = a.error_rate
                let checking = mean(a.checking_errors)
                """.formatted(options)).ok();
    }

    @Test
    void aFairCoinGetsEvenOddsAndHalfItsCallsWrong() {
        Run run = tosses(0.5, "");
        assertThat(run.numbers("f", "mean")).containsExactly(Statistics.filled(30, 0.5), within(0.2));
        assertThat(Statistics.mean(run.numbers("wrong", "value"))).isCloseTo(0.5, within(0.04));
        assertThat(Statistics.mean(run.numbers("checking", "value"))).isCloseTo(0.5, within(0.04));
    }

    @Test
    void aBiasedCoinGetsItsShareOfOnes() {
        assertThat(tosses(0.8, "").numbers("f", "mean")).containsExactly(Statistics.filled(30, 0.8), within(0.12));
    }

    @Test
    void withoutACheckingSequenceTheFlatteredFiguresComeWithAWarning() {
        Run run = tosses(0.5, ", checking: 0");
        assertThat(Statistics.mean(run.numbers("wrong", "value"))).isLessThan(0.4);
        assertThat(run.err()).contains("too confident");
    }
}
