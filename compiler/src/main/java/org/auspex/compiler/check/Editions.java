package org.auspex.compiler.check;

import java.util.Map;
import java.util.Optional;

/** Says which edition a call gets if it names none. */
@FunctionalInterface
public interface Editions {
    Editions NEWEST = function -> Optional.empty();

    /** Empty for the newest. It is asked only about functions that have several. */
    Optional<Integer> pinned(String function);

    static Editions of(Map<String, Integer> pins) {
        return function -> Optional.ofNullable(pins.get(function));
    }
}
