package org.auspex.runtime.numerics.optimise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptimisersTest {
    /** Rosenbrock's valley, with a third residual that keeps the sum above zero. */
    private static final SumOfSquares VALLEY = new SumOfSquares() {
        @Override
        public int residualCount() {
            return 3;
        }

        @Override
        public double evaluate(double[] point, double[] residuals) {
            residuals[0] = 10 * (point[1] - point[0] * point[0]);
            residuals[1] = 1 - point[0];
            residuals[2] = 1;
            return Statistics.dot(residuals, residuals);
        }
    };

    @ParameterizedTest
    @CsvSource({"5, 1, 1", "0.5, 0.5, 0.25"})
    void theSearchFollowsTheValleyToItsEndOrToALimit(double limit, double x, double y) {
        QuasiNewton search = new QuasiNewton(VALLEY, new double[] {-5, -5}, new double[] {limit, 5});
        assertThat(search.minimise(new double[] {-1.2, 1}, 1e-12, 500).point())
                .containsExactly(new double[] {x, y}, within(1e-3));
    }

    @Test
    void theSimplexMethodFindsTheBestCornerOrNone() {
        List<LinearProgramme.Restriction> rows = new ArrayList<>(List.of(
                new LinearProgramme.Restriction(new double[] {1, 0}, false, 4),
                new LinearProgramme.Restriction(new double[] {0, 2}, false, 12),
                new LinearProgramme.Restriction(new double[] {3, 2}, false, 18)));
        assertThat(LinearProgramme.maximise(new double[] {3, 5}, rows).orElseThrow())
                .containsExactly(new double[] {2, 6}, within(1e-9));
        rows.add(new LinearProgramme.Restriction(new double[] {1, 1}, true, 20));
        assertThat(LinearProgramme.maximise(new double[] {3, 5}, rows)).isEmpty();
    }

    @Test
    void theWeightsOfUnrelatedErrorsGoByTheirPrecision() {
        assertThat(SumToOneWeights.leastSquares(new double[][] {{1, 1, -1, -1}, {2, -2, 2, -2}}, true))
                .containsExactly(new double[] {0.8, 0.2}, within(1e-6));
    }
}
