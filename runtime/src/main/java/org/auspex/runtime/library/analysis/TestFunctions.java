package org.auspex.runtime.library.analysis;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.analysis.UnitRoots;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.inference.ResidualTests;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.regression.Regression;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.estimate.EquationFit;
import org.auspex.runtime.model.estimate.Estimated;

/** Tests of unit roots, and of what a regression assumes. */
public final class TestFunctions {
    private static final Parameter Y = Parameter.required("y", Type.SERIES, "the series");
    private static final Builtin LEVEL = Builtin.word(UnitRoots.Trend.CONSTANT, "a level");
    private static final Builtin LINE = Builtin.word(UnitRoots.Trend.LINEAR, "a straight line");
    private static final Parameter MODEL =
            Parameter.required("model", Type.MODEL, "one that is fitted by least squares");
    private static final Parameter OF =
            Parameter.optional("of", Type.SERIES, "among several equations, the variable of the one to test");
    private static final String FITTED = "model line = regress(log(y), [t, seasons()])\n";

    private TestFunctions() {}

    private static Type test(String statistic, String p) {
        return Type.result("test").withNumber("statistic", statistic).withNumber("p", p);
    }

    private static Type ofRoot(String statistic, String p) {
        return test(statistic, p).withNumber("lags", "as used").withNumber("n", "the rows that were used");
    }

    public static List<Builtin> all() {
        return List.of(
                Builtin.function(
                                "adf",
                                "The augmented Dickey-Fuller test of whether a series wanders (has a unit root).")
                        .takes(
                                Y,
                                Parameter.optional("lags", Type.NUMBER, "of the changes; chosen by AIC unless given")
                                        .within(Range.whole(0, 200)),
                                Parameter.choice(
                                        "trend",
                                        "what it would return to",
                                        LEVEL,
                                        LINE,
                                        Builtin.word(UnitRoots.Trend.NONE, "zero")),
                                Parameter.number(
                                        "among",
                                        1,
                                        Range.whole(1, 6),
                                        "for the residuals of a regression in levels, its number of series: Engle and Granger's test of cointegration"))
                        .checks(Rule.that(
                                call -> call.integer("among") == 1
                                        || call.text("trend").equals("constant"),
                                "among",
                                "`among:` is for a regression with a constant and no trend"))
                        .example("expect adf(log(y)).p > 0.05")
                        .returns(ofRoot("the t ratio of the level", "small if it does not wander"))
                        .runs(call -> UnitRoots.dickeyFuller(
                                call.series("y"),
                                call.optional("lags", call::integer),
                                call.word("trend", UnitRoots.Trend.class),
                                call.integer("among"))),
                Builtin.function(
                                "kpss",
                                "The KPSS test of whether a series is stationary; its hypothesis is the opposite of `adf`'s.")
                        .takes(
                                Y,
                                Parameter.optional(
                                                "lags",
                                                Type.NUMBER,
                                                "for the long-run variance; 4 (n / 100)^(1/4) by default")
                                        .within(Range.whole(0, 10_000)),
                                Parameter.choice("trend", "what it would return to", LEVEL, LINE))
                        .example("expect kpss(log(y)).p < 0.01")
                        .returns(ofRoot("the mean square of its running sums, scaled", "small if it wanders"))
                        .runs(call -> UnitRoots.kpss(
                                call.series("y"),
                                call.optional("lags", call::integer),
                                call.word("trend", UnitRoots.Trend.class))),
                Builtin.function(
                                "breusch_godfrey",
                                "Tests a regression's errors for autocorrelation. It holds with lags of `y` among the terms, as Durbin and Watson's does not.")
                        .takes(MODEL, Parameter.number("order", 1, Range.whole(1, 200), "the number of lags"), OF)
                        .example(FITTED + "expect breusch_godfrey(line, order: 4).p < 0.01")
                        .returns(test(
                                        "n R² of the residuals on their lags and the terms",
                                        "small if they are autocorrelated")
                                .withNumber("df", "the order")
                                .withNumber("f", "its F form")
                                .withNumber("f_p", "and that one's p-value")
                                .withNumber("durbin_watson", "Durbin and Watson's statistic")
                                .withNumber("durbin_watson_p", "the chance of so low a one; exact under 100 rows"))
                        .runs(call -> equation(call).breuschGodfrey(call.integer("order"))),
                Builtin.function(
                                "breusch_pagan",
                                "Tests whether the variance of a regression's errors moves with its terms, in Koenker's form.")
                        .takes(MODEL, OF)
                        .example(FITTED + "let uneven = breusch_pagan(line)")
                        .returns(test("n R² of the squared residuals on the terms", "small if it moves")
                                .withNumber("df", "the number of terms"))
                        .runs(call -> equation(call).breuschPagan()),
                Builtin.function(
                                "chow",
                                "Tests whether a regression's coefficients change at a time that was chosen beforehand. It follows the model's `errors:`.")
                        .takes(MODEL, Parameter.required("at", Type.TIME, "the first time after the change"), OF)
                        .example(FITTED + "expect chow(line, at: \"1957-01\").p < 0.01")
                        .returns(Type.result("test")
                                .withNumber("f", "the F statistic")
                                .withNumber("df", "the number of coefficients that may change")
                                .withNumber("residual_df", "the degrees of freedom that are left")
                                .withNumber("p", "small if they change"))
                        .runs(call -> equation(call)
                                .chow(
                                        call.time("at"),
                                        call.as("model", Model.class)
                                                .fitted()
                                                .estimated()
                                                .flatMap(Estimated::sandwich))));
    }

    private static ResidualTests equation(Call call) {
        Model model = call.as("model", Model.class);
        List<EquationFit> fits = model.fitted()
                .estimated()
                .filter(Estimated::isLeastSquares)
                .map(own -> own.estimates().equations())
                .filter(all -> !all.isEmpty())
                .orElseThrow(() -> Problem.inSpec("this test is for equations that are fitted by least squares")
                        .hint("for other models, use `ljung_box` on the residuals")
                        .about("model")
                        .failure());
        List<String> names = fits.stream().map(fit -> fit.equation().variable()).toList();
        List<String> wanted = call.optional("of", call::series)
                .map(series -> Stream.concat(
                                series.names().stream(), Regression.factorsOf(List.of(series.formula())).stream())
                        .toList())
                .orElse(List.of());
        if (fits.size() == 1) {
            return new ResidualTests(fits.get(0));
        }
        int number = IntStream.range(0, names.size())
                .filter(i -> wanted.contains(names.get(i)))
                .findFirst()
                .orElseThrow(() -> Problem.inSpec("`of:` must name the variable of one of the estimated equations")
                        .hint("they are for " + Wording.quoted(names, "and"))
                        .about(call.has("of") ? "of" : "model")
                        .failure());
        return new ResidualTests(fits.get(number));
    }
}
