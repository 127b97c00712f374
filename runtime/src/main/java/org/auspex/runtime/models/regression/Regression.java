package org.auspex.runtime.models.regression;

import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.models.Model;
import org.auspex.runtime.models.univariate.Fit;
import org.auspex.runtime.models.univariate.History;
import org.auspex.runtime.models.univariate.Method;

/**
 * Least squares on given terms.
 *
 * @param form how the report names the model
 * @param names the coefficient of each regressor
 */
public record Regression(String title, String form, List<Term> regressors, List<String> names, boolean intercept)
        implements Method {
    public static final String INTERCEPT = "intercept";

    /** Coefficients are named after their terms: {@code x}, {@code lag(y)}. */
    public static Regression on(List<Term> regressors, boolean intercept) {
        return new Regression(
                "regress", "linear regression", regressors, namesFor(regressors, List.of(INTERCEPT)), intercept);
    }

    /** The terms' labels, kept apart from each other and from a method's own coefficients. */
    public static List<String> namesFor(List<Term> regressors, List<String> taken) {
        List<String> names = Stream.concat(taken.stream(), regressors.stream().map(Term::label))
                .toList();
        return Model.distinctNames(names).subList(taken.size(), names.size());
    }

    public static Note dropped(String name) {
        return Note.warn("The regressor " + name
                + " was dropped: in these data it is constant, zero, or a combination of other terms.");
    }

    /** A straight line in {@code t}. */
    public static Regression line() {
        return new Regression(
                "trend",
                "linear trend",
                List.of(new Symbol(new Formula.Position(OptionalLong.empty()))),
                List.of("slope"),
                true);
    }

    @Override
    public Fit fit(History history) {
        return new RegressionFit(this, history);
    }
}
