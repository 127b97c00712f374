package org.auspex.runtime.systems.estimation;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.model.Draws;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.model.scheme.Scheme;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.perturbation.NoiseDraws;
import org.auspex.runtime.systems.equations.Role;

/** The joint distribution of a system's errors at one time. */
public final class SystemNoise {
    private final double[][] errors;
    private final double[][] covariance;

    /**
     * The errors of the equations over one period. A central difference averages two periods, which hides up to half the
     * variance of the shocks. So the error of a differential equation is measured again here, from the change over one
     * period and the mean of the equation at that period's two ends.
     */
    public static SystemNoise ofEquations(
            Specification recipe, Estimates estimates, UnaryOperator<Formula> withEstimates) {
        int size = recipe.roles().size();
        double[][] errors = new double[size][recipe.times().length()];
        double[] df = Statistics.filled(size, 1);
        int fit = 0;
        for (int i = 0; i < size; i++) {
            Role role = recipe.roles().get(i);
            if (role.equation().estimated()) {
                errors[i] = recipe.evaluate(withEstimates.apply(errorOf(
                        recipe.persistence().filtered(role), recipe.times().calendar())));
                df[i] = Statistics.present(errors[i]).length
                        - estimates.equations().get(fit++).free();
            }
        }
        return new SystemNoise(recipe, errors, df);
    }

    /** The errors are by equation, then time, with NaN where one is missing. */
    SystemNoise(Specification recipe, double[][] errors, double[] df) {
        int size = errors.length;
        for (int i = 0; i < size; i++) {
            if (!(df[i] > 0)) {
                throw Problem.inData("the data are too few to estimate the noise in the equation for `"
                                + recipe.roles().get(i).variable().name() + "`")
                        .failure();
            }
        }
        this.errors = errors;
        this.covariance = new double[size][];
        Arrays.setAll(
                covariance,
                i -> Statistics.tabulate(
                        size,
                        j -> Statistics.sum(Statistics.present(
                                        Statistics.tabulate(errors[i].length, row -> errors[i][row] * errors[j][row])))
                                / Math.sqrt(df[i] * df[j])));
    }

    static Formula errorOf(Role role, Calendar calendar) {
        return role.isRate()
                ? overOnePeriod(role.equation().residual(), calendar)
                : role.equation().residual();
    }

    public double[][] covariance() {
        return covariance;
    }

    private static Formula overOnePeriod(Formula residual, Calendar calendar) {
        Formula atEnd = withChange(residual, 0, calendar);
        Formula atStart = new Formula.Lag(withChange(residual, -1, calendar), 1);
        return Calculus.over(Calculus.plus(atEnd, atStart), Calculus.constant(2));
    }

    /** Replaces each rate by the change over the period that ends {@code lag} steps back. */
    private static Formula withChange(Formula formula, int lag, Calendar calendar) {
        if (formula instanceof Formula.Rate rate) {
            Formula change =
                    Calculus.minus(new Formula.Lag(rate.operand(), lag), new Formula.Lag(rate.operand(), lag + 1));
            return Calculus.over(change, Calculus.constant(calendar.stepLength()));
        }
        return formula.mapParts(part -> withChange(part, lag, calendar));
    }

    public NoiseDraws draws(Scheme.Noise kind, Draws draws) {
        return new NoiseDraws(kind, draws, covariance, () -> errors);
    }
}
