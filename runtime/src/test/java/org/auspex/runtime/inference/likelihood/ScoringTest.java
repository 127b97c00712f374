package org.auspex.runtime.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.BitSet;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.grid.Condition;
import org.junit.jupiter.api.Test;

class ScoringTest {
    /** Minus half the squared distance from (3, 2, -1). */
    private static final Scoring.Objective BOWL = new Scoring.Objective() {
        @Override
        public double value(double[] point) {
            return around(point, 0).value();
        }

        @Override
        public Quadratic around(double[] point, double value) {
            return new Quadratic(-7, new double[] {3, 2, -1}, Matrices.identity(3)).after(point);
        }
    };

    @Test
    void theMaximumInASimplexIsTheProjectionOntoIt() {
        AffineSpace sums = new AffineSpace(3);
        sums.restrict(new double[] {1, 1, 1}, 2);
        Polyhedron simplex = new Polyhedron(
                sums,
                Arrays.stream(Matrices.scaled(Matrices.identity(3), -1))
                        .map(row -> new Condition(row, Condition.Relation.AT_MOST, 0))
                        .toList());
        double[] start = simplex.near(new double[] {-5, 9, 4}).orElseThrow();
        Scoring.Maximum best =
                new Scoring(simplex, new BitSet(), new double[] {1, 1, 1}).maximise(BOWL, start, 1e-14, 50);
        assertThat(best.point()).containsExactly(new double[] {1.5, 0.5, 0}, within(1e-7));
        assertThat(simplex.binding(best.point())).hasSize(1);
    }

    @Test
    void aDirectionWithoutInformationIsNamed() {
        Curvature curvature = Curvature.of(
                new Quadratic(0, new double[3], new double[][] {{4, 0, 0}, {0, 1, 2}, {0, 2, 4}}),
                Matrices.identity(3));
        assertThat(curvature.unidentified().stream()).containsExactly(1, 2);
        assertThat(curvature.covariance()[0][0]).isCloseTo(0.25, within(1e-12));
    }
}
