package org.auspex.runtime.library.systems;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Pool;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.library.methods.RegressionEntry;
import org.auspex.runtime.library.methods.SdeFunctions;
import org.auspex.runtime.library.model.Pools;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.systems.equations.Between;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Estimation;
import org.auspex.runtime.systems.equations.SystemText;
import org.auspex.runtime.systems.equations.Unknown;
import org.auspex.runtime.systems.hidden.FilterChoice;
import org.auspex.runtime.systems.hidden.HiddenOptions;
import org.auspex.runtime.systems.hidden.HiddenRecipe;
import org.auspex.runtime.systems.hidden.RandomParams;
import org.auspex.runtime.systems.hidden.SharedParams;
import org.auspex.runtime.systems.hidden.Sharing;
import org.auspex.runtime.systems.observed.SystemRecipe;
import org.auspex.runtime.systems.solve.Solver;

/** Systems of equations. */
public final class SystemFunctions {
    private static final Builtin RK4 = Builtin.choice("rk4", "the classical fourth-order Runge-Kutta method")
            .takes(Parameter.optional(
                            "step",
                            Type.NUMBER,
                            "in the calendar's unit; it must divide the data's spacing, and is a quarter of it by default, though at most 0.25 under `every:`")
                    .within(Range.POSITIVE))
            .runs(call -> new Solver.Fixed(
                    call.has("step") ? OptionalDouble.of(call.number("step")) : OptionalDouble.empty()));

    private static final Builtin ADAPTIVE = Builtin.choice(
                    "adaptive",
                    "Dormand and Prince's method, which chooses its own steps, and an implicit one where the system is stiff")
            .takes(
                    Parameter.number(
                            "tolerance",
                            Solver.Adaptive.USUAL.tolerance(),
                            Range.between(1e-13, 0.01),
                            "the relative error allowed in one step"),
                    Parameter.optional(
                                    "absolute",
                                    Type.NUMBER,
                                    "an error allowed besides, in the states' units; by default it follows their sizes")
                            .within(Range.POSITIVE))
            .runs(call -> Solver.Adaptive.USUAL.within(
                    call.number("tolerance"),
                    call.optional("absolute", call::number).orElse(0.0)));

    private static final Parameter ESTIMATE = Parameter.choice(
            "estimate",
            "how to estimate",
            Builtin.choice("least_squares", "equation by equation, together where params are shared or constrained")
                    .runs(call -> Estimation.of(Estimation.Kind.LEAST_SQUARES)),
            Builtin.choice("sur", "seemingly unrelated regression: weighted by the covariance of the equations' errors")
                    .runs(call -> Estimation.of(Estimation.Kind.SUR)),
            instrumented(Estimation.Kind.TWO_STAGE, "least squares on instruments, for simultaneous equations"),
            instrumented(Estimation.Kind.THREE_STAGE, "`two_stage`, then weighted as `sur` is"),
            Builtin.choice("trajectory", "matches one whole solution to the data, and estimates its first state too")
                    .takes(Parameter.choice(
                            "errors",
                            "how misses are measured",
                            Builtin.word("additive", "in units of each series' sd"),
                            Builtin.word("log", "between logarithms")))
                    .runs(call -> new Estimation(
                            Estimation.Kind.TRAJECTORY,
                            List.of(),
                            call.text("errors").equals("log"))));

    private static final Parameter BETWEEN = Parameter.choice(
            "between",
            "how regressors move between the data's times, in differential equations",
            Builtin.word(
                    Between.AUTOMATIC, "`steps` for one that takes two values or mostly stands still, else `lines`"),
            Builtin.word(Between.LINES, "in a straight line from each value to the next"),
            Builtin.word(Between.STEPS, "each value holds until the next"),
            Builtin.word(
                    Between.PERIODS,
                    "each value acts in the step that ends at its row, so on that row's `diff`; the default where dated data are seen through `diff`"));

    /** The argument that holds a key's system as it would be with nothing shared. */
    private static final String OWN = "@own";

    private static final Expansion.Step OWN_FIT = Expansion.Step.of(
                    Builtin.syntax("own_system").runs(SystemFunctions::system))
            .passing(
                    Builtin.PARAMS,
                    Builtin.EQUATIONS,
                    Builtin.GIVEN,
                    "estimate",
                    "solver",
                    "between",
                    "start",
                    "filter");
    private static final Builtin SHARED_PARAMS = Pools.gather("shared_params", new SharedParams.Keys());

    private static final Builtin RANDOM_PARAMS = Pools.gather("random_params", new RandomParams.Keys());

    private SystemFunctions() {}

    private static Expansion.Step poolOf(Expansion.Written written) {
        return Expansion.Step.of(written.has("random") ? RANDOM_PARAMS : SHARED_PARAMS)
                .with("model", OWN_FIT);
    }

    private static Model system(Call call) {
        SystemText text = new SystemText(
                call.list(Builtin.PARAMS, Unknown.class),
                call.list(Builtin.EQUATIONS, Equation.class),
                call.list(Builtin.GIVEN, Constraint.class),
                new SystemText.Options(
                        call.as("estimate", Estimation.class),
                        call.as("solver", Solver.class),
                        call.word("between", Between.class),
                        call.optional("start", call::time),
                        RegressionEntry.errors(call),
                        call.list("endogenous", Series.class)));
        if (HiddenRecipe.suits(text)) {
            return call.environment()
                    .model(new HiddenRecipe(
                            text,
                            new HiddenOptions(
                                    call.optional(
                                            "filter",
                                            name -> call.as(name, FilterChoice.class)
                                                    .on(text)),
                                    call.has("shared") || call.has("random")
                                            ? Optional.of(sharing(call))
                                            : Optional.empty(),
                                    call.has("draws") ? OptionalInt.of(call.integer("draws")) : OptionalInt.empty(),
                                    Optional.empty(),
                                    call.environment().workers())));
        }
        Stream.of("filter", "shared", "random", "draws").filter(call::has).forEach(option -> {
            throw Problem.inSpec("`" + option + ":` is for a system with hidden states")
                    .hint("declare a `state`, and say how it is seen, as in `d.count ~ x`")
                    .about(option)
                    .failure();
        });
        return call.environment().model(new SystemRecipe(text));
    }

    private static Sharing sharing(Call call) {
        String option = call.has("random") ? "random" : "shared";
        List<String> params = call.list(option, Term.class).stream()
                .map(Term::label)
                .distinct()
                .toList();
        Pool.Cohort panel = Pools.cohort(call, OWN, Pool.Reach.COSTLY)
                .orElseThrow(() -> Problem.inSpec("`" + option + ":` is for a panel, and these data have no keys")
                        .hint("give `read` a `key:`")
                        .about(option)
                        .failure());
        return call.has("random") ? new RandomParams(params, panel) : new SharedParams(params, panel);
    }

    private static Builtin instrumented(Estimation.Kind kind, String help) {
        return Builtin.choice(kind.name().toLowerCase(Locale.ROOT), help)
                .takes(Parameter.optional(
                        "instruments",
                        Type.listOf(Type.SERIES),
                        "besides a constant; by default, all exogenous and lagged terms"))
                .runs(call -> new Estimation(
                        kind,
                        call.list("instruments", Term.class).stream()
                                .map(Term::formula)
                                .toList(),
                        false));
    }

    public static List<Builtin> all() {
        Builtin system = Builtin.block(
                        "system",
                        "Differential, difference or simultaneous equations, estimated and solved forward."
                                + " `~` is estimated, `=` is exact, and `given` states a linear equality, a limit or a prior for params."
                                + " `state x = 1` declares a variable that no data give; a series on the left then says how the states are seen.")
                .is(Builtin.Trait.EQUATIONS)
                .takes(
                        ESTIMATE,
                        Parameter.choice("solver", "how to solve differential equations", ADAPTIVE, RK4),
                        BETWEEN,
                        HiddenFunctions.START,
                        HiddenFunctions.FILTER,
                        HiddenFunctions.SHARED,
                        HiddenFunctions.RANDOM,
                        HiddenFunctions.DRAWS,
                        RegressionEntry.ERRORS,
                        Parameter.optional(
                                "endogenous",
                                Type.listOf(Type.SERIES),
                                "series that the errors move though no left side has them; a second equation for one variable is solved for such a one"))
                .example(
                        "system growth {\n  param rate, crowding\n  d(y) / y ~ rate - crowding * y\n  solver: rk4(step: 0.5)\n}")
                .returnsFor(SystemTypes::of)
                .checks(Rule.atMostOne("shared", "random"))
                .expands(written -> (written.has("shared") || written.has("random")) && written.hasKeys()
                        ? Map.of(OWN, OWN_FIT, Pools.POOL, poolOf(written))
                        : Map.of())
                .runs(SystemFunctions::system);
        return Stream.of(
                        List.of(system),
                        LatticeFunctions.all(),
                        List.of(PerturbationFunctions.block()),
                        HiddenFunctions.all(),
                        ReadyMadeFunctions.all(),
                        StabilityFunctions.all(),
                        SdeFunctions.all())
                .flatMap(List::stream)
                .toList();
    }
}
