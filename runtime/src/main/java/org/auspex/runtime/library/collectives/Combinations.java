package org.auspex.runtime.library.collectives;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.auspex.runtime.collectives.Adaptation;
import org.auspex.runtime.collectives.Combiner;
import org.auspex.runtime.collectives.Contest;
import org.auspex.runtime.collectives.Stacking;
import org.auspex.runtime.collectives.Weighting;
import org.auspex.runtime.collectives.experts.Ranked;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Score;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
import org.auspex.runtime.library.methods.SelfOrganisingModels;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.gmdh.Search;

/** The choices of a collective's {@code combine:} and {@code train:}. */
final class Combinations {
    static final Type SCORE = Type.choice(Score.ofPoints().stream()
            .map(score -> Builtin.word(score, score.help()))
            .toArray(Builtin[]::new));

    static final Parameter TRAIN = Parameter.choice(
            "train",
            "what the members are judged on",
            Builtin.choice("rolling", "their forecasts of values that they had not seen")
                    .takes(
                            Parameter.number("horizon", 1, Range.whole(1, 10_000), "steps ahead from each origin"),
                            Parameter.optional(
                                            "origins",
                                            Type.NUMBER,
                                            "how many; by default up to 24, within the last third of the history")
                                    .within(Range.whole(1, 10_000)),
                            Parameter.number("step", 1, Range.whole(1, 1_000_000), "the distance between origins"))
                    .runs(call -> new TrainingScheme.Rolling(
                            call.integer("horizon"), call.optional("origins", call::integer), call.integer("step"))),
            Builtin.choice("in_sample", "their fitted values; this rewards overfitting")
                    .runs(call -> new TrainingScheme.InSample()));

    private static final Parameter WINDOW =
            Parameter.number("window", 12, Range.whole(1, 10_000), "how many of the latest origins count");
    private static final Parameter INERTIA = Parameter.number(
            "inertia",
            0.5,
            new Range(0, 1, true, false, false),
            "the share of the previous weights that is kept at each origin");

    static final Parameter COMBINE = Parameter.choice(
            "combine",
            "how",
            Builtin.choice("average", "equal weights").runs(call -> Combiner.AVERAGE),
            ExpertFunctions.RANKED,
            Builtin.choice("median", "the middle member, at each time and quantile")
                    .runs(call -> Combiner.MEDIAN),
            Builtin.choice("trimmed", "the mean without the highest and the lowest")
                    .takes(Parameter.number(
                            "share",
                            0.25,
                            Range.between(0, 0.5),
                            "of the members that is cut at each end, rounded down"))
                    .runs(call -> Combiner.trimmed(call.number("share"))),
            Builtin.choice("fixed", "given weights")
                    .takes(Parameter.required(
                            "weights",
                            Type.union(Type.listOf(Type.NUMBER), Type.recordOf(Type.NUMBER)),
                            "in the members' order or by their names; they sum to 1"))
                    .runs(call -> call.value("weights") instanceof Fields named
                            ? named
                            : new ListValue(call.list("weights", Value.class))),
            Builtin.choice("inverse_error", "weights inverse to each member's error")
                    .takes(Parameter.number(
                            "power", 2, Range.between(0.1, 20), "1 for the mean absolute error, 2 for the mean square"))
                    .runs(call -> Weighting.inverseError(call.number("power"))),
            Builtin.choice("best", "the one member that does best; in a panel, for each key")
                    .is(Builtin.Trait.GIVES_WAY)
                    .takes(Parameter.optional("by", SCORE, "the score").orElse(Scalar.of("rmse")))
                    .runs(call -> Contest.by(call.word("by", Score.class))),
            Builtin.choice("best_subset", "the plain mean of the subset that does best")
                    .takes(Parameter.optional("by", SCORE, "the score").orElse(Scalar.of("rmse")))
                    .runs(call -> Weighting.bestSubset(call.word("by", Score.class))),
            Builtin.choice("min_variance", "Dickinson and Ershov's weights, and a constant that removes the mean error")
                    .takes(
                            Parameter.truth("nonnegative", true, "forbid negative weights"),
                            Parameter.number(
                                    "shrinkage",
                                    0,
                                    Range.between(0, 1),
                                    "how far the errors' correlations are drawn towards zero"))
                    .runs(call -> Weighting.minimumVariance(call.truth("nonnegative"), call.number("shrinkage"))),
            Builtin.choice(
                            "criteria",
                            "the weights that minimise a weighted sum of scores, each relative to the plain average's")
                    .takes(Parameter.required(
                            "priorities", Type.recordOf(Type.NUMBER), "by score, as in [rmse: 2, max_error: 1]"))
                    .runs(call -> Weighting.criteria(priorities(call))),
            Builtin.choice("regression", "least squares on the members, with a constant")
                    .runs(call -> Stacking.regression()),
            Builtin.choice("stepwise", "stepwise regression on the members")
                    .takes(
                            Parameter.truth("products", true, "offer their squares and products too"),
                            Parameter.number("enter", 4, Range.between(0, 1e6), "the F to enter and to leave"))
                    .runs(call -> Stacking.stepwise(call.truth("products"), call.number("enter"))),
            Builtin.choice("principal_components", "least squares on the members' leading components")
                    .takes(Parameter.optional(
                                    "components", Type.NUMBER, "how many; by default those with 95% of the variance")
                            .within(Range.whole(1, 1000)))
                    .runs(call -> Stacking.principalComponents(call.optional("components", call::integer))),
            Builtin.choice("gmdh", "a polynomial of the members, grown by GMDH")
                    .takes(Parameter.choice(
                                    "search", "as in `gmdh`", SelfOrganisingModels.SEARCHES.toArray(Builtin[]::new))
                            .orElse(Scalar.of("multilayer")))
                    .runs(call -> Stacking.gmdh(call.as("search", Search.class))),
            Builtin.choice("bates_granger", "weights inverse to the latest squared errors")
                    .takes(WINDOW, INERTIA)
                    .runs(call -> Adaptation.batesGranger(call.integer("window"), call.number("inertia"))),
            Builtin.choice("newbold_granger", "the weights with the least latest mean square error, none negative")
                    .takes(WINDOW, INERTIA)
                    .runs(call -> Adaptation.newboldGranger(call.integer("window"), call.number("inertia"))),
            Builtin.choice("forgetting", "weights inverse to squared errors that fade with age")
                    .takes(Parameter.number(
                            "factor",
                            0.9,
                            new Range(0, 1, false, true, false),
                            "what is left of an error after each origin"))
                    .runs(call -> Adaptation.forgetting(call.number("factor"))));

    private Combinations() {}

    static void requireWeightsToFit(Call call) {
        if (!(call.value("combine") instanceof Ranked.Rule)) {
            combiner(call);
        }
    }

    /** Fixed weights come as a plain list or record, since they can be checked only against the members. */
    static Combiner combiner(Call call) {
        Value given = call.value("combine");
        if (given instanceof Combiner combiner) {
            return combiner;
        }
        List<String> members = call.labels("members");
        boolean listed = given instanceof ListValue;
        List<Double> inOrder = listed ? call.numbers("combine") : List.of();
        if (listed && inOrder.size() != members.size()) {
            throw Problem.inSpec("there are " + Wording.count(inOrder.size(), "weight") + " for "
                            + Wording.count(members.size(), "member"))
                    .about("combine")
                    .failure();
        }
        Map<String, Double> weights = listed
                ? IntStream.range(0, members.size()).boxed().collect(Collectors.toMap(members::get, inOrder::get))
                : numbers(given.fields(), members, "member", "combine");
        double total = weights.values().stream().mapToDouble(weight -> weight).sum();
        if (!(Math.abs(total - 1) < 1e-6)) {
            throw Problem.inSpec("the weights sum to " + Numbers.rounded(total, 8) + ", not to 1")
                    .about("combine")
                    .failure();
        }
        return Combiner.fixed(weights);
    }

    private static Map<Score, Double> priorities(Call call) {
        Map<Score, Double> priorities = new EnumMap<>(Score.class);
        numbers(
                        call.value("priorities").fields(),
                        Score.ofPoints().stream().map(Score::field).toList(),
                        "score",
                        "priorities")
                .forEach((name, priority) -> priorities.put(Score.valueOf(name.toUpperCase(Locale.ROOT)), priority));
        if (!priorities.values().stream().allMatch(priority -> priority > 0)) {
            throw Problem.inSpec("each priority must be above 0")
                    .about("priorities")
                    .failure();
        }
        return priorities;
    }

    private static Map<String, Double> numbers(Fields record, List<String> allowed, String noun, String argument) {
        Map<String, Double> numbers = new TreeMap<>();
        for (String name : record.names()) {
            if (!allowed.contains(name)) {
                throw Problem.inSpec("there is no " + noun + " `" + name + "`")
                        .hint(Wording.suggest(name, allowed, "they are"))
                        .about(argument)
                        .failure();
            }
            numbers.put(name, ((NumberValue) record.get(name)).number());
        }
        return numbers;
    }
}
