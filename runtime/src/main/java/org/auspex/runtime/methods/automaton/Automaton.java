package org.auspex.runtime.methods.automaton;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Seed;

/**
 * Predicts a series of 0 and 1 by the vote of evolved machines (Rozenberg, Shitikov and Brusilovsky, 1994, chapter 5). The
 * checking sequence at the end of the history is hidden from evolution, so that it can say what the vote is worth.
 *
 * @param checking its share of the history
 */
public record Automaton(Evolution evolution, double checking, int machines, Seed seed) implements Method {
    private static final int FEWEST = 6;

    @Override
    public String title() {
        return "automaton";
    }

    @Override
    public Bounds domain() {
        return new Bounds(0, 1);
    }

    @Override
    public Fit fit(History history) {
        history.requireEach(
                value -> value == 0 || value == 1, "`automaton` needs the zeros and ones that `binarize` gives");
        history.require(FEWEST, "`automaton`");
        int[] symbols = Vote.symbols(history);
        int seen = Math.max(2, (int) Math.round((1 - checking) * symbols.length));
        int[] training = Arrays.copyOf(symbols, seen);
        List<Evolution.Result> evolved = List.of(history.search(
                this,
                Evolution.Result[].class,
                () -> IntStream.range(0, machines)
                        .mapToObj(i -> evolution.run(training, seed.child(i)))
                        .toArray(Evolution.Result[]::new)));
        return new Vote(history, evolved, history.times().first() + seen);
    }
}
