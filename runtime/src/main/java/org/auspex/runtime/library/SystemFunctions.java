package org.auspex.runtime.library;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.Between;
import org.auspex.runtime.systems.Constraint;
import org.auspex.runtime.systems.Equation;
import org.auspex.runtime.systems.Estimation;
import org.auspex.runtime.systems.Lattice;
import org.auspex.runtime.systems.SystemRecipe;
import org.auspex.runtime.systems.SystemText;
import org.auspex.runtime.systems.Unknown;
import org.auspex.runtime.systems.solve.Solver;

/** Systems of equations. */
final class SystemFunctions {
    private static final Builtin RK4 = Builtin.choice("rk4", "the classical fourth-order Runge-Kutta method")
            .takes(Parameter.optional(
                            "step",
                            Type.NUMBER,
                            "in the calendar's unit; it must divide the data's spacing, and is a quarter of it by default, though at most 0.25 under `every:`")
                    .within(Range.POSITIVE))
            .runs(call -> new Solver.Fixed(
                    call.has("step") ? OptionalDouble.of(call.number("step")) : OptionalDouble.empty()));

    private static final Builtin ADAPTIVE = Builtin.choice(
                    "adaptive", "Dormand and Prince's method, which chooses its own steps")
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
            Builtin.word(Between.STEPS, "each value holds until the next"));

    private SystemFunctions() {}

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

    static List<Builtin> all() {
        Builtin system = Builtin.block(
                        "system",
                        "Differential, difference or simultaneous equations, estimated and solved forward."
                                + " `~` is estimated, `=` is exact, and `given` states a linear equality between params."
                                + " `state x = 1` declares a variable of a system that has no data.")
                .is(Builtin.Trait.EQUATIONS)
                .takes(
                        ESTIMATE,
                        Parameter.choice("solver", "how to solve differential equations", ADAPTIVE, RK4),
                        BETWEEN)
                .example(
                        "system growth {\n  param rate, crowding\n  d(y) / y ~ rate - crowding * y\n  solver: rk4(step: 0.5)\n}")
                .returnsFor(SystemFunctions::systemType)
                .runs(call -> call.environment()
                        .model(new SystemRecipe(
                                new SystemText(
                                        call.list(Builtin.PARAMS, Unknown.class),
                                        call.list(Builtin.EQUATIONS, Equation.class),
                                        call.list(Builtin.GIVEN, Constraint.class),
                                        call.as("estimate", Estimation.class),
                                        call.as("solver", Solver.class),
                                        call.word("between", Between.class)),
                                Calendar.COUNTING)));
        return Stream.of(
                        List.of(system, lattice(true), lattice(false), PerturbationFunctions.block()),
                        StabilityFunctions.all(),
                        SdeFunctions.all())
                .flatMap(List::stream)
                .toList();
    }

    private static Builtin lattice(boolean closed) {
        String name = closed ? "ring" : "line";
        Builtin.Builder entry = Builtin.function(
                        name,
                        "Gives a `state` or `param` many sites"
                                + (closed ? ", the last next to the first" : " in a row")
                                + ". Equations write `x[i]` and `x[i - 1]`; results are named `x_1`, `x_2`.")
                .takes(
                        Parameter.required("size", Type.NUMBER, "the number of sites")
                                .within(Range.whole(2, Lattice.MOST_SITES)),
                        Parameter.optional("values", Type.listOf(Type.NUMBER), "one for all sites, or one for each")
                                .orElse(Scalar.of(0)));
        if (!closed) {
            entry.takes(Parameter.optional(
                            "outside",
                            Type.NUMBER,
                            "the value beyond the ends; by default that of the nearest site, so that nothing flows out")
                    .within(Range.ANY));
        }
        return entry.example("system heat {\n  state u = " + name
                        + "(4, values: [1, 0, 0, 0])\n  d(u[i]) = u[i - 1] - 2 * u[i] + u[i + 1]\n}")
                .returns(Syntax.LATTICE)
                .runs(call -> {
                    List<Double> values = call.numbers("values");
                    int size = call.integer("size");
                    if (values.size() != 1 && values.size() != size) {
                        throw Problem.inSpec("there are " + Wording.count(values.size(), "value") + " for " + size
                                        + " sites")
                                .hint("give one for all, or one for each")
                                .about("values")
                                .failure();
                    }
                    return new Lattice(
                            closed,
                            Statistics.tabulate(size, site -> values.get(site % values.size())),
                            call.has("outside") ? OptionalDouble.of(call.number("outside")) : OptionalDouble.empty());
                });
    }

    private static Type systemType(Map<String, Type> arguments) {
        if (arguments.getOrDefault(Builtin.PARAMS, Type.UNKNOWN).parts().stream()
                .anyMatch(part -> part.name().equals(Syntax.LATTICE.name()))) {
            return ModelTypes.withCoefficients(ModelTypes.ANY_MODEL, Type.recordOf(Type.NUMBER))
                    .openTo(Type.UNKNOWN);
        }
        List<String> unknowns = arguments
                .getOrDefault(Builtin.PARAMS, Type.UNKNOWN)
                .itemLabels()
                .orElse(List.of());
        List<String> variables =
                arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).variables();
        List<String> params =
                unknowns.stream().filter(name -> !variables.contains(name)).toList();
        Type equation = ModelTypes.EQUATION
                .with("fitted", Type.SERIES, "of the left side, or of a trajectory's observations")
                .with("residuals", Type.SERIES, "likewise");
        Type each = variables.size() == 1 ? Type.SERIES : Type.RECORD.withEach(variables, Type.SERIES);
        List<String> estimated = arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).parts().stream()
                .flatMap(one -> one.variables().stream())
                .toList();
        String[] exact =
                variables.stream().filter(name -> !estimated.contains(name)).toArray(String[]::new);
        Type system = ModelTypes.withCoefficients(ModelTypes.ANY_MODEL, Type.RECORD.withEach(params, Type.NUMBER))
                .with(
                        "fit",
                        Type.RECORD
                                .withEach(variables, equation)
                                .without("an equation with `=` is not estimated", exact),
                        "each variable's equation: "
                                + String.join(", ", equation.fields().keySet()))
                .with(
                        "initial",
                        Type.RECORD.withEach(variables, Type.NUMBER),
                        "with `estimate: trajectory`, the first state")
                .with("initial_se", Type.RECORD.withEach(variables, Type.NUMBER), "its standard errors")
                .with("fitted", each, "one-step fitted values, by variable if there are several")
                .with("residuals", each, "observed minus fitted, likewise")
                .marked(Type.Mark.ENSEMBLE)
                .forecasting(variables);
        if (estimated.isEmpty() && !variables.isEmpty()) {
            system = system.without(
                    "it estimates nothing, since it has no equation with `~`", "t", "p", "lower", "upper");
        }
        boolean matched = List.of("", "trajectory")
                .contains(arguments.getOrDefault("estimate", Type.UNKNOWN).label());
        return matched
                ? system
                : system.without("only `estimate: trajectory` estimates the first state", "initial", "initial_se");
    }
}
