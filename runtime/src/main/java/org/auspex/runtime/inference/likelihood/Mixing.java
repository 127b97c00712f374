package org.auspex.runtime.inference.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.auspex.runtime.numerics.Cholesky;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * The likelihood of a panel in which some coordinates vary normally and independently from key to key, when each key's own is a parabola.
 * The variation can then be integrated out exactly, which is the linear step of Lindstrom and Bates (1990).
 *
 * @param keys each key's log-likelihood, all about one point
 * @param varying the coordinates that vary
 */
public record Mixing(List<Quadratic> keys, int[] varying) {
    /** One key's, as a function of the panel's means: with S the varying coordinates' sds, all passes through M = (I + S H S)^-1. */
    public static Quadratic integrated(Quadratic own, int[] varying, double[] sds) {
        int size = own.gradient().length;
        double[][] scaled = new double[varying.length][];
        Arrays.setAll(
                scaled,
                a -> Statistics.tabulate(
                        varying.length,
                        b -> (a == b ? 1 : 0) + sds[a] * own.information()[varying[a]][varying[b]] * sds[b]));
        Cholesky.factor(scaled, scaled.length, (left, whole) -> Math.max(left, 1e-12));
        double[] pull = Statistics.tabulate(varying.length, a -> sds[a] * own.gradient()[varying[a]]);
        double[][] links = new double[size][];
        Arrays.setAll(links, j -> Statistics.tabulate(varying.length, a -> sds[a] * own.information()[varying[a]][j]));
        double[] solved = pull.clone();
        Cholesky.solve(scaled, scaled.length, solved);
        double[][] through = Rows.copy(links);
        Arrays.stream(through).forEach(row -> Cholesky.solve(scaled, scaled.length, row));
        double logRoot = Statistics.sum(Statistics.tabulate(scaled.length, a -> Math.log(scaled[a][a])));
        return own.plus(
                -1,
                new Quadratic(
                        logRoot - Statistics.dot(pull, solved) / 2,
                        Matrices.times(links, solved),
                        Matrices.timesTransposed(links, through)));
    }

    public Quadratic total(double[] sds) {
        return keys.stream()
                .map(own -> integrated(own, varying, sds))
                .reduce(Quadratic.zero(keys.get(0).gradient().length), (sum, part) -> sum.plus(1, part));
    }

    /** The sds at which the greatest value of {@link #total}, by some measure of it, is highest: a search along each in turn, between logarithms. */
    public double[] bestSds(double[] start, ToDoubleFunction<Quadratic> height) {
        double[] sds = start.clone();
        for (int sweep = 0; sweep < (sds.length == 1 ? 1 : 4); sweep++) {
            for (int a = 0; a < sds.length; a++) {
                int own = a;
                double around = Math.log(start[a]);
                UnivariateFunction at = log -> {
                    sds[own] = Math.exp(log);
                    return height.applyAsDouble(total(sds));
                };
                sds[a] = Math.exp(new BrentOptimizer(1e-8, 1e-5)
                        .optimize(
                                new UnivariateObjectiveFunction(at),
                                GoalType.MAXIMIZE,
                                new SearchInterval(around - 1.5, around + 1.5, Math.log(sds[a])),
                                MaxEval.unlimited())
                        .getPoint());
            }
        }
        return sds;
    }
}
