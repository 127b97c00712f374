package org.auspex.runtime.numerics.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class DentonTest {
    @Test
    void itSolvesTheFullLagrangeSystem() {
        double[] means = {3, -1, 8, 8.5, 2};
        int[] lengths = {4, 1, 7, 2, 5};
        int n = Arrays.stream(lengths).sum();
        RealMatrix system = MatrixUtils.createRealMatrix(n + means.length, n + means.length);
        double[] right = new double[n + means.length];
        for (int t = 1; t < n; t++) {
            system.addToEntry(t, t, 1);
            system.addToEntry(t - 1, t - 1, 1);
            system.addToEntry(t, t - 1, -1);
            system.addToEntry(t - 1, t, -1);
        }
        int t = 0;
        for (int j = 0; j < means.length; j++) {
            right[n + j] = means[j] * lengths[j];
            for (int k = 0; k < lengths[j]; k++) {
                system.setEntry(n + j, t, 1);
                system.setEntry(t++, n + j, 1);
            }
        }
        double[] exact = new LUDecomposition(system)
                .getSolver()
                .solve(new ArrayRealVector(right))
                .toArray();
        assertThat(Arrays.stream(Denton.smooth(means, lengths))
                        .flatMapToDouble(Arrays::stream)
                        .toArray())
                .containsExactly(Arrays.copyOf(exact, n), within(1e-10));
    }

    @Test
    void aMissingMeanPartsItsNeighbours() {
        double[][] values = Denton.smooth(new double[] {1, Double.NaN, 2, 5}, new int[] {2, 2, 3, 3});
        assertThat(values[0]).containsExactly(1, 1);
        assertThat(values[1][0]).isNaN();
        assertThat(Arrays.copyOfRange(values, 2, 4))
                .isDeepEqualTo(Denton.smooth(new double[] {2, 5}, new int[] {3, 3}));
    }
}
