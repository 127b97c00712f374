package org.auspex.runtime.data.time;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The stretch of the past that is known at some point of a backtest.
 *
 * @param first where a sliding window begins; empty for all that came before
 */
public record Origin(Optional<Period> first, Period last) {
    public static Origin at(Period last) {
        return new Origin(Optional.empty(), last);
    }

    /** An earlier origin asked for from within this one keeps its window's start. */
    public Origin within(Optional<Origin> outer) {
        return first.isPresent() ? this : new Origin(outer.flatMap(Origin::first), last);
    }

    /** The last period, and then the first if there is one. */
    public List<Period> ends() {
        return Stream.concat(Stream.of(last), first.stream()).toList();
    }

    /** The inverse of {@link #ends}; no ends are no origin. */
    public static Optional<Origin> ofEnds(List<Period> ends) {
        return ends.stream()
                .findFirst()
                .map(last -> new Origin(ends.stream().skip(1).findFirst(), last));
    }
}
