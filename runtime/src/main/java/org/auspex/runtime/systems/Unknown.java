package org.auspex.runtime.systems;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Value;

/**
 * One name of a {@code param} or {@code state} line.
 *
 * @param start the number after {@code =}
 * @param lattice the ring or line after {@code =}
 */
public record Unknown(String name, boolean isState, OptionalDouble start, Optional<Lattice> lattice) implements Value {
    public static Unknown of(String name, boolean isState, Optional<Value> given) {
        return new Unknown(
                name,
                isState,
                given.stream()
                        .filter(NumberValue.class::isInstance)
                        .mapToDouble(value -> ((NumberValue) value).number())
                        .findFirst(),
                given.filter(Lattice.class::isInstance).map(Lattice.class::cast));
    }

    /** One plain unknown for each site. */
    Stream<Unknown> bySite() {
        return lattice.map(sites -> IntStream.rangeClosed(1, sites.size())
                        .mapToObj(site -> new Unknown(
                                Lattice.siteName(name, site),
                                isState,
                                OptionalDouble.of(sites.values()[site - 1]),
                                Optional.empty())))
                .orElse(Stream.of(this));
    }
}
