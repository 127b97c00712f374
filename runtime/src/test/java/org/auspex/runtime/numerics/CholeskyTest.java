package org.auspex.runtime.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CholeskyTest {
    @Test
    void aPositiveMatrixIsInverted() {
        double[][] rows =
                IntStream.range(0, 6).mapToObj(i -> new Seed(i).normals(9)).toArray(double[][]::new);
        double[][] matrix = Matrices.timesTransposed(rows, rows);
        double[][] product = Matrices.times(matrix, Matrices.inverseOfPositive(matrix));
        IntStream.range(0, 6)
                .forEach(i -> assertThat(product[i]).containsExactly(Matrices.identity(6)[i], within(1e-10)));
    }

    @Test
    void aSingularOneHasAFactorButNoInverse() {
        double[][] matrix = {{4, 2, 2}, {2, 1, 1}, {2, 1, 10}};
        assertThat(Matrices.cholesky(matrix)).isDeepEqualTo(new double[][] {{2, 0, 0}, {1, 0, 0}, {1, 0, 3}});
        assertThat(Matrices.inverseOfPositive(matrix)[0][0]).isNaN();
    }
}
