package org.auspex.runtime.library.systems;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.scheme.InitialPerturbation;
import org.auspex.runtime.model.scheme.ParameterPerturbation;
import org.auspex.runtime.model.scheme.Scheme;

/** Schemes that say what is uncertain in an ensemble. */
final class PerturbationFunctions {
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
                    call.truth("pairs"),
                    0));

    private static final Builtin BOOTSTRAP = Builtin.choice(
                    "bootstrap", "estimated again from the fitted values plus resampled residuals")
            .takes(Parameter.number(
                    "replicates", 1000, Range.whole(2, 100_000), "how often; the members take them in turn"))
            .runs(call -> ParameterPerturbation.bootstrap(call.integer("replicates")));

    private static final Type INITIAL = Type.choice(
            Builtin.choice("random", "normal measurement errors of the variables that `error` names")
                    .takes(StabilityFunctions.ERROR)
                    .runs(call -> new InitialPerturbation(
                            InitialPerturbation.Kind.RANDOM, StabilityFunctions.errors(call), 0, 0, false)),
            growing(InitialPerturbation.Kind.BRED, "bred vectors"),
            growing(InitialPerturbation.Kind.EIGENVECTORS, "the leading eigenvectors of the tangent model"),
            growing(InitialPerturbation.Kind.SINGULAR, "the leading singular vectors of the tangent model"));

    private PerturbationFunctions() {}

    private static Builtin growing(InitialPerturbation.Kind kind, String help) {
        return Builtin.choice(kind.name().toLowerCase(Locale.ROOT), help)
                .takes(
                        StabilityFunctions.INTERVAL,
                        StabilityFunctions.ERROR,
                        Parameter.number("vectors", 1, Range.whole(1, 10_000), "how many"))
                .takes(
                        kind == InitialPerturbation.Kind.BRED
                                ? new Parameter[] {StabilityFunctions.DIFFERENCE}
                                : new Parameter[0])
                .runs(call -> new InitialPerturbation(
                        kind,
                        StabilityFunctions.errors(call),
                        call.integer("vectors"),
                        call.number("interval"),
                        StabilityFunctions.fromStart(call)));
    }

    static Builtin block() {
        return Builtin.block(
                        "perturbation",
                        "What is uncertain in an ensemble forecast; what it leaves out is held fixed. Use it with `predict(..., under:)`.")
                .takes(
                        Parameter.number(
                                "members",
                                Scheme.USUAL_MEMBERS,
                                Range.whole(2, 100_000_000),
                                "the size of the ensemble"),
                        Parameter.optional(
                                "parameters",
                                Type.choice(NORMAL_PARAMETERS, BOOTSTRAP),
                                "perturbs the estimated coefficients"),
                        Parameter.optional(
                                "ranges",
                                Type.recordOf(Type.listOf(Type.NUMBER)),
                                "draws fixed params of a system uniformly, like `[rate: [0.9, 1.1]]`"),
                        Parameter.optional(
                                "initial", INITIAL, "perturbs a system's starting state, in plus-minus pairs"),
                        Parameter.optional(
                                "noise",
                                Type.choice(
                                        Builtin.word(
                                                Scheme.Noise.NORMAL,
                                                "normal errors, correlated between equations as the residuals are"),
                                        Builtin.word(
                                                Scheme.Noise.RESAMPLED,
                                                "the errors of a past period, drawn at random")),
                                "adds an error in every period"),
                        Parameter.number(
                                "max_diverged",
                                Scheme.USUAL_MOST_DIVERGED,
                                Range.between(0, 1),
                                "the share of members that may blow up before the forecast fails"))
                .example("perturbation wobble {\n  members: 500\n  parameters: normal(matched: true)\n}")
                .returns(Type.PERTURBATION
                        .withNumber("members", "the size of the ensemble")
                        .with("uncertain", Type.TEXT, "what is perturbed, in words"))
                .runs(PerturbationFunctions::scheme);
    }

    private static Scheme scheme(Call call) {
        Optional<ParameterPerturbation> parameters =
                call.optional("parameters", name -> call.as(name, ParameterPerturbation.class));
        Optional<InitialPerturbation> initial =
                call.optional("initial", name -> call.as(name, InitialPerturbation.class));
        if (parameters.isEmpty() && initial.isEmpty() && !call.has("noise") && !call.has("ranges")) {
            throw Problem.inSpec("this perturbation perturbs nothing")
                    .hint("add `parameters: normal`, `noise: normal` or `initial:`")
                    .failure();
        }
        int members = call.integer("members");
        if ((initial.isPresent()
                        || parameters.filter(ParameterPerturbation::pairs).isPresent())
                && members % 2 == 1) {
            throw Problem.inSpec("pairs need an even number of members, not " + members)
                    .about("members")
                    .failure();
        }
        Map<String, double[]> ranges = new TreeMap<>();
        Fields given =
                call.optional("ranges", name -> call.value(name).fields()).orElse(Fields.NONE);
        for (String name : given.names()) {
            double[] ends = numbersIn(given.get(name));
            if (ends.length != 2 || !(ends[0] < ends[1])) {
                throw Problem.inSpec("the range of `" + name + "` is two numbers, the lower first")
                        .about("ranges")
                        .failure();
            }
            ranges.put(name, ends);
        }
        return new Scheme(
                members,
                parameters,
                ranges,
                initial,
                call.has("noise") ? call.word("noise", Scheme.Noise.class) : Scheme.Noise.NONE,
                call.number("max_diverged"));
    }

    /** None unless it is a list; an item that is not a number is missing. */
    private static double[] numbersIn(Value range) {
        if (!(range instanceof ListValue list)) {
            return new double[0];
        }
        return list.items().stream()
                .mapToDouble(end -> end instanceof NumberValue number ? number.number() : Double.NaN)
                .toArray();
    }
}
