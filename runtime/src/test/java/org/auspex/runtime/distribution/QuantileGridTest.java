package org.auspex.runtime.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class QuantileGridTest {
    private static final double[] NORMAL = QuantileGrid.knotsOf(Marginal.normal(1, 2));

    @Test
    void theQuantilesOfANormalGiveItBackAlsoBeyondThem() {
        QuantileGrid grid = new QuantileGrid(NORMAL, Bounds.NONE, false);
        assertThat(new double[] {grid.mean(), grid.sd(), grid.quantile(0.9999), grid.cdf(2)})
                .containsExactly(new double[] {1, 2, 1 + 2 * 3.719016, 0.691462}, within(1e-5));
    }

    @Test
    void wholeNumbersHaveTheMomentsOfTheirChances() {
        QuantileGrid grid = new QuantileGrid(NORMAL, new Bounds(0, Double.POSITIVE_INFINITY), true);
        double[] draws = Statistics.tabulate(
                100_000, i -> Math.max(0, Math.round(1 + 2 * Gaussian.quantile((i + 0.5) / 100_000))));
        assertThat(new double[] {grid.mean(), grid.sd(), grid.cdf(0), grid.quantile(0.9)})
                .containsExactly(
                        new double[] {Statistics.mean(draws), Statistics.sd(draws), 0.401294, 4}, within(1e-3));
    }

    @Test
    void aMeanIsMetByTheUpperTailAlone() {
        QuantileGrid grid = new QuantileGrid(NORMAL, Bounds.NONE, false);
        QuantileGrid moved = grid.withMean(1.1);
        assertThat(moved.mean()).isCloseTo(1.1, within(1e-9));
        assertThat(moved.quantile(0.9)).isCloseTo(grid.quantile(0.9), within(1e-9));
    }
}
