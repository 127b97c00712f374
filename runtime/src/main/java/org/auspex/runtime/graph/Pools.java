package org.auspex.runtime.graph;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The one step across a panel's keys: gathering some numbers from each. */
public interface Pools {
    /** A pool draws on no more keys than this, those first in {@link Key#rank}; more would add cost and no accuracy. */
    int MOST_KEYS = 5000;

    /**
     * Keys that pool together.
     *
     * @param ending within a backtest, the times at which their data end, since those decide their origins; else empty
     */
    record Group(String sources, String ending) implements Serializable {}

    /** Asks each key of a group for the {@link Recipe#contribution} of a model. */
    record Request(Step model, Group group, List<Integer> topic) implements Serializable {}

    /** The number of keys that a group's pools draw on. */
    int size(Group group);

    /** The merged contributions. Where they are not gathered yet, the asker's own may stand in for a trial run. */
    double[][] merged(Request request, Supplier<double[][]> own);

    /** Row by row, all keys' numbers in ascending order, which does not depend on the order of the keys. */
    static double[][] merge(List<double[][]> parts) {
        double[][] rows =
                new double[parts.stream().mapToInt(part -> part.length).max().orElse(0)][];
        Arrays.setAll(
                rows,
                row -> parts.stream()
                        .filter(own -> row < own.length)
                        .flatMapToDouble(own -> Arrays.stream(own[row]))
                        .sorted()
                        .toArray());
        return rows;
    }
}
