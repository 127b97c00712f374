package org.auspex.runtime.data.table;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.CalendarDetector;

/**
 * How far apart a file's times lie, in ticks. Steps are measured within keys, since each key's weeks may start on its own
 * day.
 *
 * @param common the largest step that reaches every time; 0 if no key has two
 */
public record Spacing(long common, long closest, long first, long last, long rows, long keys) implements Serializable {
    public static final Spacing NONE = new Spacing(0, Long.MAX_VALUE, Long.MAX_VALUE, Long.MIN_VALUE, 0, 0);

    static Spacing of(long[] ticks) {
        long[] sorted = CalendarDetector.distinct(ticks);
        long closest = IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .min()
                .orElse(Long.MAX_VALUE);
        return new Spacing(
                CalendarDetector.commonStep(sorted), closest, sorted[0], sorted[sorted.length - 1], ticks.length, 1);
    }

    public Spacing and(Spacing other) {
        return new Spacing(
                CalendarDetector.gcd(common, other.common),
                Math.min(closest, other.closest),
                Math.min(first, other.first),
                Math.max(last, other.last),
                rows + other.rows,
                keys + other.keys);
    }
}
