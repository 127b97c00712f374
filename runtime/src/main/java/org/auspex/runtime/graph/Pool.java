package org.auspex.runtime.graph;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.table.Key;

/**
 * Gathers some numbers from every key of a panel, once. Each thread that needs the result helps to compute it, so the
 * first to ask does not work alone while the others wait.
 */
final class Pool {
    private final List<Memo<Optional<double[][]>>> parts;
    private final AtomicInteger next = new AtomicInteger();
    private final Memo<double[][]> merged = new Memo<>(this::merge);

    /** A key that fails contributes nothing. */
    Pool(List<Key> keys, Function<Key, double[][]> part) {
        this.parts = keys.stream()
                .map(key -> new Memo<>(() -> Failure.attempt(() -> part.apply(key))))
                .toList();
    }

    /** Row by row, all keys' numbers in ascending order, which does not depend on the keys' names. */
    double[][] get() {
        while (next.get() < parts.size()) {
            int mine = next.getAndIncrement();
            if (mine < parts.size()) {
                parts.get(mine).compute();
            }
        }
        return merged.get();
    }

    private double[][] merge() {
        List<double[][]> all =
                parts.stream().flatMap(part -> part.get().stream()).toList();
        double[][] rows = new double[all.get(0).length][];
        Arrays.setAll(
                rows,
                row -> all.stream()
                        .flatMapToDouble(own -> Arrays.stream(own[row]))
                        .sorted()
                        .toArray());
        return rows;
    }
}
