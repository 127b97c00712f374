package org.auspex.runtime.data.table;

import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.auspex.runtime.data.cell.Ints;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.data.value.Note;

/**
 * Which of a key's rows have the same time and the same numbers as another, as the rows of two exports that overlap do.
 *
 * @param copies by place among the rows, those that repeat an earlier one
 * @param unpaired those that stand an odd number of times
 */
record EqualRows(BitSet copies, BitSet unpaired) {
    /** A run of doubled periods is no chance if a file like this would have one less often than this. */
    private static final double CHANCE = 0.01;

    /** {@code ticks} are the rows' times as they were written. */
    static EqualRows among(Ints rows, long[] ticks, Collection<Dataset.Column> columns) {
        Comparator<Integer> order = Comparator.comparingLong(i -> ticks[i]);
        for (Dataset.Column column : columns) {
            order = order.thenComparingDouble(
                    i -> column.rows().test(rows.get(i)) ? column.cells().get(rows.get(i)) : Double.NEGATIVE_INFINITY);
        }
        List<Integer> sorted =
                IntStream.range(0, ticks.length).boxed().sorted(order).toList();
        EqualRows found = new EqualRows(new BitSet(), new BitSet());
        int first = 0;
        for (int k = 1; k <= sorted.size(); k++) {
            if (k < sorted.size() && order.compare(sorted.get(first), sorted.get(k)) == 0) {
                found.copies.set(sorted.get(k));
            } else {
                found.unpaired.set(sorted.get(first), (k - first) % 2 == 1);
                first = k;
            }
        }
        return found;
    }

    Ints withoutCopies(Ints rows) {
        Ints kept = new Ints();
        IntStream.range(0, rows.size()).filter(i -> !copies.get(i)).forEach(i -> kept.add(rows.get(i)));
        return kept;
    }

    /**
     * A warning on the longest run of periods in which every row stands twice. Two equal orders on one day are common in some logs, so
     * the run is judged by how often the other periods are like that.
     *
     * @param positions of the rows among some times
     */
    Optional<Note> doubling(int[] positions, Timeline times) {
        BitSet taken = new BitSet();
        BitSet single = new BitSet();
        IntStream.range(0, positions.length)
                .filter(i -> positions[i] != Frame.OUTSIDE)
                .forEach(i -> {
                    taken.set(positions[i]);
                    if (unpaired.get(i)) {
                        single.set(positions[i]);
                    }
                });
        int[] periods = taken.stream().toArray();
        int longest = 0;
        int end = 0;
        for (int k = 0, run = 0; k < periods.length; k++) {
            run = single.get(periods[k]) ? 0 : run + 1;
            if (run > longest) {
                longest = run;
                end = k;
            }
        }
        double chance = (periods.length - single.cardinality() - longest + 1.0) / (periods.length - longest + 2);
        if (longest == 0 || periods.length * Math.pow(chance, longest) > CHANCE) {
            return Optional.empty();
        }
        return Optional.of(
                Note.warn(
                        "Every row of "
                                + times.between(
                                                times.first() + periods[end - longest + 1],
                                                times.first() + periods[end])
                                        .span()
                                + " stands twice, with identical numbers, as when two exports overlap; so those periods are doubled."
                                + " `duplicates: drop` in `read` takes identical rows once, and `duplicates: keep` says that they are real."));
    }
}
