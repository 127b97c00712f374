package org.auspex.runtime.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamilyTest {
    @ParameterizedTest
    @CsvSource({
        "NORMAL, 3, 2",
        "LOGNORMAL, 1, 0.5",
        "POISSON, 2.5, 1",
        "POISSON, 900, 1",
        "NEGATIVE_BINOMIAL, 30, 4",
        "BINOMIAL, 20, 0.8",
        "BINOMIAL, 5000, 0.3"
    })
    void drawsScoresAndMomentsAgreeWithTheDensity(Family family, double a, double b) {
        UniformRandomProvider random = new Seed(1).generator();
        double[] draws = Statistics.tabulate(40_000, i -> family.draw(a, b, random));
        double[] scaled = Arrays.stream(draws).map(family::scaled).toArray();
        double sd = Math.sqrt(family.variance(a, b));
        assertThat(Statistics.mean(scaled)).isCloseTo(family.mean(a, b), within(sd / 50));
        assertThat(Statistics.sd(scaled)).isCloseTo(sd, withinPercentage(2));
        Family.Score score = family.score(draws[0], a, b);
        assertThat(score.first())
                .isCloseTo(
                        (family.logDensity(draws[0], a + 1e-5, b) - family.logDensity(draws[0], a - 1e-5, b)) / 2e-5,
                        within(1e-5));
        assertThat(score.second())
                .isCloseTo(
                        (family.logDensity(draws[0], a, b + 1e-6) - family.logDensity(draws[0], a, b - 1e-6)) / 2e-6,
                        within(1e-4));
        double[] scores =
                Arrays.stream(draws).map(y -> family.score(y, a, b).second()).toArray();
        assertThat(Statistics.dot(scores, scores) / scores.length)
                .isCloseTo(score.secondInformation(), withinPercentage(5));
    }
}
