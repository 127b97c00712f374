package org.auspex.runtime.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class NormalityTest {
    /** From SciPy 1.10: skew, kurtosis, jarque_bera, and chisquare on six equally likely classes. */
    @Test
    void agreesWithScipyOnSquares() {
        Normality test = Normality.test(Statistics.tabulate(20, i -> i * i)).orElseThrow();
        assertThat(new double[] {
                    test.skewness(), test.kurtosis(), test.jarqueBera(), test.jarqueBeraP(), test.pearson(), test.p()
                })
                .containsExactly(
                        new double[] {0.66125456486, -0.841982530894, 2.04830415044, 0.35910082684, 2.2, 0.53194837121},
                        within(1e-10));
    }

    @Test
    void aHistogramLosesNoValue() {
        Histogram histogram = Histogram.of(new double[] {-99, 0, 1, 1, 2, 3, 4, 4, 4, 99}, 2, 0.1);
        assertThat(histogram.counts()).containsExactly(3, 5);
        assertThat(histogram.outside()).isEqualTo(2);
    }
}
