package org.auspex.runtime.library.collectives;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.collectives.MemberList;
import org.auspex.runtime.collectives.experts.Expert;
import org.auspex.runtime.collectives.experts.Judgements;
import org.auspex.runtime.collectives.experts.Ranked;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.data.Reading;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.autoregression.Deviations;
import org.auspex.runtime.methods.autoregression.OptimalAr;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.SumToOneWeights;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Unknown;

/** Judgement mixed with statistics. */
public final class ExpertFunctions {
    private static final Parameter STEP = Parameter.number(
            "step",
            0.01,
            Range.between(1e-5, 0.5),
            "of the grid on which admissible vectors lie; one over a whole number");
    private static final Type NUMBERS = Type.listOf(Type.NUMBER);

    static final Builtin RANKED = Builtin.choice(
                    "ranked",
                    "a mixture of the members' distributions, weighted by the block's `given` lines about them")
            .takes(STEP)
            .runs(call -> new Ranked.Rule(parts(call)));

    private ExpertFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                Builtin.block(
                                "expert",
                                "A person's view of one series at future times, as a model. State `probabilities`, or name one `param` for each interval and limit them with `given`.")
                        .is(Builtin.Trait.RANDOM)
                        .is(Builtin.Trait.PARAMS)
                        .is(Builtin.Trait.GIVEN)
                        .takes(
                                Parameter.required("about", Type.SERIES, "the series"),
                                Parameter.required(
                                                "at", Type.listOf(Type.TIME), "one time or several, after the history")
                                        .obeying(Rule::notEmpty),
                                Parameter.required(
                                        "edges", NUMBERS, "of the intervals, rising; or such a list for each time"),
                                Parameter.optional(
                                                "probabilities",
                                                NUMBERS,
                                                "of the intervals; or such a list for each time")
                                        .within(Range.between(0, 1)),
                                STEP)
                        .example(
                                "expert planner {\n  about: y\n  at: \"1961-12\"\n  edges: [400, 450, 500, 550]\n  param low, middle, high\n  given high < low < middle\n}")
                        .returnsFor(arguments -> {
                            Type each = Type.RECORD.withEach(
                                    arguments
                                            .getOrDefault(Builtin.PARAMS, Type.UNKNOWN)
                                            .itemLabels()
                                            .orElse(List.of()),
                                    Type.NUMBER);
                            return spread(
                                    Type.MODEL
                                            .with("form", Type.TEXT, "what kind of view it is")
                                            .with(
                                                    "coef",
                                                    each,
                                                    "each unknown probability: its mean over the admissible vectors"),
                                    each);
                        })
                        .checks(ExpertFunctions::requireIntervals)
                        .runs(ExpertFunctions::expert),
                Builtin.function(
                                "optimal_ar",
                                "An autoregression whose trend is the best solution of its own difference equation. For one series, its density is the histogram of deviations from that trend.")
                        .takes(
                                Parameter.required(
                                                "y",
                                                Type.listOf(Type.SERIES),
                                                "the series, or several for the vector form; a transformation written here is undone")
                                        .obeying(Rule::notEmpty),
                                Parameter.optional("order", Type.NUMBER, "the number of lags; chosen unless given")
                                        .within(Range.whole(1, 200)),
                                Parameter.choice(
                                        "start",
                                        "what the forecast starts from",
                                        Builtin.word(
                                                OptimalAr.Start.OPTIMAL,
                                                "the end of the solution nearest to the values"),
                                        Builtin.word(
                                                OptimalAr.Start.STACKED,
                                                "the end of the solution nearest to the vectors of lags"),
                                        Builtin.word(
                                                OptimalAr.Start.QUASI_OPTIMAL,
                                                "the mean of all earlier states, each carried to the end"),
                                        Builtin.word(OptimalAr.Start.LAST, "the last observations")),
                                Parameter.choice(
                                        "criterion",
                                        "what chooses the order",
                                        Builtin.word("aicc", "the corrected Akaike criterion"),
                                        Builtin.word("deviation", "the mean square deviation from the trend")),
                                Parameter.optional("bins", Type.NUMBER, "of the histogram; by default Sturges's number")
                                        .within(Range.whole(1, 1000)),
                                Parameter.optional(
                                                "width",
                                                Type.NUMBER,
                                                "of the histogram's bins, which then have an edge at the trend")
                                        .within(Range.POSITIVE),
                                Parameter.optional(
                                                "skip",
                                                Type.NUMBER,
                                                "how many of the first periods the histogram leaves out")
                                        .within(Range.whole(0, 1_000_000)),
                                Reading.oneOf(
                                        "trend",
                                        "the solution from which deviations are measured",
                                        Stream.of(
                                                Builtin.word("nearest", "the one nearest to the data, which is usual"),
                                                Builtin.word(
                                                        "through_start",
                                                        "the one that the forecast continues, solved backwards"))))
                        .checks(Rule.atMostOne("bins", "width"))
                        .example(
                                "model swings = optimal_ar(log(y), order: 12, start: quasi_optimal)\nmodel binned = optimal_ar(y, order: 1, start: quasi_optimal, trend: through_start, skip: 120, width: 50)")
                        .returnsFor(arguments -> (arguments
                                                        .getOrDefault("y", Type.SERIES)
                                                        .kind()
                                                == Type.Kind.SERIES
                                        ? ModelTypes.univariateOpen()
                                        : Type.MODEL.openTo(Type.UNKNOWN))
                                .withNumber("order", "the number of lags")
                                .withNumber("largest_root", "above 1 when the model is explosive"))
                        .runs(call -> call.environment()
                                .model(new OptimalAr(
                                                call.optional("order", call::integer),
                                                call.word("start", OptimalAr.Start.class),
                                                call.text("criterion").equals("deviation"),
                                                new Deviations(
                                                        call.has("trend")
                                                                && call.text("trend")
                                                                        .equals("through_start"),
                                                        call.optional("skip", call::integer)
                                                                .orElse(0),
                                                        call.optional("bins", call::integer),
                                                        call.optional("width", call::number)))
                                        .of(call.list("y", Series.class)))));
    }

    /** Adds the fields that say how far the admissible vectors differ. */
    static Type spread(Type model, Type each) {
        return model.with("se", each, "from judgements: the sd over the admissible vectors")
                .with("sampling_error", each, "the standard error of their mean; 0 when they were counted")
                .withNumber("vectors", "their number; missing when they were sampled");
    }

    private static int parts(Call call) {
        double parts = 1 / call.number("step");
        if (Math.abs(parts - Math.rint(parts)) > 1e-6 * parts) {
            throw Problem.inSpec("`step` must be one over a whole number")
                    .hint("try `1 / " + Math.round(parts) + "`")
                    .about("step")
                    .failure();
        }
        return (int) Math.round(parts);
    }

    static Recipe ranked(Call call, List<Value> members, Ranked.Rule rule) {
        return new Ranked(
                MemberList.of(members),
                new Judgements(
                        MemberList.namesOf(members),
                        new int[] {members.size()},
                        call.list(Builtin.GIVEN, Constraint.class),
                        rule.parts(),
                        "members' weights"),
                call.environment().seed());
    }

    private static void requireIntervals(Call call) {
        int times = call.list("at", Scalar.class).size();
        List<double[]> edges = byTime(call, "edges", times);
        edges.forEach(ExpertFunctions::requireRising);
        boolean unknown = !call.list(Builtin.PARAMS, Unknown.class).isEmpty();
        if (unknown == call.has("probabilities")) {
            throw Problem.inSpec(
                            "an expert needs either `probabilities:` or a `param` line" + (unknown ? ", not both" : ""))
                    .hint("a known probability among unknown ones is written `given low == 0.2`")
                    .failure();
        }
        List<double[]> stated = unknown ? List.of() : byTime(call, "probabilities", times);
        IntStream.range(0, stated.size())
                .forEach(time -> requireDistribution(stated.get(time), edges.get(time).length - 1));
    }

    private static Value expert(Call call) {
        Series variable = call.series("about");
        List<Long> indices = Expert.indicesOf(
                variable, call.list("at", Scalar.class).stream().map(Times::of).toList());
        List<double[]> edges = byTime(call, "edges", indices.size());
        List<Unknown> params = call.list(Builtin.PARAMS, Unknown.class);
        List<double[]> stated = params.isEmpty() ? byTime(call, "probabilities", indices.size()) : List.of();
        return call.environment()
                .model(new Expert(
                        call.declaration(),
                        variable,
                        indices,
                        edges,
                        stated.stream().map(SumToOneWeights::normalised).toList(),
                        params.isEmpty() ? Optional.empty() : Optional.of(judgements(call, params, edges)),
                        call.environment().seed()));
    }

    private static Judgements judgements(Call call, List<Unknown> params, List<double[]> edges) {
        int[] sizes = edges.stream().mapToInt(own -> own.length - 1).toArray();
        boolean shared = Arrays.stream(sizes).allMatch(size -> size == params.size());
        if (!shared && Arrays.stream(sizes).sum() != params.size()) {
            throw Problem.inSpec("there are " + Wording.count(params.size(), "param") + " for "
                            + Wording.count(Arrays.stream(sizes).sum(), "interval"))
                    .hint("name one for each interval, in order")
                    .about("edges")
                    .failure();
        } else if (Arrays.stream(sizes).anyMatch(size -> size < 2)) {
            throw Problem.inSpec("one interval leaves nothing unknown")
                    .hint("write `probabilities: [1]`")
                    .about("edges")
                    .failure();
        }
        for (Unknown param : params) {
            if (param.isState() || param.start().isPresent() || param.lattice().isPresent()) {
                throw Problem.inSpec("`" + param.name() + "` must be a plain `param`, without a value")
                        .hint("to fix it, write `given " + param.name() + " == 0.2`")
                        .failure();
            }
        }
        Judgements judgements = new Judgements(
                params.stream().map(Unknown::name).toList(),
                shared ? new int[] {params.size()} : sizes,
                call.list(Builtin.GIVEN, Constraint.class),
                parts(call),
                "probabilities");
        judgements.check();
        return judgements;
    }

    /** One list of numbers for all times, or a list of such lists. */
    private static List<double[]> byTime(Call call, String name, int times) {
        if (call.value(name) instanceof ListValue lists
                && lists.items().stream().anyMatch(ListValue.class::isInstance)) {
            if (lists.items().size() != times) {
                throw Problem.inSpec("`" + name + "` has "
                                + Wording.count(lists.items().size(), "list") + " for " + Wording.count(times, "time"))
                        .about(name)
                        .failure();
            }
            return lists.items().stream()
                    .map(own -> byTime(call.with(name, own), name, 1).get(0))
                    .toList();
        }
        return Collections.nCopies(
                times,
                call.numbers(name).stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static void requireRising(double[] edges) {
        if (edges.length < 2) {
            throw Problem.inSpec("an interval needs two edges").about("edges").failure();
        }
        for (int i = 1; i < edges.length; i++) {
            if (!(edges[i - 1] < edges[i])) {
                throw Problem.inSpec("the edges must rise, but " + Numbers.brief(edges[i]) + " follows "
                                + Numbers.brief(edges[i - 1]))
                        .about("edges")
                        .failure();
            }
        }
    }

    private static void requireDistribution(double[] probabilities, int intervals) {
        if (probabilities.length != intervals) {
            throw Problem.inSpec("the edges make " + Wording.count(intervals, "interval")
                            + ", but the probabilities are " + probabilities.length)
                    .about("probabilities")
                    .failure();
        } else if (Math.abs(Statistics.sum(probabilities) - 1) > 1e-6) {
            throw Problem.inSpec("the probabilities sum to " + Numbers.rounded(Statistics.sum(probabilities), 8)
                            + ", not to 1")
                    .about("probabilities")
                    .failure();
        }
    }
}
