package org.auspex.runtime.data.layout;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a spec says of where things stand in a table. Whatever is empty is detected.
 *
 * @param time the time column, or those that make up a time, coarsest first; none to number the rows
 * @param names the column whose cells name the series
 * @param value what to call the one series of a wide table or a grid
 * @param header the line of the column names; 0 if there are none
 */
public record Arrangement(
        List<String> time,
        List<String> keys,
        Optional<String> names,
        Optional<String> value,
        Optional<Kind> layout,
        Optional<Integer> header,
        int lastLine) {

    public static final Arrangement DETECTED = of(List.of(), List.of());

    /** With only the time and key columns named. */
    public static Arrangement of(List<String> time, List<String> keys) {
        return new Arrangement(
                time, keys, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Integer.MAX_VALUE);
    }

    /** How the values lie. */
    public enum Kind {
        /** A row for each time, and a column for each series. */
        LONG,
        /** A column for each time, or for each key. */
        WIDE,
        /** Years against months or quarters. */
        GRID
    }

    /** The columns that the spec names. */
    List<String> named() {
        return Stream.of(time, keys, names.stream().toList())
                .flatMap(List::stream)
                .toList();
    }
}
