package org.auspex.runtime.library.systems;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.inference.Hypothesis;
import org.auspex.runtime.library.data.Operands;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.perturbation.Sensitivity;
import org.auspex.runtime.systems.equations.Jump;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.hidden.Assimilation;
import org.auspex.runtime.systems.hidden.FilterChoice;
import org.auspex.runtime.systems.hidden.HiddenOptions;
import org.auspex.runtime.systems.hidden.HiddenRecipe;
import org.auspex.runtime.systems.hidden.Localisation;
import org.auspex.runtime.systems.observed.WrittenEquations;

/** What a system with {@code state} lines may hold beside equations, and the questions that are asked of its params. */
final class HiddenFunctions {
    private static final Type TERM = Type.union(Type.NUMBER, Type.SERIES);
    private static final Parameter MEMBERS = Parameter.number(
            "members", FilterChoice.USUAL_MEMBERS, Range.whole(10, 10_000), "the size of the filter's ensemble");
    private static final Parameter INFLATION = Parameter.optional(
                    "inflation",
                    Type.NUMBER,
                    "widens the ensemble before each observation; 1 by default, or 1.02 without process noise")
            .within(Range.between(1, 2));

    private static final Parameter LOCALISATION = Parameter.optional(
                    "localisation",
                    Type.NUMBER,
                    "the distance in sites of a ring, line or grid at which an observation's correction has faded to nothing")
            .within(Range.POSITIVE);

    static final Parameter RANDOM = Parameter.optional(
                    "random",
                    Type.listOf(Type.SERIES),
                    "in a panel with hidden states, the params that vary normally from key to key; all others are then common")
            .obeying(Rule::notEmpty);
    static final Parameter DRAWS = Parameter.optional(
                    "draws",
                    Type.NUMBER,
                    "with hidden states, how many are drawn from the posterior at the least; by default 4,000, or 800 under a filter")
            .within(Range.whole(200, 1_000_000));

    static final Parameter START = Parameter.optional(
            "start", Type.TIME, "when the states have their starting values; by default the data's first time, or 0");
    static final Parameter FILTER = Parameter.optional(
            "filter",
            Type.choice(
                    Builtin.choice("exact", "Kalman's filter, for a linear system with normal errors")
                            .runs(call -> FilterChoice.EXACT),
                    Builtin.choice("ensemble", "the ensemble Kalman filter")
                            .takes(MEMBERS, INFLATION, LOCALISATION)
                            .runs(HiddenFunctions::ensemble),
                    Builtin.choice(
                                    "particle",
                                    "the particle filter, for small counts, whole-number states, and states that act through a spread")
                            .is(Builtin.Trait.GIVES_WAY)
                            .takes(Parameter.optional(
                                            "particles",
                                            Type.NUMBER,
                                            "how many; by default 1,000 to 20,000, as the likelihood's noise demands")
                                    .within(Range.whole(20, 10_000_000)))
                            .runs(call -> FilterChoice.particles(
                                    call.optional("particles", call::integer).orElse(0)))),
            "how the data correct the states; by default the one that suits, if a state has noise");
    static final Parameter SHARED = Parameter.optional(
                    "shared",
                    Type.listOf(Type.SERIES),
                    "in a panel with hidden states, the params that all keys have in common")
            .obeying(Rule::notEmpty);

    private static final String GROWTH =
            "system pond {\n  param rate = 0.01%s\n  state n = 120\n  d(n) = rate * n\n  %s\n}";
    private static final String DECAY = "system decay {\n  param k = 0.5\n  state x = 1\n  d(x) = -k * x\n%s}\n";

    private HiddenFunctions() {}

    private static FilterChoice ensemble(Call call) {
        return new FilterChoice(
                FilterChoice.Kind.ENSEMBLE,
                call.integer("members"),
                call.has("inflation") ? OptionalDouble.of(call.number("inflation")) : OptionalDouble.empty(),
                call.optional("localisation", name -> new Localisation(call.number(name), Map.of())));
    }

    static List<Builtin> all() {
        Parameter mean = Parameter.required("mean", TERM, "the expected value");
        return List.of(
                law(
                        Family.NORMAL,
                        "Normal errors of an observation or of a state, or a prior. A bare `y ~ x` has them too, with an sd of its own.",
                        ", s = 20",
                        "y ~ normal(n, s)\n  given rate ~ normal(0, 1)",
                        mean,
                        Parameter.required("sd", TERM, "the standard deviation")
                                .within(Range.between(0, Double.MAX_VALUE))),
                law(
                        Family.LOGNORMAL,
                        "Errors that are normal in the logarithm, or such a prior.",
                        ", s = 0.1",
                        "y ~ lognormal(log(n), s)",
                        Parameter.required("mean", TERM, "of the logarithm"),
                        Parameter.required("sd", TERM, "of the logarithm").within(Range.POSITIVE)),
                law(
                        Family.STUDENT,
                        "Errors of an observation with heavy tails.",
                        ", s = 20, df = 5",
                        "y ~ student(n, s, df)",
                        Parameter.required("centre", TERM, "the middle"),
                        Parameter.required("scale", TERM, "the sd is scale * sqrt(df / (df - 2))")
                                .within(Range.POSITIVE),
                        Parameter.required("df", TERM, "the degrees of freedom").within(Range.POSITIVE)),
                law(
                        Family.POISSON,
                        "How a count is seen, if its variance equals its mean; or a state that is such a count.",
                        "",
                        "y ~ poisson(n)",
                        mean),
                law(
                        Family.NEGATIVE_BINOMIAL,
                        "How a count is seen, if it scatters more than Poisson's.",
                        ", size = 10",
                        "y ~ negative_binomial(n, size)",
                        mean,
                        Parameter.required("size", TERM, "the variance is mean + mean^2 / size")
                                .within(Range.POSITIVE)),
                law(
                        Family.BINOMIAL,
                        "How a count out of a total is seen; or a state that is such a count.",
                        "",
                        "y ~ binomial(1000, n / 1000)",
                        Parameter.required("n", TERM, "the number of trials").within(Range.POSITIVE),
                        Parameter.required("p", TERM, "the probability of each").within(Range.between(0, 1))),
                Builtin.function(
                                Jump.NAME,
                                "On the left of an equation, an instant change of a state: a dose, a cull, a release. At its time the state has the new value.")
                        .takes(
                                Parameter.required("state", Type.SERIES, "one with a differential equation"),
                                Parameter.optional(
                                                "at",
                                                Type.listOf(Type.TIME),
                                                "its times; without them it comes at every time of the data, and its size is a series")
                                        .obeying(Rule::notEmpty))
                        .example(DECAY.formatted("  jump(x, at: [2, 4.5]) = 1\n")
                                + "forecast dosed = predict(decay, to: 6)")
                        .returns(Syntax.JUMP)
                        .runs(call -> new Symbol(new Formula.Special(
                                Jump.NAME,
                                Stream.concat(
                                                Stream.of(Arithmetic.formulaOf(call.value("state"))),
                                                call.list("at", Scalar.class).stream()
                                                        .map(time -> new Formula.Date(Times.of(time))))
                                        .toList()))),
                assimilate(),
                sensitivity(),
                hypothesis());
    }

    private static Builtin law(Family family, String help, String params, String lines, Parameter... arguments) {
        return Builtin.function(family.word(), help)
                .takes(arguments)
                .example(GROWTH.formatted(params, lines))
                .returns(Syntax.DISTRIBUTION)
                .runs(call -> new Symbol(new Formula.Special(
                        family.word(),
                        Stream.of(arguments)
                                .map(one -> Arithmetic.formulaOf(number(call.value(one.name()))))
                                .toList())));
    }

    /** A fact about a key stands for its number. */
    private static Value number(Value argument) {
        return argument instanceof Series fact && fact.isTimeless() ? fact.asNumber() : argument;
    }

    private static Builtin assimilate() {
        return Builtin.function(
                        "assimilate",
                        "A system without data, kept on course by observations of its states through an ensemble Kalman filter. Its params stay as written.")
                .takes(
                        Parameter.required("system", Type.MODEL, "one with `state` lines"),
                        Parameter.required(
                                "data", Type.DATA, "with columns named as the states that it shows, such as `x_1`"),
                        Parameter.required(
                                "error",
                                Type.recordOf(Type.NUMBER),
                                "the sd of each observed state's errors, like `[x: 1]`"),
                        MEMBERS,
                        INFLATION,
                        LOCALISATION)
                .example(
                        "system rising {\n  state passengers\n  d(passengers) = 2\n}\nmodel tracked = assimilate(rising, read(\"air-passengers.csv\", time: \"month\"), error: [passengers: 50])")
                .returns(SystemTypes.ANY_HIDDEN)
                .runs(call -> {
                    SystemText text = WrittenEquations.of(call.as("system", Model.class), "system")
                            .text();
                    return call.environment()
                            .model(new HiddenRecipe(
                                    Assimilation.of(
                                            text, call.as("data", Frame.class), StabilityFunctions.errors(call)),
                                    HiddenOptions.of(
                                            Optional.of(ensemble(call).on(text)),
                                            Optional.empty(),
                                            call.environment().workers())));
                });
    }

    private static Builtin sensitivity() {
        return Builtin.function(
                        "sensitivity",
                        "Each param's share of the variance of a system's forecast, and the forecast's derivatives by it.")
                .takes(Parameter.required("forecast", Type.FORECAST, "of one variable, straight from `predict`"))
                .checks(Operands::requireOneVariableEach)
                .example(
                        DECAY.formatted("")
                                + "perturbation unsure { ranges: [k: [0.4, 0.6]] }\nlet blame = sensitivity(predict(decay, to: 6, under: unsure))")
                .returns(Type.result("sensitivity analysis")
                        .with("share", Type.recordOf(Type.NUMBER), "by param, over all times together")
                        .withNumber("rest", "the share of noise, and of params acting together")
                        .with("by_time", Type.recordOf(Type.SERIES), "by param, the share at each time")
                        .with(
                                "derivative",
                                Type.recordOf(Type.SERIES),
                                "by param, the change of the control for a unit of it"))
                .runs(call -> Sensitivity.of(call.as("forecast", Forecast.class)));
    }

    private static Builtin hypothesis() {
        return Builtin.function(
                        "hypothesis",
                        "Tests whether a model's true coefficients obey some equalities or lie in a region.")
                .takes(
                        Parameter.required("model", Type.MODEL, "one whose coefficients have standard errors"),
                        Parameter.required(
                                "that",
                                Type.COEFFICIENT_CONDITION,
                                "comparisons of its coefficients, joined by `and`, like `beta / gamma > 1`"))
                .example("system s {\n  param a, b\n  y ~ a + b * lag(y)\n}\nlet stable = hypothesis(s, -1 < b < 1)")
                .returns(
                        Type.result("test")
                                .withNumber(
                                        "statistic",
                                        "the squared distance from the estimates to the hypothesis, in standard errors; Wald's, if that is linear")
                                .withNumber("f", "the same over df")
                                .withNumber("df", "the number of independent comparisons")
                                .withNumber("p", "small if the data reject the hypothesis")
                                .withNumber("p_opposite", "small if they show that it holds")
                                .withNumber(
                                        "confidence",
                                        "the level of the largest confidence ellipsoid that lies wholly on the estimates' side of its boundary"))
                .runs(call -> Hypothesis.test(
                        call.as("model", Model.class)
                                .fitted()
                                .estimated()
                                .orElseThrow(() -> Problem.inSpec("this model has no coefficients to test")
                                        .about("model")
                                        .failure()),
                        Arithmetic.formulaOf(call.value("that"))));
    }
}
