package org.auspex.runtime.data.time;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A run of consecutive periods of one calendar. */
public record Timeline(Calendar calendar, long first, int length) {
    public static final String LOCAL_TIME = "local_time";

    public long last() {
        return first + length - 1;
    }

    public boolean contains(long index) {
        return index >= first && index <= last();
    }

    /** The ISO text of the period at a position counted from 0. */
    public String label(int position) {
        return calendar.at(first + position).toString();
    }

    public List<String> labels() {
        return IntStream.range(0, length).mapToObj(this::label).toList();
    }

    /** The same for people, who keep local time. */
    public String localLabel(int position) {
        return calendar.localLabel(first + position);
    }

    /** A table's columns, and after them that of {@link #localTime} if there is one. */
    public List<String> withLocalTime(List<String> columns) {
        return Stream.concat(columns.stream(), calendar.zone().map(zone -> LOCAL_TIME).stream())
                .toList();
    }

    /** Present where the times of day have a zone. */
    public Optional<String> localTime(int position) {
        return calendar.zone().map(zone -> localLabel(position));
    }

    /** The periods of another calendar in the same unit that begin within this run; it may have none. */
    public Timeline on(Calendar other) {
        if (calendar.alignsWith(other)) {
            return new Timeline(other, first, length);
        }
        long from = other.floorIndex(calendar.at(first).tick());
        // A time that the clocks show twice belongs to the local period that began at its first showing.
        boolean within = calendar.seenBy(Unit.DAY, first).equals(other.seenBy(Unit.DAY, from))
                || calendar.at(first).equals(other.at(from));
        return new Timeline(other, 0, 0)
                .between(
                        within ? from : from + 1,
                        other.floorIndex(calendar.at(last()).tick()));
    }

    /** The periods that follow this run. */
    public Timeline next(int count) {
        return new Timeline(calendar, last() + 1, count);
    }

    /** The periods from {@code from} to {@code to}, both included; empty when they are in the wrong order. */
    public Timeline between(long from, long to) {
        return new Timeline(calendar, from, Math.toIntExact(Math.max(0, to - from + 1)));
    }

    public Timeline overlap(Timeline other) {
        return between(Math.max(first, other.first), Math.min(last(), other.last()));
    }

    /** From the earlier start to the later end. */
    public Timeline union(Timeline other) {
        return between(Math.min(first, other.first), Math.max(last(), other.last()));
    }

    /** For example "1958 to 1990". */
    public String span() {
        return switch (length) {
            case 0 -> "no period";
            case 1 -> label(0);
            default -> label(0) + " to " + label(length - 1);
        };
    }
}
