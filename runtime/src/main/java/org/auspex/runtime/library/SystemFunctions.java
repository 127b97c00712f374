package org.auspex.runtime.library;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.models.perturb.ParameterPerturbation;
import org.auspex.runtime.models.perturb.Scheme;
import org.auspex.runtime.models.system.Constraint;
import org.auspex.runtime.models.system.Equation;
import org.auspex.runtime.models.system.Solver;
import org.auspex.runtime.models.system.SystemRecipe;

/** Systems of equations, and schemes that perturb models. */
final class SystemFunctions {
    private static final Builtin RK4 = Builtin.choice("rk4", "the classical fourth-order Runge-Kutta method")
            .takes(Parameter.optional(
                            "step",
                            Type.NUMBER,
                            "in the calendar's unit; it must divide the data's spacing, and is a quarter of it by default")
                    .within(Range.POSITIVE))
            .runs(call ->
                    new Solver(call.has("step") ? OptionalDouble.of(call.number("step")) : OptionalDouble.empty()));

    private static final Builtin NORMAL_PARAMETERS = Builtin.choice("normal", "normal draws around the estimates")
            .takes(
                    Parameter.optional(
                            "of",
                            Type.listOf(Type.SERIES),
                            "the variables whose equations are perturbed; all by default"),
                    Parameter.choice(
                            "covariance",
                            "of the draws",
                            Builtin.word(
                                    ParameterPerturbation.Covariance.FULL,
                                    "that of the estimator, between equations too"),
                            Builtin.word(
                                    ParameterPerturbation.Covariance.ROTATED,
                                    "Pichugin's: uncorrelated along the principal axes of the left sides"),
                            Builtin.word(ParameterPerturbation.Covariance.INDEPENDENT, "each equation on its own")),
                    Parameter.choice(
                            "intercepts",
                            "how they move",
                            Builtin.word(ParameterPerturbation.Intercepts.DRAWN, "with the other coefficients"),
                            Builtin.word(
                                    ParameterPerturbation.Intercepts.TIED,
                                    "recomputed, so that each member's fit passes through the means")),
                    Parameter.truth("matched", false, "give the draws exactly the intended sample mean and covariance"),
                    Parameter.truth("pairs", false, "use each draw with both signs"))
            .runs(call -> new ParameterPerturbation(
                    call.list("of", Series.class),
                    call.word("covariance", ParameterPerturbation.Covariance.class),
                    call.word("intercepts", ParameterPerturbation.Intercepts.class),
                    call.truth("matched"),
                    call.truth("pairs")));

    private SystemFunctions() {}

    static List<Builtin> all() {
        return List.of(
                Builtin.block(
                                "system",
                                "Equations that are linear in their params, estimated by least squares and solved forward."
                                        + " `~` is estimated, `=` is exact, and `given` states a linear equality between params.")
                        .is(Builtin.Trait.EQUATIONS)
                        .takes(
                                Parameter.choice(
                                        "estimate",
                                        "how to estimate",
                                        Builtin.word(
                                                "least_squares",
                                                "equation by equation, together where params are shared or constrained")),
                                Parameter.choice("solver", "how to solve differential equations", RK4))
                        .example(
                                "system growth {\n  param rate, crowding\n  d(y) / y ~ rate - crowding * y\n  solver: rk4(step: 0.5)\n}")
                        .returnsFor(SystemFunctions::systemType)
                        .runs(call -> call.environment()
                                .model(new SystemRecipe(
                                        call.list(Builtin.PARAMS, Symbol.class).stream()
                                                .map(Symbol::label)
                                                .toList(),
                                        call.list(Builtin.EQUATIONS, Equation.class),
                                        call.list(Builtin.GIVEN, Constraint.class),
                                        call.as("solver", Solver.class)))),
                Builtin.block(
                                "perturbation",
                                "What is uncertain in an ensemble forecast; what it leaves out is held fixed. Use it with `predict(..., under:)`.")
                        .takes(
                                Parameter.number(
                                        "members",
                                        Scheme.USUAL_MEMBERS,
                                        Range.whole(2, 10_000_000),
                                        "the size of the ensemble"),
                                Parameter.optional(
                                        "parameters",
                                        Type.choice(NORMAL_PARAMETERS),
                                        "perturbs the estimated coefficients"),
                                Parameter.optional(
                                        "noise",
                                        Type.choice(Builtin.word(
                                                "normal",
                                                "normal errors, correlated between equations as the residuals are")),
                                        "adds an error in every period"),
                                Parameter.number(
                                        "max_diverged",
                                        Scheme.USUAL_MOST_DIVERGED,
                                        Range.between(0, 1),
                                        "the share of members that may blow up before the forecast fails"))
                        .example("perturbation wobble {\n  members: 500\n  parameters: normal(matched: true)\n}")
                        .returns(Type.PERTURBATION.withNumber("members", "the size of the ensemble"))
                        .runs(SystemFunctions::scheme));
    }

    private static Type systemType(Map<String, Type> arguments) {
        List<String> params = arguments
                .getOrDefault(Builtin.PARAMS, Type.UNKNOWN)
                .itemLabels()
                .orElse(List.of());
        List<String> variables =
                arguments.getOrDefault(Builtin.EQUATIONS, Type.UNKNOWN).variables();
        Type equation = ModelTypes.EQUATION
                .with("fitted", Type.SERIES, "of the left side")
                .with("residuals", Type.SERIES, "of the left side");
        Type each = variables.size() == 1 ? Type.SERIES : Type.RECORD.withEach(variables, Type.SERIES);
        return ModelTypes.withCoefficients(ModelTypes.ANY_MODEL, Type.RECORD.withEach(params, Type.NUMBER))
                .with(
                        "fit",
                        Type.RECORD.withEach(variables, equation),
                        "each variable's equation: "
                                + String.join(", ", equation.fields().keySet()))
                .with("fitted", each, "one-step fitted values, by variable if there are several")
                .with("residuals", each, "observed minus fitted, likewise")
                .forecasting(variables);
    }

    private static Scheme scheme(Call call) {
        Optional<ParameterPerturbation> parameters =
                call.optional("parameters", name -> call.as(name, ParameterPerturbation.class));
        if (parameters.isEmpty() && !call.has("noise")) {
            throw Problem.inSpec("this perturbation perturbs nothing")
                    .hint("add `parameters: normal` or `noise: normal`")
                    .failure();
        }
        int members = call.integer("members");
        if (parameters.filter(ParameterPerturbation::pairs).isPresent() && members % 2 == 1) {
            throw Problem.inSpec("pairs need an even number of members, not " + members)
                    .about("members")
                    .failure();
        }
        return new Scheme(members, parameters, call.has("noise"), call.number("max_diverged"));
    }
}
