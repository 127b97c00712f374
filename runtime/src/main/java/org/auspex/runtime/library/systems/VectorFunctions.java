package org.auspex.runtime.library.systems;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.series.TermFamily;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.forecast.ForecastFunctions;
import org.auspex.runtime.library.methods.RegressionEntry;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Kept;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.systems.vector.Johansen;
import org.auspex.runtime.systems.vector.LagOrder;
import org.auspex.runtime.systems.vector.Responses;
import org.auspex.runtime.systems.vector.VectorData;
import org.auspex.runtime.systems.vector.VectorForm;
import org.auspex.runtime.systems.vector.VectorRecipe;

/** Models of several series, and the questions that are asked of them. */
public final class VectorFunctions {
    private static final Parameter SERIES = Parameter.required(
            "y", Type.listOf(Type.SERIES), "two or more series; a transformation written here is undone in forecasts");
    private static final Rule SEVERAL = Rule.that(
            call -> call.list("y", Value.class).size() > 1,
            "y",
            "this needs two series or more",
            "for one, use `arima` or `adf`");
    private static final Parameter[] ORDER = {
        Parameter.optional("order", Type.NUMBER, "the number of lags of the levels; chosen unless given")
                .within(Range.whole(1, 60)),
        Parameter.optional(
                        "max_order",
                        Type.NUMBER,
                        "the highest to consider; 8, or past a season up to 13, as the rows allow")
                .within(Range.whole(1, 60)),
        Parameter.choice(
                "criterion",
                "what chooses it",
                Builtin.word(LagOrder.Criterion.AIC, "Akaike's"),
                Builtin.word(LagOrder.Criterion.HQ, "Hannan and Quinn's"),
                Builtin.word(LagOrder.Criterion.BIC, "Schwarz's, which chooses fewer"))
    };
    private static final Parameter[] RELATIONS = {
        Parameter.choice(
                "constant",
                "where it stands",
                Builtin.word(Johansen.Constant.UNRESTRICTED, "in each equation, for series that drift"),
                Builtin.word(Johansen.Constant.RESTRICTED, "in the long-run relations alone"),
                Builtin.word(Johansen.Constant.NONE, "nowhere")),
        Parameter.truth("seasonal", false, "add centred seasonal dummies")
    };
    private static final Parameter MODEL = Parameter.required("model", Type.MODEL, "a `var` or a `vecm`");
    private static final Parameter HORIZON = Parameter.number("horizon", 10, Range.whole(1, 1000), "the last lead");
    private static final Type NUMBERS = Type.listOf(Type.NUMBER);
    private static final Type VECTORS = Type.listOf(Type.recordOf(Type.NUMBER));
    private static final String DATA = "data us = read(\"klein.csv\", time: \"year\")\n";
    private static final String FITTED = DATA + "model both = var([us.consumption, us.output], order: 1)\n";

    private VectorFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                Builtin.function(
                                "var",
                                "A vector autoregression: each series on the past of all. Coefficients are named as `gdp_spending_1` is, by equation, series and lag. A value assumed for one of the series, in its own units, makes the forecast conditional on it.")
                        .takes(SERIES, ModelTypes.REGRESSORS)
                        .takes(ORDER)
                        .takes(
                                Parameter.truth("intercept", true, "whether to add a constant"),
                                RegressionEntry.COVARIANCES)
                        .checks(SEVERAL, Rule.atMostOne("order", "max_order"))
                        .example(FITTED + "forecast slump = predict(both, horizon: 3, assume: [output: 70])")
                        .returnsFor(VectorFunctions::type)
                        .runs(VectorFunctions::autoregression),
                Builtin.function(
                                "vecm",
                                "An error-correction model: the changes of series that wander together, on their last gaps from Johansen's long-run relations and on earlier changes.")
                        .takes(SERIES, ModelTypes.REGRESSORS)
                        .takes(ORDER)
                        .takes(Parameter.optional(
                                        "rank",
                                        Type.NUMBER,
                                        "the number of relations; by default that of the trace test at 5%")
                                .within(Range.whole(0, 100)))
                        .takes(RELATIONS)
                        .takes(RegressionEntry.COVARIANCES)
                        .checks(
                                SEVERAL,
                                Rule.atMostOne("order", "max_order"),
                                Rule.that(
                                        call -> !call.has("rank")
                                                || call.integer("rank")
                                                        <= call.list("y", Value.class)
                                                                .size(),
                                        "rank",
                                        "there cannot be more relations than series"))
                        .example(DATA + "model tied = vecm([log(us.consumption), log(us.output)], order: 2, rank: 1)")
                        .returnsFor(arguments -> type(arguments)
                                .withNumber("rank", "the number of relations")
                                .with("vectors", VECTORS, "each relation, by series"))
                        .runs(VectorFunctions::errorCorrection),
                Builtin.function("johansen", "Tests how many long-run relations tie some wandering series together.")
                        .takes(SERIES, ModelTypes.REGRESSORS)
                        .takes(ORDER)
                        .takes(RELATIONS)
                        .checks(SEVERAL, Rule.atMostOne("order", "max_order"))
                        .example(DATA + "let ties = johansen([log(us.consumption), log(us.output)], order: 2)")
                        .returns(Type.result("test of cointegration")
                                .withNumber(
                                        "rank",
                                        "the least number of relations that the trace test does not reject at 5%")
                                .withNumber("order", "as fitted")
                                .withNumber("n", "complete rows")
                                .with("eigenvalues", NUMBERS, "largest first")
                                .with(
                                        "trace",
                                        NUMBERS,
                                        "the first tests no relation, the second at most one, and so on")
                                .with("trace_p", NUMBERS, "their p-values")
                                .with("max_eigen", NUMBERS, "the same against just one more")
                                .with("max_eigen_p", NUMBERS, "their p-values")
                                .with("vectors", VECTORS, "each relation, by series, with 1 for the first"))
                        .runs(call -> new Johansen(data(call, true), relations(call)).finding()),
                impulseResponse(),
                Builtin.function(
                                "variance_shares",
                                "Each series' shocks' share of the variance of one's forecast errors, by lead. The order of the series matters, as in `impulse_response`.")
                        .takes(MODEL, Parameter.required("of", Type.SERIES, "one of its series"), HORIZON)
                        .example(FITTED + "expect variance_shares(both, of: us.output).consumption[1] > 0.5")
                        .returns(Type.result("set of shares").openTo(Type.SERIES))
                        .runs(call -> responses(call).varianceShares(call.series("of"), call.integer("horizon"))),
                Builtin.function(
                                "granger",
                                "Tests whether the past of some series helps to predict another, beyond the rest.")
                        .takes(
                                MODEL,
                                Parameter.required("cause", Type.listOf(Type.SERIES), "one or more of its series")
                                        .obeying(Rule::notEmpty),
                                Parameter.required("effect", Type.SERIES, "another"))
                        .example(FITTED + "let helps = granger(both, cause: us.output, effect: us.consumption)")
                        .returns(Type.result("test")
                                .withNumber("f", "Wald's statistic over df")
                                .withNumber("df", "the number of terms")
                                .withNumber("p", "small if they help"))
                        .runs(call ->
                                responses(call).granger(call.list("cause", Series.class), call.series("effect"))));
    }

    private static Builtin impulseResponse() {
        return Builtin.function(
                        "impulse_response",
                        "How one series moves after a shock to another, from lead 0, on the scales on which they were listed.")
                .takes(
                        MODEL,
                        Parameter.required("impulse", Type.SERIES, "the series that is shocked"),
                        Parameter.required("response", Type.SERIES, "the one that is followed"),
                        HORIZON,
                        Parameter.choice(
                                "shock",
                                "its kind",
                                Builtin.word(
                                        "orthogonal", "of one sd, and felt at once only by the series listed after it"),
                                Builtin.word("unit", "of 1, to that series alone")),
                        Parameter.truth(
                                "cumulative", false, "add the responses up, as for the level of a series of changes"),
                        ForecastFunctions.LEVELS)
                .example(FITTED + "let echo = impulse_response(both, impulse: us.consumption, response: us.output)")
                .returns(Type.result("impulse response")
                        .with("estimate", Type.SERIES, "by lead")
                        .with("se", Type.SERIES, "its standard error")
                        .with("lo*", Type.SERIES, "the lower edge of the band of a level, as in `lo95`")
                        .with("hi*", Type.SERIES, "its upper edge"))
                .narrowedBy(ForecastTypes::atLevels)
                .runs(call -> responses(call)
                        .impulseResponse(new Responses.Question(
                                call.series("impulse"),
                                call.series("response"),
                                call.integer("horizon"),
                                call.text("shock").equals("orthogonal"),
                                call.truth("cumulative"),
                                ForecastFunctions.levels(call))));
    }

    /** The names of its variables are known only when it runs, since a transformation hides them. */
    private static Type type(Map<String, Type> arguments) {
        Type each = Type.recordOf(Type.SERIES);
        Type model = ModelTypes.withCoefficients(ModelTypes.ANY_MODEL, Type.recordOf(Type.NUMBER))
                .withNumber("order", "as fitted")
                .withNumber("largest_root", "below 1 if shocks die away")
                .with(
                        "fit",
                        Type.recordOf(ModelTypes.EQUATION.withEach(List.of("fitted", "residuals"), Type.SERIES)),
                        "each variable's equation, as in a `system`")
                .with("fitted", each, "one-step fitted values, by variable")
                .with("residuals", each, "observed minus fitted, likewise")
                .marked(Type.Mark.ENSEMBLE);
        return arguments.isEmpty() ? model : model.openTo(Type.UNKNOWN);
    }

    private static VectorData data(Call call, boolean besideConstant) {
        List<Series> series = Series.together(call.list("y", Series.class));
        return VectorData.of(
                series,
                call.list("regressors", Term.class).stream()
                        .flatMap(term -> TermFamily.expand(term, series.get(0).times(), besideConstant).stream())
                        .toList());
    }

    private static LagOrder order(Call call) {
        return new LagOrder(
                call.optional("order", call::integer),
                call.optional("max_order", call::integer),
                call.word("criterion", LagOrder.Criterion.class));
    }

    private static Johansen.Options relations(Call call) {
        return new Johansen.Options(
                order(call), call.word("constant", Johansen.Constant.class), call.truth("seasonal"));
    }

    private static Model autoregression(Call call) {
        boolean intercept = call.truth("intercept");
        VectorData data = data(call, intercept);
        return model(
                call,
                VectorForm.autoregression(data, order(call), intercept),
                (earlier, kept) -> VectorForm.autoregression(data, LagOrder.of(earlier.order()), intercept));
    }

    private static Model errorCorrection(Call call) {
        VectorData data = data(call, true);
        Johansen.Options options = relations(call);
        return model(
                call,
                VectorForm.errorCorrection(data, options, call.optional("rank", call::integer), Optional.empty()),
                (earlier, kept) -> VectorForm.errorCorrection(
                        data,
                        new Johansen.Options(LagOrder.of(earlier.order()), options.constant(), options.seasonal()),
                        Optional.of(earlier.rank()),
                        kept == Kept.ESTIMATES ? Optional.of(earlier) : Optional.empty()));
    }

    private static Model model(Call call, VectorForm form, BiFunction<VectorForm, Kept, VectorForm> keeping) {
        return call.environment()
                .model(new VectorRecipe(call.function().name(), form, keeping, RegressionEntry.errors(call)));
    }

    private static Responses responses(Call call) {
        Model model = call.as("model", Model.class);
        if (!(model.recipe().unwrapped() instanceof VectorRecipe vector)) {
            throw Problem.inSpec("`" + model.name() + "` is not a `var` or a `vecm`")
                    .about("model")
                    .failure();
        }
        return vector.responsesOf(model.fitted().unwrapped());
    }
}
