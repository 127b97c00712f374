package org.auspex.runtime.systems.stability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

class InformationOrderingTest {
    @Test
    void aStateThatRepeatsAnotherComesAfterOneThatIsNew() {
        double[][] sample = new double[4000][];
        Arrays.setAll(sample, k -> {
            double[] z = new Seed(k).normals(6);
            return new double[] {
                3 * z[0] + 0.3 * z[2], 3 * z[0] + 0.3 * z[3], 2 * z[1] + 0.5 * z[4], 2 * z[1] + 0.5 * z[5]
            };
        });
        InformationOrdering ordering = InformationOrdering.of(List.of("a", "b", "c", "d"), sample, Optional.of(2));
        assertThat(ordering.order()[0]).isLessThan(2);
        assertThat(ordering.order()[1]).isGreaterThan(1);
        // A pair's common component has loading² 9 + 0.09 / 2 and leaves 0.09 / 2; likewise 4 + 0.25 / 2 and 0.25 / 2.
        assertThat(Statistics.sum(ordering.gains()))
                .isCloseTo(0.5 * Math.log((1 + 2 * 9.045 / 0.045) * (1 + 2 * 4.125 / 0.125)), withinPercentage(1));
    }
}
