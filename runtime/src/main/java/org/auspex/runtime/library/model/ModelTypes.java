package org.auspex.runtime.library.model;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;

/** The parameters and fields that models share. */
public final class ModelTypes {
    public static final Parameter Y = Parameter.required(
            "y", Type.SERIES, "the series; a transformation written here, such as `log(y)`, is undone in forecasts");

    public static final Parameter PERIOD = Parameter.optional(
                    "period", Type.NUMBER, "the seasonal period, if not the shortest of the data")
            .within(Range.whole(1, 100_000));

    public static final Parameter REGRESSORS = Parameter.optional(
                    "regressors",
                    Type.listOf(Type.SERIES),
                    "series that help to explain `y`, and whose future is known or assumed")
            .skippedUnlessItFits();

    public static final Type ANY_MODEL = Type.MODEL
            .with("form", Type.TEXT, "what was fitted, in words")
            .with("fitted", Type.SERIES, "one-step fitted values")
            .with("residuals", Type.SERIES, "observed minus fitted");

    /** A model whose kind is known only when it runs. */
    public static final Type SOME_MODEL = ANY_MODEL.marked(EnumSet.range(Type.Mark.ENSEMBLE, Type.Mark.RANKED));

    public static final Type EQUATION = Type.result("fitted equation")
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

    public static final Type LJUNG_BOX =
            Type.result("Ljung-Box test").withEach(List.of("q", "lags", "df", "p"), Type.NUMBER);

    public static final Type NORMALITY = Type.result("normality test")
            .withEach(
                    List.of("pearson", "df", "p", "skewness", "kurtosis", "jarque_bera", "jarque_bera_p"), Type.NUMBER);

    public static final Type REGRESSION = univariateOpen()
            .withFieldsOf(EQUATION)
            .with("terms", Type.listOf(Type.TEXT), "in the equation, beside the intercept")
            .with("factors", Type.listOf(Type.TEXT), "the series that those are made from");

    private ModelTypes() {}

    public static Type scores() {
        return scores(List.of(Score.values()));
    }

    public static Type scores(List<Score> some) {
        Type scores = Type.result("set of scores").withNumber("n", "the number of values scored");
        for (Score score : some) {
            scores = scores.withNumber(score.field(), score.help());
        }
        return scores;
    }

    /** The same with how often the bands held the values. */
    public static Type scoresOfBands() {
        return scores().withNumber("coverage*", "share of outcomes inside the band of a level, as in `coverage95`");
    }

    /** A model of one series whose coefficients have these names. */
    public static Type univariate(String... coefficients) {
        Type model = univariate(Type.RECORD.withEach(List.of(coefficients), Type.NUMBER));
        return coefficients.length == 0 ? untested(model) : model;
    }

    /** A model of one series whose coefficients' names depend on the data or the arguments. */
    public static Type univariateOpen() {
        return univariate(Type.recordOf(Type.NUMBER));
    }

    private static Type univariate(Type coefficients) {
        return withCoefficients(ANY_MODEL, coefficients)
                .marked(Type.Mark.PERTURBABLE)
                .with("innovations", Type.SERIES, "the errors of the model itself, before back-transformation")
                .with("ljung_box", LJUNG_BOX, "the test of their autocorrelation: q, lags, df, p");
    }

    /** For a method that gives its coefficients no standard errors. */
    public static Type untested(Type model) {
        return model.without(
                "this method gives no standard errors, and so no tests or limits", "t", "p", "lower", "upper");
    }

    public static Type withLikelihood(Type model) {
        return model.withNumber("sigma", "standard deviation of the one-step errors")
                .withNumber("loglik", "Gaussian log-likelihood")
                .withNumber("aicc", "corrected Akaike criterion");
    }

    public static Type withCoefficients(Type model, Type coefficients) {
        return model.with("coef", coefficients, "coefficients by name")
                .with("se", coefficients, "their standard errors")
                .with("t", coefficients, "estimate over standard error")
                .with("p", coefficients, "its two-sided p-value")
                .with("lower", coefficients, "95% confidence limits")
                .with("upper", coefficients, "");
    }

    /** The type of the argument {@code model}, whose forecasts keep only what some marks promise. */
    public static Type wrapped(Map<String, Type> arguments, Type.Mark... kept) {
        Type model = arguments.getOrDefault("model", Type.MODEL);
        return model.marked(Stream.of(kept).filter(model.marks()::contains).collect(Collectors.toSet()));
    }

    /** The type of a wrapper that leaves forecasts as they are. */
    public static Type likeInner(Map<String, Type> arguments) {
        return wrapped(
                arguments, EnumSet.range(Type.Mark.ENSEMBLE, Type.Mark.RANKED).toArray(Type.Mark[]::new));
    }

    /** Whether the models of a list may share several variables whose names are known only when they run, as a vector model's are. */
    public static boolean mayShareSeveral(Type models) {
        return models.items().stream().anyMatch(Type::open)
                && models.items().stream()
                        .allMatch(model -> model.open() || model.variables().size() > 1);
    }

    /** The variables that all models of a list are known to share; empty if any forecasts just one series. */
    public static List<String> sharedVariables(Type models) {
        List<Type> all = models.items();
        return all.get(0).variables().stream()
                .filter(name -> all.stream().allMatch(model -> model.variables().contains(name)))
                .toList();
    }
}
