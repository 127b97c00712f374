package org.auspex.runtime.library.methods;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.library.model.ModelTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Range;
import org.auspex.runtime.library.table.Rule;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.methods.automaton.Automaton;
import org.auspex.runtime.methods.automaton.Evolution;
import org.auspex.runtime.methods.automaton.GivenMachine;

/** The table's entry for {@code automaton}. */
final class AutomatonEntry {
    private static final int MOST_STATES = 16;
    private static final int MOST_CLASSES = 8;
    private static final int KINDS_OF_MUTATION = 5;
    private static final Range CODE = Range.whole(-1_000_000, 1_000_000);

    private static final Builtin MEALY = Builtin.choice(
                    "mealy", "a machine by its arcs: state by state, one for each class that it may read")
            .takes(
                    Parameter.required(
                                    "next",
                                    Type.listOf(Type.NUMBER),
                                    "the state that each arc leads to, counted from 1")
                            .within(Range.whole(1, MOST_STATES)),
                    Parameter.required("predicts", Type.listOf(Type.NUMBER), "the class that each arc predicts")
                            .within(CODE),
                    Parameter.number("first", 1, Range.whole(1, MOST_STATES), "the state that reads the first value"))
            .runs(call -> new GivenMachine(call.integers("next"), call.integers("predicts"), call.integer("first")));

    private AutomatonEntry() {}

    static Builtin automaton() {
        return Builtin.function(
                        "automaton",
                        "Evolves Mealy machines that predict a series of 0 and 1, or of a few `classes`. For 0 and 1, a forecast's `.mean` is the probability of 1.")
                .is(Builtin.Trait.RANDOM)
                .takes(
                        Parameter.required(
                                "y",
                                Type.SERIES,
                                "zeros and ones, such as `binarize` gives, or the codes of the `classes`"),
                        Parameter.number("machines", 3, Range.whole(1, 4), "how many evolve apart and then vote"),
                        Parameter.number("max_states", 8, Range.whole(1, MOST_STATES), "of a machine"),
                        Parameter.number(
                                "penalty", 0.01, Range.between(0, 1), "what each state adds to the error rate"),
                        Parameter.number(
                                "checking",
                                0.33,
                                Range.between(0, 0.8),
                                "the share at the end that evolution does not see, and that gives the probabilities"),
                        Parameter.truth("adaptive", true, "make the mutations that have helped likelier"),
                        Parameter.number("target_error", 0, Range.between(0, 1), "stop at this error rate"),
                        Parameter.number(
                                "mutations", 30_000, Range.whole(1, 10_000_000), "stop after this many children"),
                        Parameter.optional("successes", Type.NUMBER, "stop after this many improvements")
                                .within(Range.whole(1, 10_000_000)),
                        Parameter.optional(
                                        "classes",
                                        Type.listOf(Type.NUMBER),
                                        "the values that `y` can take, taken as states without an order; `[0, 1]` by default")
                                .within(CODE),
                        Parameter.optional(
                                "start",
                                Type.listOf(Type.choice(MEALY)),
                                "the machine that evolution starts from: one for all, or one for each"),
                        Parameter.optional(
                                        "chances",
                                        Type.listOf(Type.NUMBER),
                                        "of the five mutations, in proportion: adding a state, removing one, and changing the first state, an arc's end and a prediction; equal by default")
                                .within(Range.between(0, 1e6)))
                .checks(
                        Rule.that(
                                call -> !call.has("classes") || areClasses(call.integers("classes")),
                                "classes",
                                "`classes` is 2 to " + MOST_CLASSES + " different numbers, in rising order"),
                        Rule.that(
                                call -> !call.has("chances") || areChances(call.numbers("chances")),
                                "chances",
                                "`chances` is five numbers, not all 0",
                                "they are for adding a state, removing one, and changing the first state, an arc's end and a prediction"))
                .example(
                        "model ups = automaton(binarize(diff(y), by: 0), mutations: 5000)\nmodel moves = automaton((y > lag(y)) + (y > 1.1 * lag(y)), classes: [0, 1, 2], mutations: 2000,\n  start: mealy(next: [1, 1, 1], predicts: [0, 1, 2]), chances: [2, 1, 1, 3, 3])")
                .returns(ModelTypes.univariate()
                        .withNumber("error_rate", "of the vote, on the checking sequence")
                        .with("states", Type.listOf(Type.NUMBER), "of each machine")
                        .with(
                                "checking_errors",
                                Type.listOf(Type.NUMBER),
                                "each one's error rate on the checking sequence")
                        .with("stopped_by", Type.listOf(Type.TEXT), "the rule that ended each evolution"))
                .runs(call -> call.model(new Automaton(
                        new Evolution(
                                call.integer("max_states"),
                                call.number("penalty"),
                                call.numbers("chances"),
                                call.truth("adaptive"),
                                call.number("target_error"),
                                call.integer("mutations"),
                                call.optional("successes", call::integer).orElse(Integer.MAX_VALUE)),
                        call.number("checking"),
                        call.integer("machines"),
                        classes(call),
                        starts(call),
                        call.environment().seed())));
    }

    private static boolean areClasses(List<Integer> codes) {
        return codes.size() >= 2
                && codes.size() <= MOST_CLASSES
                && codes.equals(codes.stream().distinct().sorted().toList());
    }

    private static boolean areChances(List<Double> chances) {
        return chances.size() == KINDS_OF_MUTATION && chances.stream().anyMatch(chance -> chance > 0);
    }

    private static List<Integer> classes(Call call) {
        return call.has("classes") ? call.integers("classes") : Automaton.BINARY;
    }

    private static List<GivenMachine> starts(Call call) {
        List<GivenMachine> starts = call.list("start", GivenMachine.class);
        int machines = call.integer("machines");
        if (call.has("start") && starts.size() != 1 && starts.size() != machines) {
            throw Problem.inSpec("`start` has " + starts.size() + " machines, and `machines` is " + machines)
                    .hint("give one for all, or one for each")
                    .about("start")
                    .failure();
        }
        starts.forEach(start -> start.require(classes(call), call.integer("max_states")));
        return starts;
    }
}
