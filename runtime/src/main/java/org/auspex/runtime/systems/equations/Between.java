package org.auspex.runtime.systems.equations;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.numerics.Statistics;

/** How a regressor moves between the data's times. */
public enum Between {
    AUTOMATIC,
    LINES,
    STEPS,
    /** A row that counts what happened in a period has its states at that period's end, and its regressors through it. */
    PERIODS;

    /** A ban, a dose or a tax rate starts when the data say so; a line would start it a period early, and by degrees. */
    public boolean holds(Series regressor) {
        if (this != AUTOMATIC) {
            return this != LINES;
        }
        double[] values = Statistics.present(regressor.values());
        long changes = IntStream.range(1, values.length)
                .filter(i -> values[i] != values[i - 1])
                .count();
        return 2 * changes < values.length - 1
                || Arrays.stream(values).distinct().count() <= 2;
    }
}
