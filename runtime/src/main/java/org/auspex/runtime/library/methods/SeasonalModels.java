package org.auspex.runtime.library.methods;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.arima.Arima;
import org.auspex.runtime.methods.arima.ArimaOptions;
import org.auspex.runtime.methods.seasonal.BoxCox;
import org.auspex.runtime.methods.seasonal.Decomposition;

/** ARIMA, and the tools for seasons and variance that go with any model. */
public final class SeasonalModels {
    private static final Type ORDERS = Type.listOf(Type.NUMBER);
    private static final Parameter SERIES = Parameter.required("y", Type.SERIES, "the series");
    private static final Parameter[] STL_OPTIONS = {
        SERIES,
        Parameter.optional("periods", ORDERS, "the seasonal periods; those of the data by default")
                .within(Range.whole(2, 1_000_000)),
        Parameter.optional(
                        "windows",
                        ORDERS,
                        "for each period from the shortest, the odd number of cycles over which the season is smoothed; 11, 15, ... by default")
                .within(Range.whole(3, 1_000_001))
                .obeying(Rule::odd)
                .obeying(name -> Rule.that(
                        call -> !call.has(name)
                                || !call.has("periods")
                                || call.integers(name).isEmpty()
                                || call.integers(name).size() == periods(call).size(),
                        name,
                        "`windows` needs one number for each period")),
        Parameter.truth("robust", false, "give outliers less weight")
    };

    private static final Parameter LAMBDA_RANGE = Parameter.optional(
                    "range", ORDERS, "the least and the greatest lambda to choose from")
            .orElse(ListValue.of(new double[] {-1, 2}))
            .within(Range.between(-5, 5))
            .obeying(Rule::interval);

    private SeasonalModels() {}

    public static List<Builtin> all() {
        return List.of(
                arima(),
                Builtin.function(
                                "stl",
                                "Splits a series into a trend, a component for each seasonal period, and a remainder.")
                        .takes(STL_OPTIONS)
                        .example("let parts = stl(log(y), robust: true)")
                        .returns(Type.result("decomposition")
                                .with("trend", Type.SERIES, "the slow part")
                                .with("seasonal", Type.SERIES, "all seasons together")
                                .with("seasonal*", Type.SERIES, "the season of one period, as in `seasonal24`")
                                .with("remainder", Type.SERIES, "what is left")
                                .withNumber("seasonal_strength", "from 0 to 1")
                                .withNumber("trend_strength", "from 0 to 1"))
                        .runs(call -> decompose(call, periods(call))),
                Builtin.function(
                                "adjusted",
                                "A series without its seasons, by STL. Any model of `adjusted(y)` forecasts `y`: each season's last cycle is added back.")
                        .takes(STL_OPTIONS)
                        .example("model decomposed = ets(adjusted(log(y)))")
                        .returns(Type.SERIES)
                        .runs(SeasonalModels::adjusted),
                Builtin.function("fourier", "Sines and cosines of `t`, as regressors for a season of any length.")
                        .takes(
                                Parameter.required("period", Type.NUMBER, "in steps; it need not be whole")
                                        .within(Range.between(2, 1e7)),
                                Parameter.required("pairs", Type.NUMBER, "how many harmonics; at most half the period")
                                        .within(Range.whole(1, 200)))
                        .example("model waves = arima(log(y), [fourier(12, 4)], seasonal: [0, 0, 0])")
                        .returns(Type.listOf(Type.SERIES))
                        .runs(SeasonalModels::fourier),
                Builtin.function(
                                "box_cox",
                                "(y^lambda - 1) / lambda, or the logarithm at 0; it evens out a variance that grows with the level. A model of it forecasts `y`.")
                        .takes(
                                SERIES,
                                Parameter.optional("lambda", Type.NUMBER, "chosen by Guerrero's method unless given")
                                        .within(Range.between(-5, 5)),
                                LAMBDA_RANGE)
                        .example("model evened = ets(box_cox(y, range: [0, 1]))")
                        .returns(Type.SERIES)
                        .runs(call -> call.has("lambda")
                                ? BoxCox.of(call.series("y"), call.number("lambda"))
                                : BoxCox.automatic(
                                        call.series("y"),
                                        call.numbers("range").get(0),
                                        call.numbers("range").get(1))),
                Builtin.function("box_cox_lambda", "The parameter that `box_cox` chooses.")
                        .takes(SERIES, LAMBDA_RANGE)
                        .example("expect box_cox_lambda(y) < 0.5")
                        .returns(Type.NUMBER)
                        .runs(call -> Scalar.of(BoxCox.choose(
                                call.series("y"),
                                call.numbers("range").get(0),
                                call.numbers("range").get(1)))));
    }

    private static Builtin arima() {
        return Builtin.function(
                        "arima",
                        "A seasonal ARIMA model, or a regression with ARIMA errors, by exact maximum likelihood. What is not given is chosen from the data.")
                .takes(
                        ModelTypes.Y,
                        Parameter.optional(
                                "regressors",
                                Type.listOf(Type.SERIES),
                                "series that enter linearly; their coefficients bear their names"),
                        Parameter.optional(
                                        "order",
                                        ORDERS,
                                        "[p, d, q]: autoregressive terms, differences, moving-average terms")
                                .within(Range.whole(0, 30)),
                        Parameter.optional("seasonal", ORDERS, "[P, D, Q] at the seasonal period; [0, 0, 0] for none")
                                .within(Range.whole(0, 4)),
                        Parameter.optional("differences", Type.NUMBER, "fixes d alone; otherwise by the KPSS test")
                                .within(Range.whole(0, 3)),
                        Parameter.optional(
                                        "seasonal_differences",
                                        Type.NUMBER,
                                        "fixes D alone; otherwise by seasonal strength")
                                .within(Range.whole(0, 2)),
                        Parameter.optional("constant", Type.TRUTH, "a mean, or after one difference a drift"),
                        Parameter.optional("drift", Type.TRUTH, "a straight line in `t`"),
                        Parameter.choice(
                                "search",
                                "how orders are compared, by AICc",
                                Builtin.word("stepwise", "from a few usual models to better neighbours"),
                                Builtin.word("exhaustive", "every order with up to five terms")),
                        ModelTypes.PERIOD)
                .example("model airline = arima(log(y), order: [0, 1, 1], seasonal: [0, 1, 1])")
                .returns(ModelTypes.withLikelihood(ModelTypes.univariateOpen())
                        .with("order", ORDERS, "[p, d, q]")
                        .with("seasonal", ORDERS, "[P, D, Q]"))
                .checks(SeasonalModels::arimaOptions)
                .narrowedBy((type, call) -> call.has("regressors")
                        ? type
                        : ModelTypes.withCoefficients(
                                type, Type.RECORD.withEach(arimaOptions(call).coefficientNames(), Type.NUMBER)))
                .runs(call -> call.model(new Arima(
                        call.terms(
                                "regressors",
                                call.optional("constant", call::truth).orElse(true)),
                        arimaOptions(call))));
    }

    private static ArimaOptions arimaOptions(Call call) {
        return new ArimaOptions(
                call.integers("order"),
                call.integers("seasonal"),
                call.optional("differences", call::integer),
                call.optional("seasonal_differences", call::integer),
                call.optional("constant", call::truth),
                call.optional("drift", call::truth),
                call.text("search").equals("exhaustive"));
    }

    private static List<Integer> periods(Call call) {
        return call.has("periods")
                ? call.integers("periods").stream().distinct().sorted().toList()
                : call.series("y").calendar().periods();
    }

    private static Decomposition decompose(Call call, List<Integer> periods) {
        return new Decomposition(call.series("y"), periods, call.integers("windows"), call.truth("robust"));
    }

    /** Periods that come from the data are used as far as the series is long enough; given ones are demanded. */
    private static Series adjusted(Call call) {
        Series y = call.series("y");
        return call.has("periods") || call.has("windows")
                ? decompose(call, periods(call)).adjusted()
                : Decomposition.adjustedWherePossible(y, call.truth("robust"));
    }

    private static Value fourier(Call call) {
        double period = call.number("period");
        int pairs = call.integer("pairs");
        if (2 * pairs > period) {
            throw Problem.inSpec("a period of " + Numbers.brief(period) + " has at most "
                            + Wording.count((int) (period / 2), "pair"))
                    .about("pairs")
                    .failure();
        }
        List<Value> terms = new ArrayList<>();
        for (int k = 1; k <= pairs; k++) {
            Formula angle = Calculus.times(
                    Calculus.constant(2 * Math.PI * k / period), new Formula.Position(OptionalLong.empty()));
            // At half the period the sine is zero at every step.
            for (Operator wave : 2 * k == period ? List.of(Operator.COS) : List.of(Operator.SIN, Operator.COS)) {
                terms.add(new Symbol(new Formula.Titled(
                        wave.symbol() + "(" + 2 * k + " * pi * t / " + Numbers.brief(period) + ")",
                        new Formula.Unary(wave, angle))));
            }
        }
        return new ListValue(terms);
    }
}
