package org.auspex.runtime.collectives.reconciliation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.auspex.runtime.distribution.CensoredNormal;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarginalsTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.5, 3, 50})
    void aCensoredNormalKeepsItsMeanAndSd(double mean) {
        Marginal censored = CensoredNormal.of(mean, 2);
        double[] values = Statistics.tabulate(200_000, i -> censored.quantile((i + 0.5) / 200_000));
        assertThat(values[0]).isNotNegative();
        assertThat(Statistics.mean(values)).isCloseTo(mean, withinPercentage(0.2));
        assertThat(Statistics.sd(values)).isCloseTo(2, withinPercentage(0.5));
        assertThat(censored.sd()).isCloseTo(2, within(1e-8));
    }

    /** Five log-normal parts, whose logarithms have sd 0.5 and a common correlation. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.5, 1})
    void theShapeOfASumIsThatOfASimulation(double correlation) {
        Random random = new Random(2);
        Sample sums = new Sample(Statistics.tabulate(200_000, draw -> {
            double common = Math.sqrt(correlation) * random.nextGaussian();
            return Statistics.sum(Statistics.tabulate(
                    5, part -> Math.exp(0.5 * (common + Math.sqrt(1 - correlation) * random.nextGaussian()))));
        }));
        Marginal together = Marginal.normal(0, 0.5).map(x -> 5 * Math.exp(x), true);
        Marginal sum = SummedMarginal.of(SummedMarginal.curveOf(together), sums.mean(), sums.sd(), together.sd());
        for (double p : new double[] {0.025, 0.1, 0.5, 0.9, 0.975}) {
            assertThat(sum.quantile(p)).isCloseTo(sums.quantile(p), withinPercentage(2));
        }
    }
}
