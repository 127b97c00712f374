package org.auspex.runtime.numerics;

import java.util.Arrays;

/** Straight lines between known values. */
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

    /** The first of the two neighbours among some rising knots that a value is interpolated from. */
    public static int stretchOf(double[] knots, double x) {
        int from = 0;
        while (from < knots.length - 2 && knots[from + 1] <= x) {
            from++;
        }
        return from;
    }

    /** The broken line through some points, which goes straight on beyond the first and the last. */
    public static double at(double[] knots, double[] values, double x) {
        int i = stretchOf(knots, x);
        return values[i] + (values[i + 1] - values[i]) * (x - knots[i]) / (knots[i + 1] - knots[i]);
    }
}
