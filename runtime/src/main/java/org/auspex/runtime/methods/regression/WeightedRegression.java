package org.auspex.runtime.methods.regression;

import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.inference.ResidualTests;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Request;
import org.auspex.runtime.model.scheme.ParameterPerturbation;
import org.auspex.runtime.model.scheme.Scheme;

/** Least squares where the variance of a row's error is sigma² over its weight, in the past and in forecasts. */
public record WeightedRegression(List<Term> terms, boolean intercept, Term weights, ErrorModel errors)
        implements Method {

    @Override
    public String title() {
        return "regress";
    }

    @Override
    public List<Term> regressors() {
        return Stream.concat(terms.stream(), Stream.of(weights)).toList();
    }

    @Override
    public Uneven uneven() {
        return Uneven.BY_ROWS;
    }

    @Override
    public void check(Request request) {
        errors.requireHonoured(request.scheme());
        if (request.scheme()
                .flatMap(Scheme::parameters)
                .filter(form -> form.intercepts() == ParameterPerturbation.Intercepts.TIED)
                .isPresent()) {
            throw Problem.inSpec(
                            "`intercepts: tied` holds the line at the plain means, which a weighted regression does not pass through")
                    .hint("leave it out")
                    .about("under")
                    .failure();
        }
    }

    @Override
    public Fit fit(History history) {
        List<Column> own = Column.ofRegressors(history, terms);
        Weights precision = Weights.of(history, weights, terms.size());
        RegressionFit fit = RegressionFit.weighted(
                        history, intercept ? Column.withIntercept(history, own) : own, precision)
                .withTerms(own, terms);
        errors.sandwich().ifPresent(fit::robust);
        return fit.written(List.of(
                        fit.line(), "var(e) = sigma^2 / " + precision.column().label()))
                .showing(fit::analysisOfVariance)
                .noting(ResidualTests.warnings(List.of(fit.equation()), errors));
    }
}
