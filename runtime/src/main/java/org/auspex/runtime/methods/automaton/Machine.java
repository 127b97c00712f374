package org.auspex.runtime.methods.automaton;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.auspex.runtime.data.value.Diagram;
import org.auspex.runtime.distribution.Classes;

/**
 * A Mealy machine over some symbols, numbered from 0. On reading one it follows the arc {@code alphabet * state + symbol}, and that
 * arc's output is its prediction of the next symbol.
 *
 * @param alphabet the number of symbols
 */
record Machine(int alphabet, int start, int[] targets, int[] outputs) {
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

    static Machine random(int alphabet, int states, UniformRandomProvider random) {
        long arcs = (long) alphabet * states;
        return new Machine(
                alphabet,
                0,
                random.ints(arcs, 0, states).toArray(),
                random.ints(arcs, 0, alphabet).toArray());
    }

    /** The one state that predicts what it has just read. */
    static Machine echo(int alphabet) {
        return new Machine(
                alphabet, 0, new int[alphabet], IntStream.range(0, alphabet).toArray());
    }

    /** The ring of states that best predicts a sequence by its place in a cycle alone. */
    static Machine cycle(int alphabet, int states, int[] symbols) {
        double[][] counts = new double[states][alphabet];
        for (int t = 1; t < symbols.length; t++) {
            if (symbols[t] != UNKNOWN) {
                counts[(t - 1) % states][symbols[t]]++;
            }
        }
        return new Machine(
                alphabet,
                0,
                IntStream.range(0, alphabet * states)
                        .map(arc -> (arc / alphabet + 1) % states)
                        .toArray(),
                IntStream.range(0, alphabet * states)
                        .map(arc -> Classes.likeliest(counts[arc / alphabet]))
                        .toArray());
    }

    /** The number of states, where one whose arcs lead to fewer places counts for less: it has less freedom to fit noise. */
    double size() {
        int places = 0;
        for (int first = 0; first < targets.length; first += alphabet) {
            int reached = 0;
            for (int arc = first; arc < first + alphabet; arc++) {
                reached |= 1 << targets[arc];
            }
            places += Integer.bitCount(reached);
        }
        return (double) places / alphabet;
    }

    int states() {
        return targets.length / alphabet;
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
            arcs[t] = alphabet * state + symbol;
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
            wrong += symbols[t] != UNKNOWN && symbols[t] != outputs[arcs[t - 1]] ? 1 : 0;
        }
        return (double) wrong / Math.max(1, scored);
    }

    /**
     * An arc that a sequence never follows has only drifted, and could throw the machine out of step for good. It becomes a copy of another arc of its state, so that the machine takes a surprise for noise.
     */
    Machine ignoringSurprises(int[] symbols) {
        boolean[] followed = new boolean[targets.length];
        Arrays.stream(arcs(symbols)).forEach(arc -> followed[arc] = true);
        int[] models = IntStream.range(0, targets.length)
                .map(arc -> IntStream.range(0, alphabet)
                        .map(shift -> sibling(arc, shift))
                        .filter(other -> followed[other])
                        .findFirst()
                        .orElse(sibling(arc, 1)))
                .toArray();
        return new Machine(
                alphabet,
                start,
                Arrays.stream(models).map(arc -> targets[arc]).toArray(),
                Arrays.stream(models).map(arc -> outputs[arc]).toArray());
    }

    Machine mutated(Mutation mutation, int mostStates, UniformRandomProvider random) {
        int states = states();
        int arc = random.nextInt(targets.length);
        return switch (mutation) {
            case ADD_STATE -> states < mostStates ? withState(arc, random) : this;
            case REMOVE_STATE -> states > 1 ? without(arc / alphabet, random) : this;
            case CHANGE_START -> new Machine(alphabet, random.nextInt(states), targets, outputs);
            case CHANGE_TARGET -> new Machine(alphabet, start, changed(targets, arc, random.nextInt(states)), outputs);
            case CHANGE_OUTPUT ->
                new Machine(alphabet, start, targets, changed(outputs, arc, otherThan(outputs[arc], random)));
        };
    }

    /** The arc of the same state for a later symbol, counting round. */
    private int sibling(int arc, int shift) {
        return arc - arc % alphabet + (arc + shift) % alphabet;
    }

    private int otherThan(int symbol, UniformRandomProvider random) {
        return (symbol + 1 + (alphabet > 2 ? random.nextInt(alphabet - 1) : 0)) % alphabet;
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
                alphabet,
                start,
                IntStream.concat(Arrays.stream(changed(targets, entry, added)), random.ints(alphabet, 0, added + 1))
                        .toArray(),
                IntStream.concat(Arrays.stream(outputs), random.ints(alphabet, 0, alphabet))
                        .toArray());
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
                .filter(arc -> arc / alphabet != removed)
                .toArray();
        return new Machine(
                alphabet,
                renumbered.applyAsInt(start),
                Arrays.stream(kept).map(arc -> targets[arc]).map(renumbered).toArray(),
                Arrays.stream(kept).map(arc -> outputs[arc]).toArray());
    }

    Diagram draw(String title, List<String> labels) {
        List<Diagram.Arrow> arrows = IntStream.range(0, targets.length)
                .mapToObj(arc -> new Diagram.Arrow(
                        arc / alphabet, targets[arc], labels.get(arc % alphabet) + "/" + labels.get(outputs[arc])))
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
