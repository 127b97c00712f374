package org.auspex.runtime.methods.univariate;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.PanelDraws;

/**
 * An error of estimation that a fit's marginals leave out, as the published formulas do. It is small beside one period's noise, but
 * it is the same in all periods: so it adds up in a total, and it is all that is left in the difference of two scenarios.
 *
 * @param loading by step, how far one standard error moves the forecast, in units of that step's sd
 * @param influence how far each past time moved the estimate, in any unit; by this it goes with those of other keys and models
 */
public record Uncounted(IntToDoubleFunction loading, Series influence) {
    /**
     * A mean of n values errs by 1 / n of their variance. A dependence that is judged from the same values comes out too weak, and
     * at times none is found; with this many times that share, the totals of {@code benchmarks/coverage} hold what they claim.
     */
    private static final double TIMES_THAT_OF_A_MEAN = 3;

    /** Of the variance, that of the level of a model whose dynamics are estimated. */
    public static double shareOfLevel(History history) {
        return TIMES_THAT_OF_A_MEAN / (history.count() + TIMES_THAT_OF_A_MEAN);
    }

    /** One that makes the same share of the variance at each step. */
    public static Uncounted ofLevel(History history, Fit fit, double share) {
        double loading = Math.sqrt(share);
        return new Uncounted(step -> loading, Series.of("", history.times(), fit.innovations(history.values())));
    }

    /** Those of the coefficients from some number on, which the forecast is linear in, turned so that they are independent. */
    public static List<Uncounted> ofCoefficients(History history, Fit fit, int first, Trajectory control) {
        double[] estimates = fit.estimates().values();
        int[] drawn = IntStream.range(first, estimates.length).toArray();
        if (drawn.length == 0) {
            return List.of();
        }
        double[][] covariance =
                Matrices.select(fit.estimates().covariance().orElseThrow().get(), drawn);
        if (!Arrays.stream(covariance).allMatch(row -> Double.isFinite(Statistics.sum(row)))) {
            return List.of();
        }
        double[][] root = Matrices.root(covariance);
        SortedMap<Long, double[]> influences = fit.influences();
        double[][] turned = PanelDraws.standardised(
                root,
                LongStream.rangeClosed(history.times().first(), history.times().last())
                        .mapToObj(time -> influences.getOrDefault(time, new double[estimates.length]))
                        .map(moved -> Arrays.copyOfRange(moved, first, estimates.length)));
        List<Marginal> marginals = fit.marginals(control, control.length());
        return IntStream.range(0, root[0].length)
                .mapToObj(k -> {
                    Trajectory moved = control.blank();
                    fit.simulate(
                            moved,
                            Statistics.tabulate(
                                    estimates.length, j -> estimates[j] + (j < first ? 0 : root[j - first][k])),
                            new double[control.length()]);
                    return new Uncounted(
                            step -> (moved.get(step) - control.get(step))
                                    / marginals.get(step).sd(),
                            Series.of("", history.times(), turned[k]));
                })
                .toList();
    }
}
