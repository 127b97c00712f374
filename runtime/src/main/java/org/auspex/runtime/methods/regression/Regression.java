package org.auspex.runtime.methods.regression;

import java.util.List;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.inference.ErrorModel;
import org.auspex.runtime.inference.ResidualTests;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Request;

/** Least squares on given terms. */
public record Regression(List<Term> regressors, boolean intercept, ErrorModel errors) implements Method {
    public static final String INTERCEPT = "intercept";

    /** The terms' labels, kept apart from each other and from a method's own coefficients. */
    public static List<String> namesFor(List<Term> regressors, List<String> taken) {
        List<String> names = Stream.concat(taken.stream(), regressors.stream().map(Term::label))
                .toList();
        return Model.distinctNames(names).subList(taken.size(), names.size());
    }

    public static Note dropped(String name) {
        return Note.warn(
                "The regressor " + name
                        + " was dropped: in these data it is constant, zero, or a combination of other terms. Take it out, or fit to data in which it varies by itself.");
    }

    /** The names of the series, and of time, that some formulas read. */
    public static List<String> factorsOf(List<Formula> formulas) {
        return formulas.stream()
                .flatMap(formula -> Stream.concat(
                        formula.find(Formula.Variable.class).stream().map(Formula.Variable::name),
                        formula.readsTime() ? Stream.of("time") : Stream.empty()))
                .distinct()
                .toList();
    }

    @Override
    public String title() {
        return "regress";
    }

    @Override
    public Uneven uneven() {
        return errors.order() > 0 ? Uneven.REFUSED : Uneven.BY_ROWS;
    }

    @Override
    public void check(Request request) {
        errors.requireHonoured(request.scheme());
    }

    @Override
    public Fit fit(History history) {
        List<Column> terms = Column.ofRegressors(history, regressors);
        List<Column> columns = intercept ? Column.withIntercept(history, terms) : terms;
        RegressionFit fit =
                RegressionFit.of("linear regression", history, columns).withTerms(terms, regressors);
        if (errors.order() > 0) {
            return new AutocorrelatedFit(history, columns, fit, errors);
        }
        errors.sandwich().ifPresent(fit::robust);
        return fit.showing(fit::analysisOfVariance)
                .noting(ResidualTests.warnings(List.of(fit.equation()), errors))
                .ofFormulas(formulasOf(regressors, intercept));
    }

    /** One for each column. */
    static List<Formula> formulasOf(List<Term> terms, boolean intercept) {
        return Stream.concat(
                        intercept ? Stream.of(Calculus.ONE) : Stream.empty(),
                        terms.stream().map(Term::formula))
                .toList();
    }

    /** The fields {@code terms} and {@code factors}; {@code sources} are the regressors behind the terms. */
    static Fields termsAndFactors(List<Column> terms, List<Term> sources) {
        return Fields.builder()
                .put("terms", ListValue.ofTexts(terms.stream().map(Column::name).toList()))
                .put(
                        "factors",
                        ListValue.ofTexts(
                                factorsOf(sources.stream().map(Term::formula).toList())))
                .build();
    }
}
