package org.auspex.runtime.collectives.auto;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.distribution.QuantileGrid;

/**
 * How the two sides of {@code auto} are joined: each quantile is their weighted mean, and its distance from the median is then
 * stretched.
 *
 * @param weight that of {@code boosted}
 */
record Mix(double weight, double stretch) {
    private static final int MEDIAN = QuantileGrid.LEVELS.size() / 2;

    /** Those that are tried. */
    static final List<Mix> ALL = IntStream.rangeClosed(0, 10)
            .boxed()
            .flatMap(tenths -> Stream.of(0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.4, 1.6, 2.0)
                    .map(stretch -> new Mix(tenths / 10.0, stretch)))
            .toList();

    double quantile(double[] statistical, double[] boosted, int level) {
        double median = statistical[MEDIAN] + weight * (boosted[MEDIAN] - statistical[MEDIAN]);
        return median + stretch * (statistical[level] + weight * (boosted[level] - statistical[level]) - median);
    }
}
