package org.auspex.runtime.methods.boosting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.junit.jupiter.api.Test;

/** The learners' arithmetic, against plain computations. */
class BoostingTest {
    private final Random random = new Random(1);

    @Test
    void theRidgeSolutionIsThatOfTheNormalEquations() {
        RealMatrix x = MatrixUtils.createRealMatrix(23, 4);
        RealVector y = new ArrayRealVector(23);
        Gram[] folds = {new Gram(4), new Gram(4)};
        for (int i = 0; i < 23; i++) {
            float[] row = {random.nextFloat(), random.nextFloat(), random.nextFloat(), 1};
            double outcome = random.nextGaussian();
            double root = 1 + i % 3;
            folds[i % 2].add(row, outcome, root * root);
            x.setRow(i, Statistics.tabulate(4, j -> root * row[j]));
            y.setEntry(i, root * outcome);
        }
        RealMatrix normal = x.transpose()
                .multiply(x)
                .add(MatrixUtils.createRealIdentityMatrix(4).scalarMultiply(3));
        assertThat(Gram.without(2, folds).solve(3))
                .containsExactly(
                        MatrixUtils.inverse(normal).operate(x.preMultiply(y)).toArray(), within(1e-10));
    }

    @Test
    void treesFindAShiftAndASpreadAndGiveNewRowsWhatTheyGaveTheirOwn() {
        int levels = QuantileGrid.LEVELS.size();
        List<float[]> rows = Stream.generate(
                        () -> new float[] {random.nextFloat(), random.nextFloat(), random.nextFloat()})
                .limit(8000)
                .toList();
        float[] outcomes = new float[rows.size()];
        float[] quantiles = new float[rows.size() * levels];
        for (int i = 0; i < outcomes.length; i++) {
            outcomes[i] =
                    (float) ((rows.get(i)[0] > 0.5 ? 2 : 0) + (rows.get(i)[1] > 0.5 ? 2 : 0.5) * random.nextGaussian());
            for (int q = 0; q < levels; q++) {
                quantiles[i * levels + q] = (float) QuantileGrid.score(q);
            }
        }
        List<Tree> trees = new Boosting(Bins.of(rows), outcomes, quantiles, new Boosting.Plan(150, 2, 0.1), new Seed(1))
                .grow(Statistics.filled(outcomes.length, 1));
        Function<float[], double[]> forecast = row -> {
            double[] own = Statistics.tabulate(levels, QuantileGrid::score);
            trees.forEach(tree -> tree.addTo(own, row, 1));
            return own;
        };
        assertThat(forecast.apply(rows.get(7)))
                .containsExactly(Statistics.tabulate(levels, q -> quantiles[7 * levels + q]), within(1e-4));
        assertThat(Arrays.copyOfRange(forecast.apply(new float[] {0.8f, 0.8f, 0.5f}), 1, levels - 1))
                .containsExactly(Statistics.tabulate(levels - 2, q -> 2 + 2 * QuantileGrid.score(q + 1)), within(0.5));
        assertThat(Arrays.copyOfRange(forecast.apply(new float[] {0.2f, 0.2f, 0.5f}), 1, levels - 1))
                .containsExactly(Statistics.tabulate(levels - 2, q -> 0.5 * QuantileGrid.score(q + 1)), within(0.35));
    }

    /** The scores are linear in the draws, so their covariance is the sum of the products of the responses to each. */
    @Test
    void scoresHaveTheCorrelationsThatTheyPromise() {
        Dependence dependence = new Dependence(0.3, 0.6);
        List<double[]> responses = IntStream.range(0, 6)
                .mapToObj(one -> dependence.scores(Statistics.tabulate(6, i -> i == one ? 1 : 0)))
                .toList();
        for (int lead = 0; lead < 6; lead++) {
            int other = lead;
            assertThat(responses.stream()
                            .mapToDouble(response -> response[4] * response[other])
                            .sum())
                    .isCloseTo(0.3 + 0.7 * Math.pow(0.6, Math.abs(4 - lead)), within(1e-12));
        }
    }
}
