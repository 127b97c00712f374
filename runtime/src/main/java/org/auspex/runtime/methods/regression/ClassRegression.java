package org.auspex.runtime.methods.regression;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.distribution.Classes;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.LinearEquation;

/** A regression whose outcome is one of a few classes, which are coded as whole numbers. */
public record ClassRegression(List<Term> regressors, ClassLikelihood likelihood) implements Method {
    private static final int MOST_CLASSES = 20;

    @Override
    public String title() {
        return "regress";
    }

    @Override
    public Uneven uneven() {
        return Uneven.BY_ROWS;
    }

    @Override
    public boolean isNominal() {
        return likelihood instanceof UnorderedClasses;
    }

    @Override
    public Fit fit(History history) {
        String option = "`family: " + likelihood.word() + "`";
        history.requireEach(
                value -> value == Math.rint(value), option + " needs classes that are coded as whole numbers");
        List<Column> columns = Column.withIntercept(history, Column.ofRegressors(history, regressors));
        LinearEquation data = Column.equation(history, new double[history.length()], columns);
        double[] classes = Classes.among(data.response());
        if (classes.length < 2 || classes.length > MOST_CLASSES) {
            throw Problem.inData(option + " needs 2 to " + MOST_CLASSES + " classes, and `" + history.label() + "` has "
                            + classes.length + " in its complete rows")
                    .hint(
                            classes.length < 2
                                    ? "a row is complete when none of its values, lags included, is missing"
                                    : "merge some classes, or leave out `family:`")
                    .failure();
        }
        return new ClassFit(this, history, classes, new ClassSearch(likelihood, data, classes).run(columns));
    }
}
