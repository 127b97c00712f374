package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;

/** Rules that learn one set of weights that sum to 1 (Rozenberg, Shitikov and Brusilovsky, 1994, section 3.3). */
public final class Weighting {
    private static final int FEWEST = 3;
    private static final int MOST_FOR_SUBSETS = 16;

    private Weighting() {}

    /** In proportion to the mean absolute value of the error raised to a power, inverted. */
    public static Combiner inverseError(double power) {
        return new Combiner("inverse-error mean", FEWEST, training -> {
            double[][] errors = training.errors();
            double scale = Arrays.stream(errors)
                    .mapToDouble(Statistics::magnitude)
                    .max()
                    .orElseThrow();
            return Blend.weighted(
                    inverse(Arrays.stream(errors)
                            .mapToDouble(own -> Arrays.stream(own)
                                    .map(error -> Math.pow(Math.abs(error) / scale, power))
                                    .sum())
                            .toArray()),
                    0);
        });
    }

    /** Weights inverse to some losses; those without any loss share everything. */
    static double[] inverse(double[] losses) {
        double least = Arrays.stream(losses).min().orElseThrow();
        return SumToOneWeights.normalised(
                Statistics.tabulate(losses.length, m -> losses[m] == least ? 1 : least / losses[m]));
    }

    /** Selective averaging: the plain mean of the subset that scores best. */
    public static Combiner bestSubset(Score score) {
        return new Combiner("mean of the best subset", FEWEST, training -> {
            int size = training.size();
            if (size > MOST_FOR_SUBSETS) {
                throw Problem.inSpec("`best_subset` takes at most " + MOST_FOR_SUBSETS + " members")
                        .hint("narrow them with `pareto`")
                        .about("combine")
                        .failure();
            }
            IntFunction<double[]> weights =
                    bits -> SumToOneWeights.normalised(Statistics.tabulate(size, m -> (bits + 1) >> m & 1));
            return Blend.weighted(
                    weights.apply(Statistics.leastIndex(Statistics.tabulate(
                            (1 << size) - 1, bits -> badness(training, score, weights.apply(bits))))),
                    0);
        });
    }

    private static double badness(Training training, Score score, double[] weights) {
        return score.badness(training.trialsOf(values -> Statistics.dot(weights, values)));
    }

    /**
     * Dickinson and Ershov's weights, which minimise w'Sw for the centred covariance S of the errors, with a constant that
     * removes the mean error. Shrinkage replaces S by (1 - s) S + s diag(S).
     */
    public static Combiner minimumVariance(boolean nonnegative, double shrinkage) {
        return new Combiner("minimum-variance mean", FEWEST, training -> {
            double[][] errors = training.errors();
            double[] means = Arrays.stream(errors).mapToDouble(Statistics::mean).toArray();
            int rows = errors[0].length;
            double[][] design = new double[errors.length][];
            for (int m = 0; m < errors.length; m++) {
                design[m] = new double[rows + errors.length];
                for (int i = 0; i < rows; i++) {
                    design[m][i] = Math.sqrt(1 - shrinkage) * (errors[m][i] - means[m]);
                }
                // One more row for each member adds s diag(S).
                design[m][rows + m] = Math.sqrt(shrinkage * Statistics.centredSquares(errors[m]));
            }
            double[] weights = SumToOneWeights.leastSquares(design, nonnegative);
            return Blend.weighted(weights, Statistics.dot(weights, means));
        });
    }

    /** Minimises a weighted sum of scores, each relative to that of the plain average so that their units cancel. */
    public static Combiner criteria(Map<Score, Double> priorities) {
        return new Combiner("mean that best meets the criteria", FEWEST, training -> {
            Map<Score, Double> factors = new EnumMap<>(Score.class);
            priorities.forEach((score, priority) -> {
                double plain = badness(training, score, Statistics.filled(training.size(), 1.0 / training.size()));
                if (Double.isNaN(plain)) {
                    throw Problem.inData("`" + score.field() + "` is not defined on these forecasts")
                            .about("combine")
                            .failure();
                }
                factors.put(score, priority / (plain > 0 ? plain : 1));
            });
            return Blend.weighted(
                    SumToOneWeights.search(
                            training.size(),
                            weights -> factors.entrySet().stream()
                                    .mapToDouble(
                                            factor -> factor.getValue() * badness(training, factor.getKey(), weights))
                                    .sum()),
                    0);
        });
    }
}
