package org.auspex.runtime.models.automaton;

import java.util.stream.IntStream;
import org.auspex.runtime.models.forecast.Bounds;
import org.auspex.runtime.models.univariate.Fit;
import org.auspex.runtime.models.univariate.History;
import org.auspex.runtime.models.univariate.Method;
import org.auspex.runtime.numerics.Seed;

/** Predicts a series of 0 and 1 by the vote of evolved machines (Rozenberg, Shitikov and Brusilovsky, 1994, chapter 5). */
public record Automaton(Evolution evolution, int machines, Seed seed) implements Method {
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
        return new Vote(
                symbols,
                IntStream.range(0, machines)
                        .mapToObj(i -> evolution.run(symbols, seed.child(i)))
                        .toList());
    }
}
