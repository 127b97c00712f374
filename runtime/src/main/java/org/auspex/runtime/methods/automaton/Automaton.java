package org.auspex.runtime.methods.automaton;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Seed;

/**
 * Predicts a series of a few classes by the vote of evolved machines (Rozenberg, Shitikov and Brusilovsky, 1994, chapter 5). The
 * checking sequence at the end of the history is hidden from evolution, so that it can say what the vote is worth.
 *
 * @param checking its share of the history
 * @param classes in rising order
 * @param starts none, one for all the machines, or one for each
 */
public record Automaton(
        Evolution evolution, double checking, int machines, List<Integer> classes, List<GivenMachine> starts, Seed seed)
        implements Method {
    public static final List<Integer> BINARY = List.of(0, 1);

    private static final int FEWEST = 6;

    @Override
    public String title() {
        return "automaton";
    }

    @Override
    public Bounds domain() {
        return new Bounds(classes.get(0), classes.get(classes.size() - 1));
    }

    @Override
    public boolean isNominal() {
        return classes.size() > 2;
    }

    private Optional<Machine> startOf(int machine) {
        return starts.isEmpty()
                ? Optional.empty()
                : Optional.of(starts.get(machine % starts.size()).over(classes));
    }

    @Override
    public Fit fit(History history) {
        int[] symbols = Vote.symbols(history, classes);
        history.require(FEWEST, "`automaton`");
        int seen = Math.max(2, (int) Math.round((1 - checking) * symbols.length));
        int[] training = Arrays.copyOf(symbols, seen);
        List<Evolution.Result> evolved = List.of(history.search(
                this,
                Evolution.Result[].class,
                () -> IntStream.range(0, machines)
                        .mapToObj(i -> evolution.run(classes.size(), training, startOf(i), seed.child(i)))
                        .toArray(Evolution.Result[]::new)));
        return new Vote(history, classes, evolved, history.times().first() + seen);
    }
}
