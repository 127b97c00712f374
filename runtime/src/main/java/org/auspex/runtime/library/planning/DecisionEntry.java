package org.auspex.runtime.library.planning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.EveryKey;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.decision.Allotment;
import org.auspex.runtime.decision.Condition;
import org.auspex.runtime.decision.Decision;
import org.auspex.runtime.decision.Goal;
import org.auspex.runtime.decision.Lever;
import org.auspex.runtime.decision.Trials;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Expansion;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;

/** The block {@code decision}, and the entries that the compiler writes its lines with. */
public final class DecisionEntry {
    /** Entries: a param's value in a trial, its limits, a condition, and a budget. */
    public static final String CHOICE = "choice";

    public static final String LEVER = "lever";
    public static final String CONDITION = "condition";
    public static final String BUDGET = "budget";
    /** Arguments: what gives the params their keys, the aim as it is written, the option that has it, and the budgets. */
    public static final String OVER = "@over";

    public static final String AIM_TEXT = "@aim";
    public static final String SENSE = "@sense";
    public static final String BUDGETS = "@budgets";
    private static final String ALLOTMENT = "@allotment";
    private static final String[] TRIED = {Goal.MAXIMISE, Goal.MINIMISE, Goal.CONDITIONS, Goal.USES, OVER};
    private static final Type AIM = Type.union(Type.NUMBER, Type.SERIES);
    /** It gathers only to learn the keys, and then tries choices in all of them. */
    private static final Builtin ALLOT = Builtin.syntax("allotment")
            .is(Builtin.Trait.TRIES)
            .gathersWith(OVER, call -> new EveryKey(member -> Scalar.of(true)))
            .asksFor(Stream.concat(Stream.of(TRIED), Stream.of(Builtin.PARAMS, BUDGETS))
                    .toArray(String[]::new))
            .runs(DecisionEntry::allot);

    private DecisionEntry() {}

    public static List<Builtin> syntax() {
        return List.of(
                Builtin.syntax(CHOICE)
                        .is(Builtin.Trait.CHOSEN)
                        .asksFor(OVER)
                        .runs(call -> Scalar.of(call.environment().choice(call.text("name")))),
                Builtin.syntax(LEVER).runs(DecisionEntry::lever),
                Builtin.syntax(CONDITION)
                        .runs(call -> Condition.of(
                                call.text("text"),
                                Arrays.stream(Operator.values())
                                        .filter(one -> one.isComparison()
                                                && one.symbol().equals(call.text("comparison")))
                                        .findFirst()
                                        .orElseThrow(),
                                call.value("left"),
                                call.value("right"))),
                Builtin.syntax(BUDGET)
                        .runs(call -> new Allotment.Budget(
                                call.text("text"),
                                call.number("sign") * Condition.numberOf(call.value("limit"), call.text("text")),
                                call.number("sign"))));
    }

    public static Builtin block() {
        return Builtin.block(
                        "decision",
                        "Chooses the `param`s that serve an aim best under `given` conditions; without an aim, those nearest their starts that meet them. `given n in 0..40` makes one whole.")
                .is(Builtin.Trait.TRIES)
                .takes(
                        Parameter.optional(Goal.MAXIMISE, AIM, "any number that follows from the params"),
                        Parameter.optional(Goal.MINIMISE, AIM, "the same, to be least"))
                .checks(Rule.atMostOne(Goal.MAXIMISE, Goal.MINIMISE))
                .asksFor(TRIED)
                .example(
                        "decision seats {\n  param n = 500\n  given n in 300..900\n  given probability(f > n) <= 0.05\n  minimise: n\n}")
                .returnsFor(DecisionEntry::result)
                .expands(written -> written.has(BUDGETS)
                        ? Map.of(
                                ALLOTMENT,
                                Expansion.Step.of(ALLOT)
                                        .passing(OVER)
                                        .passing(TRIED)
                                        .passing(Builtin.PARAMS, BUDGETS, AIM_TEXT, SENSE))
                        : Map.of())
                .runs(call -> {
                    Key key = call.environment().key();
                    Goal goal = new Goal(
                            textOf(call),
                            call.list(Builtin.PARAMS, Lever.class),
                            call.environment().trials(),
                            key);
                    return call.has(ALLOTMENT)
                            ? call.as(ALLOTMENT, Allotment.class).decisionOf(key, goal)
                            : Decision.of(goal);
                });
    }

    private static Type result(Map<String, Type> arguments) {
        Type best = Optional.ofNullable(arguments.get(Builtin.PARAMS))
                .flatMap(params -> params.field("best"))
                .orElse(Type.recordOf(Type.NUMBER));
        return Type.result("decision")
                .with("best", best, "each param's best value")
                .withNumber("value", "the aim there")
                .withNumber("total", "the same; under a budget, its sum over the keys")
                .with("binding", Type.listOf(Type.TEXT), "the conditions and limits that hold the choice back")
                .with(
                        "fresh",
                        Type.RECORD.with("best", best, "").withNumber("value", ""),
                        "`best` and `value` when the search is made again on other random draws");
    }

    private static Goal.Text textOf(Call call) {
        return new Goal.Text(
                call.text(SENSE),
                call.text(AIM_TEXT),
                call.has(ALLOTMENT) || call.function().equals(ALLOT));
    }

    private static Value lever(Call call) {
        Function<String, List<Double>> numbers = name -> call.list(name, Value.class).stream()
                .map(value -> {
                    double number = Condition.numberOf(value, "a limit of " + call.text("name"));
                    if (Double.isNaN(number)) {
                        throw Problem.inData("a limit or the start of `" + call.text("name") + "` has no value")
                                .failure();
                    }
                    return number;
                })
                .toList();
        return Lever.of(
                call.text("name"),
                call.integer("position"),
                numbers.apply("start").stream().mapToDouble(start -> start).findFirst(),
                new Lever.Limits(numbers.apply(">="), numbers.apply(">"), numbers.apply("<="), numbers.apply("<")),
                call.truth("whole"),
                call.optional("among", numbers));
    }

    private static Value allot(Call call) {
        Environment environment = call.environment();
        environment.beginHeavyWork();
        Trials trials = environment.trials();
        Map<Key, Goal> goals = new TreeMap<>();
        for (Key key : EveryKey.Values.of(environment.answers()).whole().keySet()) {
            goals.put(
                    key,
                    new Goal(
                            textOf(call),
                            ListValue.spliced(trials.of(key, Map.of(), Trials.Purpose.SEARCH)
                                            .argument(Builtin.PARAMS))
                                    .map(Lever.class::cast)
                                    .toList(),
                            trials,
                            key));
        }
        return new Allotment(
                        goals,
                        ListValue.spliced(environment.argument(BUDGETS))
                                .map(Allotment.Budget.class::cast)
                                .toList(),
                        environment.workers())
                .checked();
    }
}
