package org.auspex.runtime.model.estimate;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Rounding;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Tails;

/**
 * One estimated equation and its statistics.
 *
 * @param residuals one for each complete row
 * @param free the number of coefficients that this equation's data paid for, after constraints
 * @param factor a row for each column, with F F' the coefficients' covariance per unit of error variance
 * @param group equations that share coefficients or constraints have the same number
 * @param centred whether the fit is compared with the mean, as one with an intercept is, rather than with zero
 * @param roots of the weights, by which the rows and residuals are already multiplied; empty without weights
 */
public record EquationFit(
        LinearEquation equation,
        double[] residuals,
        double free,
        double[][] factor,
        int group,
        boolean centred,
        double[] roots) {

    /** Of rows that count alike. */
    public EquationFit(
            LinearEquation equation, double[] residuals, double free, double[][] factor, int group, boolean centred) {
        this(equation, residuals, free, factor, group, centred, new double[0]);
    }

    /** The same, knowing that each row of its equation was multiplied by the root of a weight. */
    public EquationFit weighted(double[] rootsOfWeights, boolean hasIntercept) {
        return new EquationFit(equation, residuals, free, factor, group, hasIntercept, rootsOfWeights);
    }

    public boolean uses(int coefficient) {
        return Arrays.stream(equation.coefficients()).anyMatch(own -> own == coefficient);
    }

    public double df() {
        return residuals.length - free;
    }

    public double residualSquares() {
        return Statistics.dot(residuals, residuals);
    }

    /** Around the mean, or around zero when there is no intercept. */
    public double totalSquares() {
        double[] response = equation.response();
        if (centred && roots.length > 0) {
            double mean = Statistics.dot(roots, response) / Statistics.dot(roots, roots);
            return Statistics.sum(Statistics.tabulate(roots.length, i -> Math.pow(response[i] - mean * roots[i], 2)));
        }
        return centred ? Statistics.centredSquares(response) : Statistics.dot(response, response);
    }

    /** The number of free coefficients other than the intercept. */
    public double slopes() {
        return free - (centred ? 1 : 0);
    }

    public double sigma() {
        return df() > 0 ? Math.sqrt(residualSquares() / df()) : Double.NaN;
    }

    public double r2() {
        return 1 - residualSquares() / totalSquares();
    }

    public double adjustedR2() {
        return df() > 0 ? 1 - (1 - r2()) * (df() + slopes()) / df() : Double.NaN;
    }

    /** R² (n - k - 1) / ((1 - R²) k), with k and n - k - 1 degrees of freedom. */
    public double f() {
        return slopes() > 0 && df() > 0
                ? (totalSquares() - residualSquares()) / slopes() / (residualSquares() / df())
                : Double.NaN;
    }

    public double p() {
        return f() >= 0 ? Tails.fisher(f(), slopes(), df()) : Double.NaN;
    }

    public double durbinWatson() {
        return Statistics.durbinWatson(equation.spread(residuals));
    }

    public double logLikelihood() {
        return -0.5 * residuals.length * (Math.log(2 * Math.PI * residualSquares() / residuals.length) + 1)
                + Arrays.stream(roots).map(Math::log).sum();
    }

    /** x'(X'X)^-1 x: the variance of the fitted value at x, per unit of error variance. */
    public double leverage(double[] x) {
        double[] projected = Matrices.times(Matrices.transpose(factor), x);
        return Statistics.dot(projected, projected);
    }

    /** The covariance of two equations' errors, from the times they share: e_i'e_j / sqrt(df_i df_j). */
    public double errorCovariance(EquationFit other) {
        double[] own = equation.spread(residuals);
        double[] theirs = other.equation.spread(other.residuals);
        double sum = Statistics.sum(Statistics.present(Statistics.tabulate(own.length, i -> own[i] * theirs[i])));
        return df() > 0 && other.df() > 0 ? sum / Math.sqrt(df() * other.df()) : Double.NaN;
    }

    public Fields fields() {
        return Fields.builder()
                .put("n", residuals.length)
                .put("df", df())
                .put("sigma", sigma())
                .put("r2", r2())
                .put("adjusted_r2", adjustedR2())
                .put("f", f())
                .put("f_p", p())
                .put("explained_squares", totalSquares() - residualSquares())
                .put("residual_squares", residualSquares())
                .put("durbin_watson", durbinWatson())
                .put("loglik", logLikelihood())
                .put("aicc", Criteria.aicc(logLikelihood(), free + 1, residuals.length))
                .build();
    }

    public static Table table(List<EquationFit> fits) {
        Table.Builder table = Table.titled(
                "Fit", "equation for", "rows", "R²", "adjusted R²", "F", "df", "p", "residual sd", "Durbin-Watson");
        for (EquationFit fit : fits) {
            table.add(fit.equation.variable())
                    .add(fit.residuals.length)
                    .add(Rounding.toDecimals(fit.r2() > 0.999 ? 5 : 3), fit.r2(), fit.adjustedR2())
                    .add(fit.f())
                    .add(Numbers.brief(fit.slopes()) + ", " + Numbers.brief(fit.df()))
                    .add(Rounding.p(fit.p()))
                    .add(Rounding.beside(fit.sigma()), fit.sigma())
                    .add(Rounding.toDecimals(2), fit.durbinWatson());
        }
        return table.build();
    }
}
