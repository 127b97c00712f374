package org.auspex.runtime.data.table;

import java.util.Optional;

/**
 * What a spec says of how a file's rows cover time. Whatever is empty is detected, or gets a warning where it matters.
 *
 * @param events whether the rows list events that are known in advance, so that all other times are 0
 */
public record Timing(
        Shape shape,
        Joining joining,
        Optional<Absent> absent,
        Optional<Ended> ended,
        Optional<Boolean> events,
        Optional<Duplicates> duplicates) {
    public static final Timing DETECTED = new Timing(
            Shape.DETECTED, Joining.OTHER, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

    /** The calendars that are asked for by a word which is no unit. */
    public enum Shape {
        DETECTED,
        WEEKDAY,
        UNEVEN
    }

    /** How the rows of one period are joined. A sum or a count is too small if its period is unfinished. */
    public enum Joining {
        SUM,
        COUNT,
        OTHER
    }

    /** What a period without a row is. */
    public enum Absent {
        MISSING,
        ZERO
    }

    /** What becomes of a key whose rows end before the file's. */
    public enum Ended {
        KEEP,
        DROP,
        EXTEND
    }

    /** What becomes of a row that has the time and the numbers of an earlier one. */
    public enum Duplicates {
        KEEP,
        DROP
    }

    boolean absentIsZero() {
        return absent.orElse(joining == Joining.COUNT ? Absent.ZERO : Absent.MISSING) == Absent.ZERO;
    }

    boolean is(Ended wanted) {
        return ended.equals(Optional.of(wanted));
    }
}
