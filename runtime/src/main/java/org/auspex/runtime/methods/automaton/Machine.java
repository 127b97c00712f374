package org.auspex.runtime.methods.automaton;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.data.value.Diagram;

/**
 * A Mealy machine over 0 and 1. On reading a symbol it follows the arc {@code 2 * state + symbol}, and that arc's output
 * is its prediction of the next symbol.
 */
record Machine(int start, int[] targets, int[] outputs) {
    /** In a sequence, a symbol that is missing. The machine reads its own prediction instead, and is not scored. */
    static final int UNKNOWN = -1;

    /** The five ways in which a child differs from its parent (Fogel, Owens and Walsh, 1966). */
    enum Mutation {
        ADD_STATE,
        REMOVE_STATE,
        CHANGE_START,
        CHANGE_TARGET,
        CHANGE_OUTPUT
    }

    static Machine random(int states, UniformRandomProvider random) {
        return new Machine(
                0,
                random.ints(2L * states, 0, states).toArray(),
                random.ints(2L * states, 0, 2).toArray());
    }

    /** The ring of states that best predicts a sequence by its place in a cycle alone. */
    static Machine cycle(int states, int[] symbols) {
        int[] excessOfOnes = new int[states];
        for (int t = 1; t < symbols.length; t++) {
            if (symbols[t] != UNKNOWN) {
                excessOfOnes[(t - 1) % states] += 2 * symbols[t] - 1;
            }
        }
        return new Machine(
                0,
                IntStream.range(0, 2 * states)
                        .map(arc -> (arc / 2 + 1) % states)
                        .toArray(),
                IntStream.range(0, 2 * states)
                        .map(arc -> excessOfOnes[arc / 2] > 0 ? 1 : 0)
                        .toArray());
    }

    /** The number of states, where one whose arcs lead to the same place counts half: it has less freedom to fit noise. */
    double size() {
        double size = 0;
        for (int arc = 0; arc < targets.length; arc += 2) {
            size += targets[arc] == targets[arc + 1] ? 0.5 : 1;
        }
        return size;
    }

    int states() {
        return targets.length / 2;
    }

    /** The arc followed at each symbol. */
    int[] arcs(int[] symbols) {
        int[] arcs = new int[symbols.length];
        int state = start;
        for (int t = 0; t < symbols.length; t++) {
            int symbol = symbols[t];
            if (symbol == UNKNOWN) {
                // The machine's own prediction stands in.
                symbol = t > 0 ? outputs[arcs[t - 1]] : 0;
            }
            arcs[t] = 2 * state + symbol;
            state = targets[arcs[t]];
        }
        return arcs;
    }

    /** The share of wrong predictions of the symbols from {@code from} up to {@code to}; 0 if there are none to predict. */
    double errorRate(int[] symbols, int from, int to) {
        int[] arcs = arcs(symbols);
        int wrong = 0;
        int scored = 0;
        for (int t = Math.max(1, from); t < to; t++) {
            scored += symbols[t] == UNKNOWN ? 0 : 1;
            wrong += symbols[t] == 1 - outputs[arcs[t - 1]] ? 1 : 0;
        }
        return (double) wrong / Math.max(1, scored);
    }

    /**
     * An arc that a sequence never follows has only drifted, and could throw the machine out of step for good. It becomes a
     * copy of its state's other arc, so that the machine takes a surprise for noise.
     */
    Machine ignoringSurprises(int[] symbols) {
        boolean[] followed = new boolean[targets.length];
        Arrays.stream(arcs(symbols)).forEach(arc -> followed[arc] = true);
        int[] models = IntStream.range(0, targets.length)
                .map(arc -> followed[arc] ? arc : arc ^ 1)
                .toArray();
        return new Machine(
                start,
                Arrays.stream(models).map(arc -> targets[arc]).toArray(),
                Arrays.stream(models).map(arc -> outputs[arc]).toArray());
    }

    Machine mutated(Mutation mutation, int mostStates, UniformRandomProvider random) {
        int states = states();
        int arc = random.nextInt(targets.length);
        return switch (mutation) {
            case ADD_STATE -> states < mostStates ? withState(arc, random) : this;
            case REMOVE_STATE -> states > 1 ? without(arc / 2, random) : this;
            case CHANGE_START -> new Machine(random.nextInt(states), targets, outputs);
            case CHANGE_TARGET -> new Machine(start, changed(targets, arc, random.nextInt(states)), outputs);
            case CHANGE_OUTPUT -> new Machine(start, targets, changed(outputs, arc, 1 - outputs[arc]));
        };
    }

    private static int[] changed(int[] values, int at, int value) {
        int[] copy = values.clone();
        copy[at] = value;
        return copy;
    }

    /** A new state with random arcs, which one old arc now leads to. */
    private Machine withState(int entry, UniformRandomProvider random) {
        int added = states();
        return new Machine(
                start,
                IntStream.concat(Arrays.stream(changed(targets, entry, added)), random.ints(2, 0, added + 1))
                        .toArray(),
                IntStream.concat(Arrays.stream(outputs), random.ints(2, 0, 2)).toArray());
    }

    /** Whatever led to the removed state leads to one other instead. */
    private Machine without(int removed, UniformRandomProvider random) {
        int heir = random.nextInt(states() - 1);
        IntUnaryOperator renumbered = state -> {
            if (state == removed) {
                return heir;
            }
            return state > removed ? state - 1 : state;
        };
        int[] kept = IntStream.range(0, targets.length)
                .filter(arc -> arc / 2 != removed)
                .toArray();
        return new Machine(
                renumbered.applyAsInt(start),
                Arrays.stream(kept).map(arc -> targets[arc]).map(renumbered).toArray(),
                Arrays.stream(kept).map(arc -> outputs[arc]).toArray());
    }

    Diagram draw(String title) {
        List<Diagram.Arrow> arrows = IntStream.range(0, targets.length)
                .mapToObj(arc -> new Diagram.Arrow(arc / 2, targets[arc], arc % 2 + "/" + outputs[arc]))
                .toList();
        return new Diagram(
                title,
                IntStream.range(0, states())
                        .mapToObj(state -> Character.toString('A' + state))
                        .toList(),
                start,
                arrows);
    }
}
