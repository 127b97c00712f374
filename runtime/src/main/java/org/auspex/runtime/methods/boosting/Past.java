package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.History;

/**
 * What is learned from of one series.
 *
 * @param name tells it from the other series of its panel
 * @param values NaN where one is missing, which is never the first or the last
 * @param anticipated the regressors whose later values may be read
 */
record Past(String name, Timeline times, double[] values, double[][] regressors, BitSet anticipated, int edition) {
    /** Three years of hours. Older values would add work and no accuracy. */
    private static final int LONGEST = 26_400;

    private static final int VALUES_IN_ALL = 1_500_000;

    static Past of(String name, History history, BitSet anticipated, int edition) {
        return new Past(name, history.times(), history.values(), history.regressors(), anticipated, edition);
    }

    /** How many of each series' latest values count, in a panel of some size. */
    static int kept(int keys, int horizon) {
        return Math.max(Math.min(LONGEST, VALUES_IN_ALL / keys), 10 * horizon);
    }

    int length() {
        return values.length;
    }

    Past latest(int count) {
        int from = Math.max(0, length() - count);
        while (Double.isNaN(values[from])) {
            from++;
        }
        int first = from;
        UnaryOperator<double[]> cut = all -> Arrays.copyOfRange(all, first, all.length);
        return new Past(
                name,
                times.between(times.first() + first, times.last()),
                cut.apply(values),
                Arrays.stream(regressors).map(cut).toArray(double[][]::new),
                anticipated,
                edition);
    }
}
