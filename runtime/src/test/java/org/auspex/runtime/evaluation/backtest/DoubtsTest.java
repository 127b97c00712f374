package org.auspex.runtime.evaluation.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DoubtsTest {
    @Test
    void aBandIsJudgedByTheOutcomesThatDoNotOverlap() {
        // Of 10 independent outcomes, at most 5 lie in an 80% band with a chance of 0.033, and at most 6 with one of
        // 0.121.
        assertThat(new Doubts(10, 1, 1).ofBand("m", "", 80, 0.5, 1)).isPresent();
        assertThat(new Doubts(10, 1, 1).ofBand("m", "", 80, 0.6, 1)).isEmpty();
        assertThat(new Doubts(3, 12, 1).ofBand("m", "", 80, 19 / 36.0, 1)).isPresent();
        assertThat(new Doubts(3, 12, 12).ofBand("m", "", 80, 19 / 36.0, 1)).isEmpty();
        assertThat(new Doubts(10_000, 1, 1).ofBand("m", "", 80, 0.78, 1)).isEmpty();
        assertThat(new Doubts(10, 1, 1).ofBand("m", "", 80, Double.NaN, 1)).isEmpty();
    }

    @Test
    void aWinThatMayBeChanceIsToldAsSuch() {
        assertThat(new Doubts(3, 12, 1).ofGap(0.5)).isEqualTo("That may be chance (p = 0.500, from 3 origins).");
        assertThat(new Doubts(3, 12, 1).ofGap(0.01)).isEmpty();
        assertThat(new Doubts(3, 12, 12).ofGap(Double.NaN)).contains("too short");
        // Five wins of five have a two-sided chance of 1 / 16, and six of six one of 1 / 32.
        assertThat(Doubts.ofWins(1, 5)).isNotEmpty();
        assertThat(Doubts.ofWins(1, 6)).isEmpty();
    }
}
