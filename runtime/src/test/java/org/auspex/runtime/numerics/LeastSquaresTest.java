package org.auspex.runtime.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class LeastSquaresTest {
    @Property(tries = 50, seed = "1")
    void agreesWithCommonsMath(@ForAll long bits) {
        Seed seed = new Seed(bits);
        double[][] columns =
                IntStream.range(0, 4).mapToObj(j -> seed.child(j).normals(12)).toArray(double[][]::new);
        double[] response = seed.normals(12);
        RealMatrix design = new Array2DRowRealMatrix(columns).transpose();
        LeastSquares own = new LeastSquares(columns);
        assertThat(own.solve(response))
                .containsExactly(
                        new QRDecomposition(design)
                                .getSolver()
                                .solve(new ArrayRealVector(response))
                                .toArray(),
                        within(1e-10));
        RealMatrix inverse = MatrixUtils.inverse(design.transpose().multiply(design));
        assertThat(new Array2DRowRealMatrix(own.unscaledCovariance())
                        .subtract(inverse)
                        .getNorm())
                .isLessThan(1e-9);
        assertThat(Matrices.times(own.inverseFactor(), Matrices.times(own.basis(), response)))
                .containsExactly(own.solve(response), within(1e-10));
    }

    @Test
    void dropsTheLaterOfTwoCollinearColumnsWhateverTheirSize() {
        LeastSquares fit = new LeastSquares(new double[][] {{1e-9, 1e-9, 1e-9}, {0, 0, 0}, {5e9, 5e9, 5e9}, {1, 2, 3}});
        assertThat(IntStream.range(0, 4).filter(fit::isKept).toArray()).containsExactly(0, 3);
        assertThat(fit.solve(new double[] {3, 5, 7})).containsExactly(new double[] {1e9, 0, 0, 2}, within(1e-5));
    }

    @Test
    void theRootOfASingularCovarianceKeepsTinyVariances() {
        double[][] covariance = {{4e12, 2, -2}, {2, 1e-10, -1e-10}, {-2, -1e-10, 1e-10}};
        double[][] root = Matrices.root(covariance);
        assertThat(root[0]).hasSize(2);
        double[][] product = Matrices.timesTransposed(root, root);
        for (int i = 0; i < 9; i++) {
            assertThat(product[i / 3][i % 3]).isCloseTo(covariance[i / 3][i % 3], withinPercentage(1e-9));
        }
    }
}
