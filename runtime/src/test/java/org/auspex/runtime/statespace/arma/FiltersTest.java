package org.auspex.runtime.statespace.arma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.auspex.runtime.numerics.Polynomials;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

/** The Kalman filters test each other, and are tested against the Gaussian density itself. */
class FiltersTest {
    private static ArmaProcess randomProcess(Random random, int period) {
        int[] orders = random.ints(4, 0, 3).toArray();
        double[] values = random.doubles(Arrays.stream(orders).sum(), -0.9, 0.9).toArray();
        int seasonalAr = orders[0] + orders[1];
        Polynomials.fromPartials(values, 0, orders[0]);
        Polynomials.fromPartials(values, seasonalAr, orders[2]);
        ArmaProcess process = new ArmaProcess(orders[0] + period * orders[2], orders[1] + period * orders[3]);
        Polynomials.expand(values, 0, orders[0], seasonalAr, orders[2], period, -1, process.ar());
        Polynomials.expand(values, orders[0], orders[1], seasonalAr + orders[2], orders[3], period, 1, process.ma());
        assertThat(process.prepare()).isTrue();
        return process;
    }

    @Property(tries = 200, seed = "1")
    void theFastFilterAgreesWithTheDenseOne(@ForAll long bits) {
        Random random = new Random(bits);
        ArmaProcess process = randomProcess(random, 4);
        double[] differencing = Polynomials.differencing(random.nextInt(3), random.nextInt(2), 4);
        double[][] columns = IntStream.range(0, 1 + random.nextInt(4))
                .mapToObj(j -> new Seed(bits).child(j).normals(40))
                .toArray(double[][]::new);
        Whitener fast = new Chandrasekhar(process, differencing, columns);
        Whitener dense = new DenseKalman(process, differencing, columns);
        double[][] fastErrors = new double[columns.length][fast.count()];
        double[][] denseErrors = new double[columns.length][dense.count()];
        assertThat(fast.whiten(fastErrors)).isCloseTo(dense.whiten(denseErrors), within(1e-6));
        for (int j = 0; j < columns.length; j++) {
            assertThat(fastErrors[j]).containsExactly(denseErrors[j], within(1e-6));
        }
        assertThat(fast.extrapolate(15).forecasts())
                .containsExactly(dense.extrapolate(15).forecasts(), within(1e-4));
    }

    @Property(tries = 50, seed = "1")
    void withGapsTheLikelihoodIsThatOfTheValuesPresent(@ForAll long bits) {
        Random random = new Random(bits);
        ArmaProcess process = randomProcess(random, 3);
        double[] series = new Seed(bits).normals(25);
        random.ints(6, 0, 25).forEach(t -> series[t] = Double.NaN);
        int[] times =
                IntStream.range(0, 25).filter(t -> !Double.isNaN(series[t])).toArray();
        double[] weights = Polynomials.ratio(process.ma(), process.ar(), 20_000);
        double[] byLag = Statistics.tabulate(
                25, lag -> Statistics.dot(Arrays.copyOfRange(weights, lag, weights.length), weights));
        double[][] covariance = Arrays.stream(times)
                .mapToObj(s -> Statistics.tabulate(times.length, j -> byLag[Math.abs(s - times[j])]))
                .toArray(double[][]::new);
        CholeskyDecomposition direct = new CholeskyDecomposition(new Array2DRowRealMatrix(covariance));
        RealVector present = new ArrayRealVector(Statistics.present(series));
        double[][] errors = new double[1][times.length];
        assertThat(Whitener.of(process, new double[] {1}, new double[][] {series})
                        .whiten(errors))
                .isCloseTo(Math.log(direct.getDeterminant()), within(1e-6));
        assertThat(Statistics.dot(errors[0], errors[0]))
                .isCloseTo(present.dotProduct(direct.getSolver().solve(present)), withinPercentage(1e-4));
    }

    @Property(tries = 200, seed = "1")
    void pulsesOnTheFastFilterAgreeWithTheDenseOneAcrossDifferences(@ForAll long bits) {
        Random random = new Random(bits);
        ArmaProcess process = randomProcess(random, 4);
        double[] differencing = Polynomials.differencing(random.nextInt(3), random.nextInt(2), 4);
        double[][] columns = {
            new Seed(bits).normals(40), new Seed(bits).child(1).normals(40)
        };
        random.ints(1 + random.nextInt(8), 0, 40).forEach(t -> columns[0][t] = Double.NaN);
        DenseKalman dense = new DenseKalman(process, differencing, columns);
        double[][] rotated = new double[2][dense.count()];
        double[][] ordered = new double[2][dense.count()];
        assertThat(new FewGaps(process, differencing, columns, dense).whiten(rotated))
                .isCloseTo(dense.whiten(ordered), within(1e-6));
        for (int j = 0; j < 2; j++) {
            assertThat(Statistics.dot(rotated[0], rotated[j]))
                    .isCloseTo(
                            Statistics.dot(ordered[0], ordered[j]),
                            within(1e-7 * Statistics.dot(ordered[0], ordered[0])));
        }
    }

    @Test
    void aRootInsideTheCircleIsReflected() {
        // (1 - 2B)(1 + 0.3B) has the same autocorrelations as (1 - 0.5B)(1 + 0.3B).
        double[] coefficients = {-1.7, -0.6};
        MovingAverages.makeInvertible(coefficients, 0, 2);
        assertThat(coefficients).containsExactly(new double[] {-0.2, -0.15}, within(1e-12));
    }
}
