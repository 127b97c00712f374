package org.auspex.runtime.collectives.reconciliation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.runtime.data.panel.Hierarchy;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.numerics.Rows;

/**
 * Which of a hierarchy's keys are sums of which, as their texts say. Keys go by their numbers in a list. A table has a row for
 * each key.
 *
 * @param totals the finest first, an order in which eliminating them fills in little
 */
record SummingMatrix(int size, int[] bottoms, List<Total> totals) {
    /** A key, and the bottom keys that it is the sum of. */
    record Total(int key, int[] parts) {}

    static SummingMatrix of(List<Key> keys) {
        Map<Key, IntStream.Builder> parts = new HashMap<>();
        Set<List<String>> levels = new HashSet<>();
        IntStream.Builder found = IntStream.builder();
        for (int i = 0; i < keys.size(); i++) {
            List<String> summed = Hierarchy.summedColumns(keys.get(i));
            if (summed.isEmpty()) {
                found.add(i);
            } else {
                levels.add(summed);
                parts.put(keys.get(i), IntStream.builder());
            }
        }
        int[] bottoms = found.build().toArray();
        if (parts.isEmpty() || bottoms.length == 0) {
            throw Problem.inSpec("this panel has no " + (parts.isEmpty() ? "totals" : "bottom keys")
                            + ", so there is nothing to reconcile")
                    .hint("fit the model to all keys of a `hierarchy(...)`, and use `keep` afterwards")
                    .about("model")
                    .failure();
        }
        for (int bottom : bottoms) {
            for (List<String> summed : levels) {
                Optional.ofNullable(parts.get(Hierarchy.summedOver(keys.get(bottom), summed)))
                        .ifPresent(own -> own.add(bottom));
            }
        }
        List<Total> totals = IntStream.range(0, keys.size())
                .filter(i -> parts.containsKey(keys.get(i)))
                .mapToObj(i -> new Total(
                        i,
                        Objects.requireNonNull(parts.get(keys.get(i))).build().toArray()))
                .sorted(Comparator.<Total>comparingInt(total -> total.parts.length)
                        .thenComparingInt(total ->
                                Hierarchy.summedColumns(keys.get(total.key)).size()))
                .toList();
        return new SummingMatrix(keys.size(), bottoms, totals);
    }

    /** Sets each total's row to the sum of its parts' rows. */
    double[][] summed(double[][] table) {
        int width = table[bottoms[0]].length;
        for (Total total : totals) {
            double[] sum = new double[width];
            for (int part : total.parts) {
                Rows.add(sum, 1, table[part]);
            }
            table[total.key] = sum;
        }
        return table;
    }

    /** The totals that are part of no larger one. A panel has several where some key column is never summed over. */
    List<Total> tops() {
        BitSet covered = new BitSet();
        List<Total> tops = new ArrayList<>();
        for (int i = totals.size() - 1; i >= 0; i--) {
            Total total = totals.get(i);
            if (Arrays.stream(total.parts).noneMatch(covered::get)) {
                tops.add(total);
                Arrays.stream(total.parts).forEach(covered::set);
            }
        }
        return tops;
    }
}
