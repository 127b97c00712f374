package org.auspex.runtime.data.time;

import java.util.List;
import java.util.stream.IntStream;

/** A run of consecutive periods of one calendar. */
public record Timeline(Calendar calendar, long first, int length) {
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

    /** For example "1958 to 1990". */
    public String span() {
        return switch (length) {
            case 0 -> "no period";
            case 1 -> label(0);
            default -> label(0) + " to " + label(length - 1);
        };
    }
}
