package org.auspex.runtime.systems.ready;

import java.util.List;
import java.util.OptionalDouble;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.systems.hidden.HiddenRecipe;

/**
 * Bollerslev's (1986) GARCH(1, 1): the variance is omega + alpha e² + beta times the last variance, where e is the last error. It starts
 * at the variance of all the values.
 *
 * @param student whether the errors have Student's distribution, with that variance
 * @param asymmetric whether a fall adds gamma e² more (Glosten, Jagannathan and Runkle, 1993)
 */
public record Garch(boolean student, boolean asymmetric, List<Term> regressors) {
    public HiddenRecipe of(Series y, Workers workers) {
        History.of(y).require(20, "GARCH");
        History.of(y).requireVariation();
        double[] values = y.present();
        double spread = Statistics.centredSquares(values) / values.length;
        Lines lines = new Lines();
        Formula seen = Lines.seen(y);
        double centre = Statistics.mean(values);
        Formula mean = Calculus.plus(
                lines.param("mu", Math.abs(centre) > Math.sqrt(spread) / 20 ? centre : Math.sqrt(spread) / 20),
                lines.effects(regressors, y, Math.sqrt(spread) / 3, false));
        Formula omega = lines.param("omega", spread / 10);
        Formula alpha = lines.param("alpha", 0.1);
        Formula beta = lines.param("beta", 0.75);
        Formula variance = lines.state("variance", OptionalDouble.of(spread));
        Formula error = Lines.lag(Calculus.minus(seen, mean), 1);
        Formula next = Calculus.plus(
                Calculus.plus(omega, Calculus.times(alpha, squared(error))),
                Calculus.times(beta, Lines.lag(variance, 1)));
        Formula persistence = Calculus.plus(alpha, beta);
        if (asymmetric) {
            Formula gamma = lines.param("gamma", 0.05);
            next = Calculus.plus(
                    next, Calculus.times(gamma, squared(new Formula.Binary(Operator.MIN, error, Calculus.ZERO))));
            persistence = Calculus.plus(persistence, Calculus.times(Calculus.constant(0.5), gamma));
            lines.given(Calculus.plus(alpha, gamma), Operator.AT_LEAST, 0);
        }
        lines.given(omega, Operator.AT_LEAST, 1e-8 * spread);
        lines.given(alpha, Operator.AT_LEAST, 0);
        lines.given(beta, Operator.AT_LEAST, 0);
        lines.given(persistence, Operator.AT_MOST, 1);
        lines.exact(variance, next);
        if (student) {
            Formula df = lines.param("df", 8);
            lines.given(df, Operator.AT_LEAST, 2.05);
            lines.drawn(
                    seen,
                    Lines.law(
                            Family.STUDENT,
                            mean,
                            root(Calculus.times(variance, Calculus.over(Calculus.minus(df, Calculus.constant(2)), df))),
                            df));
        } else {
            lines.drawn(seen, Lines.law(Family.NORMAL, mean, root(variance)));
        }
        return lines.recipe(
                "garch",
                (asymmetric ? "asymmetric " : "") + "GARCH(1, 1)" + (student ? " with Student's errors" : ""),
                workers);
    }

    private static Formula squared(Formula formula) {
        return Calculus.power(formula, Calculus.constant(2));
    }

    private static Formula root(Formula formula) {
        return new Formula.Unary(Operator.SQRT, formula);
    }
}
