package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.function.Supplier;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.FormulaText;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.LinearEquation;

/** What the variance of each row's error is inversely proportional to, such as the size of the batch that it is the mean of. */
record Weights(Column column) {

    /** The method's regressor of some number. */
    static Weights of(History history, Term term, int number) {
        return new Weights(new Column(
                term.label(),
                FormulaText.factor(term.formula()),
                history.regressors()[number],
                (regressors, step) -> regressors.applyAsDouble(number)));
    }

    Weights continued(History longer) {
        return new Weights(column.continued(longer));
    }

    /** For each complete row. One without a weight is refused, since dropping it would hide a flaw in the data. */
    double[] rootsOn(LinearEquation equation) {
        return Arrays.stream(equation.rows())
                .mapToDouble(row -> root(
                        column.values()[row], () -> "at " + equation.times().label(row)))
                .toArray();
    }

    double rootAt(History history, Trajectory path, int step) {
        return root(
                column.future().at(path, step),
                () -> "at " + history.times().label(history.length() + step) + ", within the forecast");
    }

    private double root(double weight, Supplier<String> where) {
        if (!(weight > 0) || Double.isInfinite(weight)) {
            throw Problem.inData("a weight must be a number above 0, but `" + column.name() + "` is "
                            + (Double.isNaN(weight) ? "missing" : Numbers.brief(weight)) + " " + where.get())
                    .hint("mend the weight; to leave a past row out, make the series missing there with `only`")
                    .about("weights")
                    .failure();
        }
        return Math.sqrt(weight);
    }
}
