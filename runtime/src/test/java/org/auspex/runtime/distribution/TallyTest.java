package org.auspex.runtime.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.numerics.Seed;
import org.junit.jupiter.api.Test;

class TallyTest {
    @Test
    void keepsItsStatedErrorOnHeavyTails() {
        double[] values = Arrays.stream(new Seed(1).normals(100_000))
                .map(z -> 1e6 + Math.sinh(2 * z))
                .toArray();
        Sample exact = new Sample(values);
        double[] frame = Tally.frameOf(new Sample(Arrays.copyOf(values, 2000)));
        Tally tally = new Tally(frame[0], frame[1]);
        Tally half = new Tally(frame[0], frame[1]);
        Tally.addRows(List.of(tally), new double[][] {Arrays.copyOf(values, 50_000)});
        Tally.addRows(List.of(half), new double[][] {Arrays.copyOfRange(values, 50_000, values.length)});
        tally.merge(half.contents());
        assertThat(tally.mean()).isCloseTo(exact.mean(), within(1e-6));
        assertThat(tally.sd()).isCloseTo(exact.sd(), within(1e-6));
        for (double p : new double[] {0.005, 0.025, 0.3, 0.5, 0.9, 0.995}) {
            assertThat(tally.quantile(p))
                    .isCloseTo(exact.quantile(p), within((frame[1] + Math.abs(exact.quantile(p) - frame[0])) / 256));
            assertThat(tally.cdf(exact.quantile(p))).isCloseTo(p, within(2e-4));
        }
    }
}
