package org.auspex.runtime.methods.seasonal;

import static org.auspex.runtime.data.series.Calculus.constant;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Guerrero;

/** The Box-Cox transformation (y^lambda - 1) / lambda, which is log(y) at lambda 0. */
public final class BoxCox {
    /** When every y^lambda is below this, subtracting 1 would wipe out most of its digits. */
    private static final double VANISHING = 1e-6;

    /** Nearer to 0, y^lambda - 1 loses more digits to rounding than it differs from lambda log(y). */
    private static final double LOGARITHMIC = 1e-8;

    private BoxCox() {}

    /** Guerrero's choice; 1, which only shifts the series, where that cannot be made. */
    public static double choose(Series series, double lowest, double highest) {
        boolean positive = Arrays.stream(series.present()).allMatch(value -> value > 0);
        return positive
                ? Guerrero.lambda(
                                series.over(series.observedTimes()),
                                series.calendar().period(),
                                lowest,
                                highest)
                        .orElse(1)
                : 1;
    }

    public static Series automatic(Series series, double lowest, double highest) {
        double lambda = choose(series, lowest, highest);
        return of(series, lambda)
                .withNotes(List.of(Note.of(
                        lambda == 1
                                ? "The Box-Cox parameter is 1, so the series is only shifted. It is also 1 when a value is not positive, or the cycles are too few."
                                : "The Box-Cox parameter was chosen by Guerrero's method.")));
    }

    public static Series of(Series series, double lambda) {
        for (int i = 0; i < series.length() && lambda != 1; i++) {
            if (series.get(i) < 0 || (series.get(i) == 0 && lambda < LOGARITHMIC)) {
                throw Problem.inData("`box_cox` with lambda " + Numbers.brief(lambda) + " is not defined at "
                                + series.times().label(i) + ", where `" + series.label() + "` is "
                                + Numbers.brief(series.get(i)))
                        .hint("leave `lambda` out, or add a constant first")
                        .failure();
            }
        }
        Formula y = series.formula();
        Formula power = Calculus.power(y, constant(lambda));
        boolean vanishes =
                Statistics.magnitude(Series.evaluate(power, series.times()).values()) < VANISHING;
        Formula numerator = vanishes ? power : Calculus.minus(power, Calculus.ONE);
        Formula formula = Math.abs(lambda) < LOGARITHMIC
                ? new Formula.Unary(Operator.LOG, y)
                : Calculus.over(numerator, constant(lambda));
        return Series.evaluate(
                        new Formula.Titled("box_cox(" + series.label() + ", " + Numbers.brief(lambda) + ")", formula),
                        series.times())
                .withNotes(series.notes());
    }
}
