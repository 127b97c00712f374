package org.auspex.runtime.methods.switching;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Elimination;
import org.auspex.runtime.numerics.LogWeights;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Hamilton's (1989) filter at some coefficients. Those are the regimes' means, the regressors' slopes, one sd or one for each regime, and
 * then for each regime the chance of staying, and those of moving to all others but the last, which takes the rest.
 */
final class Regimes {
    /** Where each kind of coefficient stands. */
    record Layout(int count, int slopes, boolean ownSds) {
        int firstSd() {
            return count + slopes;
        }

        int firstChance() {
            return firstSd() + (ownSds ? count : 1);
        }

        int size() {
            return firstChance() + count * (count - 1);
        }

        /** The regimes that one may move to, itself first. */
        int[] targets(int from) {
            return IntStream.concat(
                            IntStream.of(from), IntStream.range(0, count).filter(to -> to != from))
                    .toArray();
        }
    }

    final Layout layout;
    final double[] coefficients;
    final double[][] moves;

    Regimes(Layout layout, double[] coefficients) {
        this.layout = layout;
        this.coefficients = coefficients;
        this.moves = new double[layout.count][layout.count];
        for (int from = 0; from < layout.count; from++) {
            int[] targets = layout.targets(from);
            double rest = 1;
            // Perturbed coefficients may leave their range.
            for (int k = 0; k < targets.length; k++) {
                moves[from][targets[k]] = k == targets.length - 1
                        ? rest
                        : Math.max(
                                0, Math.min(rest, coefficients[layout.firstChance() + from * (layout.count - 1) + k]));
                rest -= moves[from][targets[k]];
            }
        }
    }

    double sd(int regime) {
        return Math.abs(coefficients[layout.firstSd() + (layout.ownSds ? regime : 0)]);
    }

    double effect(IntToDoubleFunction regressor) {
        double sum = 0;
        for (int r = 0; r < layout.slopes; r++) {
            sum += coefficients[layout.count + r] * regressor.applyAsDouble(r);
        }
        return sum;
    }

    double mean(double[] chances) {
        return Statistics.dot(chances, Arrays.copyOf(coefficients, chances.length));
    }

    double[] next(double[] chances) {
        double[] later = new double[chances.length];
        Rows.add(later, 1, chances, moves);
        return later;
    }

    double[] stationary() {
        int count = layout.count;
        double[][] equations = new double[count][];
        Arrays.setAll(
                equations,
                to -> Statistics.tabulate(count, from -> to == 0 ? 1 : moves[from][to] - Matrices.kronecker(from, to)));
        double[] chances = Statistics.tabulate(count, k -> k == 0 ? 1 : 0);
        Elimination.solveInPlace(equations, chances);
        return Double.isFinite(Statistics.sum(chances))
                ? Statistics.tabulate(count, k -> Math.max(0, chances[k]))
                : Statistics.filled(count, 1.0 / count);
    }

    /** Conditions some chances on a value less its regressors' effects, and gives its log-density. */
    double observe(double[] chances, double rest) {
        if (Double.isNaN(rest)) {
            return 0;
        }
        for (int k = 0; k < chances.length; k++) {
            double z = (rest - coefficients[k]) / sd(k);
            chances[k] = Math.log(chances[k] / sd(k)) - z * z / 2;
        }
        return LogWeights.normalise(chances) - Math.log(2 * Math.PI) / 2;
    }

    /** By time: the chances before each value and after it, and its log-density. */
    record Pass(double[][] before, double[][] after, double[] densities) {}

    Pass filter(History history) {
        Pass pass =
                new Pass(new double[history.length()][], new double[history.length()][], new double[history.length()]);
        for (int t = 0; t < history.length(); t++) {
            int now = t;
            pass.before[t] = t == 0 ? stationary() : next(pass.after[t - 1]);
            pass.after[t] = pass.before[t].clone();
            pass.densities[t] = observe(pass.after[t], history.values()[t] - effect(r -> history.regressors()[r][now]));
        }
        return pass;
    }

    /** By time, the chances given all the data (Kim, 1994). The expected numbers of moves are added to a matrix. */
    double[][] smoothed(Pass pass, double[][] counted) {
        double[][] all = new double[pass.after.length][layout.count];
        all[all.length - 1] = pass.after[all.length - 1];
        for (int t = all.length - 2; t >= 0; t--) {
            for (int from = 0; from < layout.count; from++) {
                for (int to = 0; to < layout.count; to++) {
                    double both = pass.before[t + 1][to] > 0
                            ? pass.after[t][from] * moves[from][to] * all[t + 1][to] / pass.before[t + 1][to]
                            : 0;
                    all[t][from] += both;
                    counted[from][to] += both;
                }
            }
        }
        return all;
    }
}
