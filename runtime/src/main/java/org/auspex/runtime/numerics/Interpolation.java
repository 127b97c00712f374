package org.auspex.runtime.numerics;

import java.util.Arrays;

/** Bridges gaps with straight lines. */
public final class Interpolation {
    private Interpolation() {}

    /** A copy without NaN; before the first value and after the last, the nearest one is repeated. */
    public static double[] linear(double[] values) {
        double[] filled = values.clone();
        int previous = -1;
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                continue;
            }
            for (int gap = previous + 1; gap < i; gap++) {
                filled[gap] = previous < 0
                        ? values[i]
                        : values[previous] + (values[i] - values[previous]) * (gap - previous) / (i - previous);
            }
            previous = i;
        }
        if (previous >= 0) {
            Arrays.fill(filled, previous + 1, filled.length, values[previous]);
        }
        return filled;
    }
}
