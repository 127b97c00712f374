package org.auspex.runtime.systems.equations;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.value.Value;

/**
 * One name of a {@code param} or {@code state} line.
 *
 * @param start what stands after {@code =}: a number, or for a state a formula of params
 * @param lattice the ring or line after {@code =}
 */
public record Unknown(String name, boolean isState, Optional<Formula> start, Optional<Lattice> lattice)
        implements Value {

    public static Unknown of(String name, boolean isState, Optional<Value> given) {
        Optional<Formula> start =
                given.filter(value -> !(value instanceof Lattice)).map(Arithmetic::formulaOf);
        if (start.filter(formula -> isState ? !formula.isTimeless() : !(formula instanceof Formula.Constant))
                .isPresent()) {
            throw Problem.inSpec("the starting value of `" + name + "` must be a number"
                            + (isState ? ", or be made of params" : ""))
                    .failure();
        }
        return new Unknown(
                name, isState, start, given.filter(Lattice.class::isInstance).map(Lattice.class::cast));
    }

    public static Unknown at(String name, boolean isState, double value) {
        return new Unknown(name, isState, Optional.of(Calculus.constant(value)), Optional.empty());
    }

    /** The start, if it is a number. */
    public OptionalDouble value() {
        return start.filter(Formula.Constant.class::isInstance).stream()
                .mapToDouble(known -> ((Formula.Constant) known).value())
                .findFirst();
    }

    /** One plain unknown for each site. */
    public Stream<Unknown> bySite() {
        return lattice.map(sites -> {
                    List<List<Integer>> places = sites.places();
                    return IntStream.range(0, places.size())
                            .mapToObj(k -> of(
                                    Lattice.siteName(name, places.get(k)),
                                    isState,
                                    Optional.of(new Symbol(sites.values().get(k)))));
                })
                .orElse(Stream.of(this));
    }
}
