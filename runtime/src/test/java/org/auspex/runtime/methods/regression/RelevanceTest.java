package org.auspex.runtime.methods.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class RelevanceTest {
    private static final int LENGTH = 120;
    private static final Timeline WEEKS = new Timeline(Calendar.of(Unit.WEEK, 1, 0), 2600, LENGTH);

    private final Random random = new Random(5);

    private double[] noise() {
        return Statistics.tabulate(LENGTH, t -> random.nextGaussian());
    }

    private double[] walk() {
        double[] values = noise();
        Arrays.parallelPrefix(values, (sum, step) -> sum + step + 0.2);
        return values;
    }

    private static double[] plus(double[] base, double slope, double[] x) {
        return Statistics.tabulate(LENGTH, t -> base[t] + slope * x[t]);
    }

    private static Relevance.Sample sample(double[] y, double[]... regressors) {
        return new Relevance.Sample(WEEKS, y, regressors);
    }

    private static int[] kept(boolean indirectly, Relevance.Sample... panel) {
        return Relevance.of(List.of(panel), new BitSet(), indirectly).stream().toArray();
    }

    @Test
    void driftingAndLateRegressorsSeldomPass() {
        int passed = 0;
        for (int trial = 0; trial < 200; trial++) {
            double[] late = Statistics.tabulate(LENGTH, t -> t < 100 ? 0 : Math.exp(random.nextGaussian()));
            passed += kept(false, sample(plus(noise(), trial % 3 / 2.0, walk()), walk(), late)).length;
        }
        assertThat(passed).isLessThan(16);
    }

    @Test
    void aRealRegressorPassesThoughItDrifts() {
        double[] price = walk();
        assertThat(kept(false, sample(plus(walk(), -1, price), walk(), price))).containsExactly(1);
    }

    @Test
    void theMarkerOfOneEventNeedsALargeEffect() {
        double[] strike = Statistics.tabulate(LENGTH, t -> t == 60 ? 1 : 0);
        assertThat(kept(false, sample(plus(noise(), -15, strike), strike))).containsExactly(0);
        assertThat(kept(false, sample(plus(noise(), -1, strike), strike))).isEmpty();
    }

    @Test
    void aCurvedEffectPassesOnlyForAModelThatCanFollowIt() {
        double[] warmth = Statistics.tabulate(LENGTH, t -> 2 * Math.sin(t * t));
        double[] load = plus(noise(), 0.6, Statistics.tabulate(LENGTH, t -> warmth[t] * warmth[t]));
        assertThat(kept(true, sample(load, warmth))).containsExactly(0);
        assertThat(kept(false, sample(load, warmth))).isEmpty();
    }

    @Test
    void aPanelShowsAWeakEffectButNotASharedCoincidence() {
        double[] economy = walk();
        double[] index = walk();
        Relevance.Sample[] panel = IntStream.range(0, 60)
                .mapToObj(key -> {
                    double[] offer = noise();
                    return sample(plus(plus(noise(), 0.12, offer), 1, economy), index, offer);
                })
                .toArray(Relevance.Sample[]::new);
        assertThat(kept(false, panel)).containsExactly(1);
    }
}
