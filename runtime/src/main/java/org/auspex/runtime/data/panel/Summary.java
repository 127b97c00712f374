package org.auspex.runtime.data.panel;

import java.util.Arrays;
import java.util.Locale;
import org.auspex.runtime.numerics.Statistics;

/** A way to make one number of several. */
public enum Summary {
    SUM,
    MEAN,
    MEDIAN,
    MIN,
    MAX;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public double of(double[] values) {
        return switch (this) {
            case SUM -> Statistics.sum(values);
            case MEAN -> Statistics.mean(values);
            case MEDIAN -> Statistics.median(values);
            case MIN -> Arrays.stream(values).min().orElse(Double.NaN);
            case MAX -> Arrays.stream(values).max().orElse(Double.NaN);
        };
    }
}
