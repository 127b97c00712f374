package org.auspex.runtime.library;

import java.util.List;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;

/** The fields that fitted models and forecasts share. */
final class ModelTypes {
    static final Parameter Y = Parameter.required(
            "y", Type.SERIES, "the series; a transformation written here, such as `log(y)`, is undone in forecasts");

    static final Parameter PERIOD = Parameter.optional(
                    "period", Type.NUMBER, "the seasonal period, if not the shortest of the data")
            .within(Range.whole(1, 100_000));

    static final Parameter REGRESSORS = Parameter.optional(
                    "regressors",
                    Type.listOf(Type.SERIES),
                    "series that help to explain `y`, and whose future is known or assumed")
            .skippedUnlessItFits();

    static final Type ANY_MODEL = Type.MODEL
            .with("form", Type.TEXT, "what was fitted, in words")
            .with("fitted", Type.SERIES, "one-step fitted values")
            .with("residuals", Type.SERIES, "observed minus fitted");

    static final Type EQUATION = Type.result("fitted equation")
            .withNumber("n", "complete rows")
            .withNumber("df", "residual degrees of freedom")
            .withNumber("sigma", "residual standard deviation")
            .withNumber("r2", "share of variance explained")
            .withNumber("adjusted_r2", "the same, corrected for the number of terms")
            .withNumber("f", "F statistic of all terms but the intercept")
            .withNumber("f_p", "its p-value")
            .withNumber("explained_squares", "the sum of squares that the terms explain")
            .withNumber("residual_squares", "the one that they leave")
            .withNumber("durbin_watson", "near 2 when residuals are not autocorrelated")
            .withNumber("loglik", "Gaussian log-likelihood")
            .withNumber("aicc", "corrected Akaike criterion");

    static final Type LJUNG_BOX = Type.result("Ljung-Box test").withEach(List.of("q", "lags", "df", "p"), Type.NUMBER);

    static final Type TOTAL =
            Type.result("total").withEach(List.of("mean", "median", "sd", "control", "lo*", "hi*"), Type.NUMBER);

    static final Type NORMALITY = Type.result("normality test")
            .withEach(
                    List.of("pearson", "df", "p", "skewness", "kurtosis", "jarque_bera", "jarque_bera_p"), Type.NUMBER);

    private static final Type ONE_VARIABLE = ensembleFields(Type.FORECAST
            .with("mean", Type.SERIES, "the expected value")
            .with("median", Type.SERIES, "the middle of the distribution")
            .with("sd", Type.SERIES, "the standard deviation")
            .with("control", Type.SERIES, "the path with no noise and no perturbation")
            .with("lo*", Type.SERIES, "the lower edge of the band of a level, as in `lo95`")
            .with("hi*", Type.SERIES, "its upper edge")
            .with("least_mean", Type.SERIES, "of a ranked collective, over all admissible weights")
            .with("greatest_mean", Type.SERIES, "likewise")
            .with("normality", NORMALITY, "of an ensemble at the horizon")
            .with("sources", Type.recordOf(Type.NUMBER), "each source's share of an ensemble's spread at the horizon"));

    /** Only for a model whose variables cannot be picked by name, since one of them may be called {@code drivers}. */
    private static final Type EXPLAINED = ONE_VARIABLE
            .with(
                    "drivers",
                    Type.recordOf(Type.SERIES),
                    "of `boosted`, also within `auto`: its median as a `level` plus the effects of `season`, `long_season`, `year` and each regressor")
            .with(
                    "weights",
                    Type.RECORD.withEach(List.of("boosted", "statistical"), Type.NUMBER),
                    "of `auto`: the shares that it gave its two sides");

    static final Type REGRESSION = univariateOpen()
            .withFieldsOf(EQUATION)
            .with("terms", Type.listOf(Type.TEXT), "in the equation, beside the intercept")
            .with("factors", Type.listOf(Type.TEXT), "the series that those are made from");

    private ModelTypes() {}

    static Type scores() {
        Type scores = Type.result("set of scores").withNumber("n", "the number of values scored");
        for (Score score : Score.values()) {
            scores = scores.withNumber(score.field(), score.help());
        }
        return scores;
    }

    /** A model of one series whose coefficients have these names. */
    static Type univariate(String... coefficients) {
        return univariate(Type.RECORD.withEach(List.of(coefficients), Type.NUMBER));
    }

    /** A model of one series whose coefficients' names depend on the data or the arguments. */
    static Type univariateOpen() {
        return univariate(Type.recordOf(Type.NUMBER));
    }

    private static Type univariate(Type coefficients) {
        return withCoefficients(ANY_MODEL, coefficients)
                .with("innovations", Type.SERIES, "the errors of the model itself, before back-transformation")
                .with("ljung_box", LJUNG_BOX, "the test of their autocorrelation: q, lags, df, p");
    }

    static Type withLikelihood(Type model) {
        return model.withNumber("sigma", "standard deviation of the one-step errors")
                .withNumber("loglik", "Gaussian log-likelihood")
                .withNumber("aicc", "corrected Akaike criterion");
    }

    static Type withCoefficients(Type model, Type coefficients) {
        return model.with("coef", coefficients, "coefficients by name")
                .with("se", coefficients, "their standard errors")
                .with("t", coefficients, "estimate over standard error")
                .with("p", coefficients, "its two-sided p-value")
                .with("lower", coefficients, "95% confidence limits")
                .with("upper", coefficients, "");
    }

    /** The forecast of a model: with several variables, one is picked first. */
    static Type forecastOf(Type model) {
        if (model.kind() == Type.Kind.UNKNOWN || model.open()) {
            return ONE_VARIABLE.openTo(ONE_VARIABLE);
        }
        List<String> variables = model.variables();
        if (variables.isEmpty()) {
            return EXPLAINED;
        }
        return (variables.size() > 1 ? ensembleFields(Type.FORECAST) : ONE_VARIABLE)
                .withEach(variables, ONE_VARIABLE)
                .forecasting(variables);
    }

    private static Type ensembleFields(Type forecast) {
        return forecast.withNumber("members", "the size of an ensemble")
                .withNumber("diverged", "how many of its members blew up");
    }

    /** The variables that all models of a list are known to share; empty if any forecasts just one series. */
    static List<String> sharedVariables(Type models) {
        List<Type> all = models.items();
        return all.get(0).variables().stream()
                .filter(name -> all.stream().allMatch(model -> model.variables().contains(name)))
                .toList();
    }
}
