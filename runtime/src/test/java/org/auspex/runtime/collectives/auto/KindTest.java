package org.auspex.runtime.collectives.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.auspex.runtime.methods.Simulated;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class KindTest {
    private static Kind of(IntToDoubleFunction value) {
        return Kind.of(
                Simulated.series("y", Statistics.tabulate(60, value)),
                false,
                new Auto.Options(3, Optional.empty(), true, true, new BitSet()));
    }

    @Test
    void aSeriesIsKnownByItsSignsAndItsZeros() {
        double[] noise = new Seed(1).normals(60);
        assertThat(of(t -> 3 + 2 * t)).isEqualTo(Kind.TRIVIAL);
        assertThat(of(t -> 20 + noise[t])).isEqualTo(Kind.POSITIVE);
        assertThat(of(t -> noise[t])).isEqualTo(Kind.OTHER);
        assertThat(of(t -> noise[t] > 0.3 ? 4 : 0)).isEqualTo(Kind.INTERMITTENT);
        assertThat(of(t -> t < 50 ? 20 + noise[t] : 0)).isEqualTo(Kind.STOPPED);
    }
}
