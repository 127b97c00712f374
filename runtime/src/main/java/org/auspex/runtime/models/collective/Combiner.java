package org.auspex.runtime.models.collective;

import org.auspex.runtime.numerics.Statistics;

/** A rule that makes one number out of the members' numbers. It is applied to each quantile in turn. */
public enum Combiner {
    AVERAGE,
    MEDIAN;

    /** Sorts first, so that the members' order cannot change even the last digit. */
    double combine(double[] values) {
        return this == AVERAGE ? Statistics.mean(Statistics.sorted(values)) : Statistics.median(values);
    }
}
