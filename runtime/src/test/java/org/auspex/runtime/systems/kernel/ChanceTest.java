package org.auspex.runtime.systems.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChanceTest {
    @ParameterizedTest
    @CsvSource({"5, 0.3", "40, 0.25", "60, 0.25", "30, 0.9", "100000, 0.00003", "100000, 0.00011", "5000, 0.5"})
    void drawsAreTheExactQuantilesAllButRarely(int trials, double p) {
        BinomialDistribution binomial = new BinomialDistribution(null, trials, p);
        PoissonDistribution poisson = new PoissonDistribution(trials * p);
        double[] chances =
                IntStream.range(0, 1000).mapToDouble(k -> (k + 0.5) / 1000).toArray();
        assertThat(Arrays.stream(chances)
                        .map(u -> Math.abs(Chance.binomial(trials, p, u) - binomial.inverseCumulativeProbability(u)))
                        .sum())
                .isLessThan(10);
        assertThat(Arrays.stream(chances)
                        .map(u -> Math.abs(Chance.poisson(trials * p, 0, u) - poisson.inverseCumulativeProbability(u)))
                        .sum())
                .isLessThan(10);
    }
}
