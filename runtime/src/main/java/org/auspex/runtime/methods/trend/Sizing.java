package org.auspex.runtime.methods.trend;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.methods.regression.RegressionFit;
import org.auspex.runtime.methods.univariate.Charts;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;

/** Chooses how flexible a curve should be. */
public enum Sizing {
    /** Vapnik's bound MSE / (1 - sqrt((h (ln(n / h) + 1) - ln eta) / n)), for h coefficients. */
    RISK,
    /** The mean squared error of each value predicted from all the others. */
    LEAVE_ONE_OUT;

    private static final double ETA = 0.05;

    private double of(EquationFit fit) {
        int n = fit.residuals().length;
        if (this == RISK) {
            double h = fit.equation().columns().length;
            double root = Math.sqrt((h * (Math.log(n / h) + 1) - Math.log(ETA)) / n);
            return root < 1 ? fit.residualSquares() / n / (1 - root) : Double.POSITIVE_INFINITY;
        }
        double[][] rows = Matrices.transpose(fit.equation().columns());
        return fit.df() > 0
                ? Statistics.mean(Statistics.tabulate(
                        n, i -> Math.pow(fit.residuals()[i] / (1 - fit.leverage(rows[i])), 2)))
                : Double.POSITIVE_INFINITY;
    }

    /** The best of the fits of sizes {@code least} to {@code most}; the size becomes a field named {@code noun}. */
    RegressionFit choose(String noun, int least, int most, IntFunction<RegressionFit> ofSize) {
        List<RegressionFit> fits =
                IntStream.rangeClosed(least, most).mapToObj(ofSize).toList();
        double[] scores = fits.stream().mapToDouble(fit -> of(fit.equation())).toArray();
        int best = Statistics.leastIndex(scores);
        RegressionFit fit = fits.get(best);
        fit.with(noun, least + best)
                .with("risk", RISK.of(fit.equation()))
                .with("leave_one_out", LEAVE_ONE_OUT.of(fit.equation()));
        if (most > least) {
            fit.showing(() -> Charts.criterion(
                    this == RISK ? "Vapnik's risk" : "Leave-one-out error", noun, least, scores, best));
            fit.noting(
                    Double.isFinite(scores[best])
                            ? List.of()
                            : List.of(
                                    Note.warn(
                                            "The values are too few to compare curves, so the simplest is used. Keep the horizon short.")));
        }
        return fit;
    }
}
