package org.auspex.runtime.library.systems;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Finding;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.library.data.Reading;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.numerics.Seed;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.observed.WrittenEquations;
import org.auspex.runtime.systems.stability.Evolution;
import org.auspex.runtime.systems.stability.Flow;
import org.auspex.runtime.systems.stability.GrowingVectors;
import org.auspex.runtime.systems.stability.InformationOrdering;
import org.auspex.runtime.systems.stability.Stability;

/** Where a system rests, and how its perturbations grow. */
final class StabilityFunctions {
    static final Parameter INTERVAL = Parameter.required(
                    "interval", Type.NUMBER, "the time over which growth is measured, in the calendar's unit")
            .within(Range.POSITIVE);
    static final Parameter ERROR = Parameter.required(
            "error",
            Type.recordOf(Type.NUMBER),
            "the sd of each state's measurement, like `[x: 0.1, y: 2]`; it also sets the energy norm");

    static final Parameter DIFFERENCE = Parameter.choice(
            "difference",
            "what a bred run is compared with",
            Builtin.word("control", "the unperturbed run"),
            Builtin.word("start", "the initial state"));
    private static final Parameter UNITS =
            Parameter.optional("error", ERROR.type(), "each state's unit in the energy norm; 1 by default");
    private static final Parameter SYSTEM =
            Parameter.required("system", Type.MODEL, "a system whose equations do not depend on the time");
    private static final Parameter ANY_SYSTEM = Parameter.required(
            "system",
            Type.MODEL,
            "of differential or difference equations, which may hold the time, regressors and lags");
    private static final Parameter REGRESSORS = Reading.oneOf(
            "regressors",
            "their values after the start",
            Stream.of(
                    Builtin.word("held", "at the last, which is usual"),
                    Builtin.word("known", "as the data give them")));
    private static final Parameter VECTORS = Parameter.optional(
                    "vectors", Type.NUMBER, "how many; by default, as many as there are states")
            .within(Range.whole(1, 10_000));
    private static final Type GROWING = Type.result("set of vectors")
            .with("growth", Type.listOf(Type.NUMBER), "the factor by which each vector's norm grows")
            .with("vectors", Type.listOf(Type.recordOf(Type.NUMBER)), "each of norm 1, by state");
    private static final String EXAMPLE = "system pond {\n  state n = 1\n  d(n) = n * (1 - n / 10)\n}\n";

    private StabilityFunctions() {}

    static List<Builtin> all() {
        return List.of(
                Builtin.function(
                                "equilibria",
                                "The states at which a system of differential or difference equations rests, and whether it returns to them.")
                        .is(Builtin.Trait.RANDOM)
                        .takes(SYSTEM)
                        .example(EXAMPLE + "let rest = equilibria(pond)")
                        .returns(
                                Type.result("set of equilibria")
                                        .withNumber("count", "how many were found")
                                        .with(
                                                "points",
                                                Type.listOf(Type.RECORD
                                                        .with("state", Type.recordOf(Type.NUMBER), "")
                                                        .with("stability", Type.TEXT, "")
                                                        .with("real", Type.listOf(Type.NUMBER), "")
                                                        .with("imaginary", Type.listOf(Type.NUMBER), "")
                                                        .withNumber("growth", "")
                                                        .with("structure", Type.recordOf(Type.NUMBER), "")
                                                        .withNumber("stable_share", "")),
                                                "each has `state`, `stability`, its eigenvalues' `real` and `imaginary` parts, the dominant one's `growth` and `structure`, and `stable_share` among perturbed params"))
                        .runs(call -> system(call, equations -> equations.requireSteady("system"))
                                .equilibria(call.environment().seed())),
                Builtin.function(
                                "singular_vectors",
                                "The small perturbations of the present state that grow most over an interval.")
                        .takes(ANY_SYSTEM, INTERVAL, VECTORS, UNITS, REGRESSORS)
                        .example(EXAMPLE + "let axes = singular_vectors(pond, interval: 1)")
                        .returns(GROWING)
                        .runs(call -> {
                            Evolution flow = evolution(call);
                            return GrowingVectors.singular(
                                            flow, errorsOf(flow, call), call.number("interval"), count(flow, call))
                                    .finding("Singular vectors");
                        }),
                Builtin.function(
                                "bred_vectors",
                                "Perturbations of the size of the errors, grown and rescaled until their growth settles.")
                        .is(Builtin.Trait.RANDOM)
                        .takes(ANY_SYSTEM, INTERVAL, ERROR, VECTORS, DIFFERENCE, REGRESSORS)
                        .example(EXAMPLE + "let bred = bred_vectors(pond, interval: 1, error: [n: 0.01])")
                        .returns(GROWING)
                        .runs(call -> {
                            Evolution flow = evolution(call);
                            return GrowingVectors.bred(
                                            flow,
                                            errorsOf(flow, call),
                                            call.number("interval"),
                                            count(flow, call),
                                            fromStart(call),
                                            call.environment().seed())
                                    .finding("Bred vectors");
                        }),
                Builtin.function(
                                "information_ordering",
                                "Ranks a system's states by what observing them tells of its fast-growing perturbations.")
                        .takes(
                                SYSTEM,
                                INTERVAL,
                                Parameter.number(
                                        "samples",
                                        200,
                                        Range.whole(2, 100_000),
                                        "at how many states a leading vector is found"),
                                Parameter.number(
                                        "spin_up", 0, Range.between(0, 1e6), "the time to run before the first"),
                                Parameter.optional(
                                                "factors",
                                                Type.NUMBER,
                                                "how many principal components; by default, enough for 80% of the variance")
                                        .within(Range.whole(1, 10_000)),
                                UNITS,
                                Reading.oneOf(
                                        "at",
                                        "which states",
                                        Stream.of(
                                                Builtin.word(
                                                        "solution",
                                                        "an interval apart along the solution, which is usual"),
                                                Builtin.word("data", "as observed, or as estimated from the data"))),
                                Reading.oneOf(
                                        "vectors",
                                        "which perturbations",
                                        Stream.of(
                                                Builtin.word("singular", "which is usual"),
                                                Builtin.word("bred", "of the size of `error`, as Pichugin has them"))),
                                Parameter.optional("difference", DIFFERENCE.type(), DIFFERENCE.help()))
                        .checks(
                                Rule.that(
                                        call -> !isChosen(call, "vectors", "bred") || call.has("error"),
                                        "vectors",
                                        "bred vectors need `error:`, which sets their size"),
                                Rule.that(
                                        call -> !call.has("difference") || isChosen(call, "vectors", "bred"),
                                        "difference",
                                        "`difference:` goes with `vectors: bred`"))
                        .example(
                                "system lorenz {\n  state u = 1, v = 1, w = 20\n  d(u) = 10 * (v - u)\n  d(v) = u * (28 - w) - v\n  d(w) = u * v - 8 / 3 * w\n}\nlet where = information_ordering(lorenz, interval: 0.2, samples: 50)")
                        .returns(Type.result("ordering")
                                .with("order", Type.listOf(Type.TEXT), "the states, best first")
                                .with("gains", Type.listOf(Type.NUMBER), "what each adds to those before it, in nats")
                                .with("rank", Type.recordOf(Type.NUMBER), "each state's place")
                                .withNumber("information", "that of all the states")
                                .withNumber("factors", "how many were used"))
                        .runs(StabilityFunctions::ordering),
                Builtin.function(
                                "lyapunov",
                                "The long-run growth rates of perturbations, largest first. A positive one means chaos.")
                        .takes(
                                ANY_SYSTEM,
                                Parameter.required("span", Type.NUMBER, "the time to average over")
                                        .within(Range.POSITIVE),
                                Parameter.optional(
                                                "interval",
                                                Type.NUMBER,
                                                "the time between orthogonalisations; a tenth of a period by default, and always one period for difference equations")
                                        .within(Range.POSITIVE),
                                Parameter.optional(
                                                "exponents",
                                                Type.NUMBER,
                                                "how many; by default, as many as there are states")
                                        .within(Range.whole(1, 10_000)),
                                REGRESSORS)
                        .example(
                                EXAMPLE
                                        + "let exponents = lyapunov(pond, span: 50)\nsystem logistic {\n  state x = 0.3\n  x = 3.9 * lag(x) * (1 - lag(x))\n}\nexpect lyapunov(logistic, span: 1000)[1] > 0")
                        .returns(Type.listOf(Type.NUMBER))
                        .runs(call -> ListValue.of(evolution(call)
                                .exponents(
                                        call.number("span"),
                                        call.optional("interval", call::number),
                                        call.optional("exponents", call::integer)))));
    }

    private static Finding ordering(Call call) {
        Flow flow = system(call).flow();
        double[] errors = errorsOf(flow, call);
        double interval = call.number("interval");
        List<double[]> states = isChosen(call, "at", "data")
                ? pastStates(call)
                : InformationOrdering.alongSolution(flow, interval, call.integer("samples"), call.number("spin_up"));
        // The stream is fixed, since a bred vector forgets where it began.
        Function<Flow, GrowingVectors> growing = isChosen(call, "vectors", "bred")
                ? here -> GrowingVectors.bred(here, errors, interval, 1, fromStart(call), new Seed(0))
                : here -> GrowingVectors.singular(here, errors, interval, 1);
        return InformationOrdering.of(
                        flow.names(),
                        InformationOrdering.sample(flow, states, errors, growing),
                        call.optional("factors", call::integer))
                .finding();
    }

    /** As many as {@code samples} allows, evenly spread. */
    private static List<double[]> pastStates(Call call) {
        List<double[]> all = system(call).pastStates();
        if (all.size() < 2) {
            throw Problem.inData("`at: data` needs the whole state at two times or more")
                    .hint("give the system data, as `assimilate` does")
                    .about("at")
                    .failure();
        }
        int count = Math.min(all.size(), call.integer("samples"));
        return IntStream.range(0, count)
                .mapToObj(k -> all.get((int) ((long) k * all.size() / count)))
                .toList();
    }

    private static boolean isChosen(Call call, String option, String word) {
        return call.has(option) && call.text(option).equals(word);
    }

    private static Evolution evolution(Call call) {
        return withTangent(call).evolution(isChosen(call, "regressors", "known"));
    }

    private static Stability withTangent(Call call) {
        return system(call, equations -> equations.requireTangent("system"));
    }

    private static Stability system(Call call) {
        return system(call, equations -> equations.requireAutonomous("system"));
    }

    private static Stability system(Call call, Consumer<WrittenEquations> requirement) {
        Model model = call.as("system", Model.class);
        WrittenEquations system = WrittenEquations.of(model, "system");
        requirement.accept(system);
        return system.stabilityOf(model.fitted().unwrapped());
    }

    private static int count(Evolution flow, Call call) {
        return call.optional("vectors", call::integer).orElse(flow.size());
    }

    private static double[] errorsOf(Evolution flow, Call call) {
        return call.has("error")
                ? flow.inOrder(withTangent(call).bySite(errors(call)), "error")
                : Statistics.filled(flow.size(), 1);
    }

    /** The argument {@code error}, by name in alphabetical order. */
    static Map<String, Double> errors(Call call) {
        Map<String, Double> errors = new TreeMap<>();
        Fields given = call.value("error").fields();
        for (String name : given.names()) {
            if (!(given.get(name) instanceof NumberValue error
                    && error.number() > 0
                    && Double.isFinite(error.number()))) {
                throw Problem.inSpec("the error of `" + name + "` must be a number above 0")
                        .about("error")
                        .failure();
            }
            errors.put(name, error.number());
        }
        return errors;
    }

    static boolean fromStart(Call call) {
        return isChosen(call, "difference", "start");
    }
}
