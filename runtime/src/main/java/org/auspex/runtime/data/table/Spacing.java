package org.auspex.runtime.data.table;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.time.CalendarDetector;

/**
 * How far apart a file's times lie, in ticks. Steps are measured within keys, since each key's weeks may start on its own
 * day.
 *
 * @param common the largest step that reaches every time; 0 if no key has two
 * @param times how many distinct ones the keys have, each counted for itself
 * @param covered the sum of the distances from each key's first time to its last
 * @param ends the keys, by their last times
 */
public record Spacing(
        long common,
        long closest,
        long first,
        long last,
        long rows,
        long keys,
        long times,
        double covered,
        Map<Long, Ending> ends)
        implements Serializable {
    public static final Spacing NONE =
            new Spacing(0, Long.MAX_VALUE, Long.MAX_VALUE, Long.MIN_VALUE, 0, 0, 0, 0, Map.of());

    /** How many keys end at some time, and the first few of them. */
    public record Ending(long count, List<Key> some) implements Serializable {
        private static final int NAMED = 3;

        Ending and(Ending other) {
            return new Ending(
                    count + other.count,
                    Stream.concat(some.stream(), other.some.stream())
                            .sorted()
                            .limit(NAMED)
                            .toList());
        }
    }

    static Spacing of(Map<Key, Ints> rowsByKey, Function<Ints, long[]> ticksOf) {
        Spacing all = NONE;
        Map<Long, Ending> ends = new HashMap<>();
        for (Map.Entry<Key, Ints> key : rowsByKey.entrySet()) {
            Spacing own = of(ticksOf.apply(key.getValue()));
            ends.merge(own.last, new Ending(1, List.of(key.getKey())), Ending::and);
            all = all.and(own);
        }
        return all.and(new Spacing(0, Long.MAX_VALUE, all.first, all.last, 0, 0, 0, 0, ends));
    }

    private static Spacing of(long[] ticks) {
        long[] sorted = CalendarDetector.distinct(ticks);
        long closest = IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .min()
                .orElse(Long.MAX_VALUE);
        long last = sorted[sorted.length - 1];
        return new Spacing(
                CalendarDetector.commonStep(sorted),
                closest,
                sorted[0],
                last,
                ticks.length,
                1,
                sorted.length,
                (double) (last - sorted[0]),
                Map.of());
    }

    public Spacing and(Spacing other) {
        Map<Long, Ending> both = new HashMap<>(ends);
        other.ends.forEach((end, some) -> both.merge(end, some, Ending::and));
        return new Spacing(
                CalendarDetector.gcd(common, other.common),
                Math.min(closest, other.closest),
                Math.min(first, other.first),
                Math.max(last, other.last),
                rows + other.rows,
                keys + other.keys,
                times + other.times,
                covered + other.covered,
                both);
    }

    /** About how many of the periods between each key's first row and its last have none, given their mean length. */
    double absent(double meanStep) {
        return covered / meanStep + (double) keys - (double) times;
    }
}
