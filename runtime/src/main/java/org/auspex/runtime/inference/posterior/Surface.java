package org.auspex.runtime.inference.posterior;

import java.util.List;
import java.util.function.Function;

/**
 * A log-density over some free coordinates. It may be an estimate, if that is unbiased once it is exponentiated.
 *
 * @param density of many points at once, since they are solved side by side; minus infinity where one is impossible
 * @param lower each coordinate's own limits, which may be infinite
 */
public record Surface(Function<List<double[]>, double[]> density, double[] lower, double[] upper) {
    int size() {
        return lower.length;
    }

    double[] at(List<double[]> points) {
        return density.apply(points);
    }
}
