package org.auspex.runtime.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseCholeskyTest {
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.03, 0.2, 1})
    void solvesAsTheDenseDecompositionDoes(double density) {
        Random random = new Random(5);
        double[][] root = Matrices.identity(40);
        for (double[] row : root) {
            Arrays.setAll(row, j -> row[j] + (random.nextDouble() < density ? random.nextGaussian() / 8 : 0));
        }
        double[][] a = Matrices.timesTransposed(root, root);
        double[][] inverse = new SparseCholesky(
                        a.length,
                        (column, entries) -> IntStream.range(0, a.length)
                                .filter(row -> a[row][column] != 0)
                                .forEach(row -> entries.add(row, a[row][column])))
                .solve(Matrices.identity(a.length));
        double[][] expected = Matrices.inverseOfPositive(a);
        for (int row = 0; row < a.length; row++) {
            assertThat(inverse[row]).containsExactly(expected[row], within(1e-8));
        }
    }
}
