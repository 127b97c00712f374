package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Statistics;

/**
 * The scale on which a series is learned: log(y + c) if it is never negative, with c its mean, and otherwise asinh((y - median) /
 * spread). Both are nearly linear among the usual values, and tame the spikes. But either would bend a straight line.
 *
 * @param unit c, or the spread
 * @param whole whether the values are counts
 * @param straight whether the scale is the tangent of that curve at the centre
 */
record Scaling(boolean neverNegative, boolean whole, double centre, double unit, boolean straight) {
    /** A series goes in a straight line, as a meter does, if it correlates this well with time. */
    private static final double STRAIGHT = 0.999;

    static Scaling of(double[] values, boolean keepsLines) {
        double[] present = Statistics.present(values);
        double[] times = Statistics.present(Statistics.tabulate(values.length, t -> t + 0 * values[t]));
        boolean straight = keepsLines && Math.abs(Statistics.correlation(times, present)) > STRAIGHT;
        if (Arrays.stream(present).allMatch(value -> value >= 0)) {
            boolean whole = QuantileGrid.areCounts(present);
            double mean = Statistics.mean(present);
            return new Scaling(true, whole, mean, Math.max(mean > 0 ? mean : 1, whole ? 1 : 0), straight);
        }
        double median = Statistics.median(present);
        double spread = 2 * Statistics.mean(Statistics.tabulate(present.length, t -> Math.abs(present[t] - median)));
        return new Scaling(false, false, median, spread > 0 ? spread : -median, straight);
    }

    double apply(double y) {
        double x = (y - centre) / unit;
        if (straight) {
            return neverNegative ? x / 2 : x;
        }
        // This is asinh, which Java lacks.
        return neverNegative ? Math.log1p(y / unit) : Math.copySign(Math.log(Math.abs(x) + Math.sqrt(x * x + 1)), x);
    }

    double undo(double z) {
        if (straight) {
            return centre + unit * (neverNegative ? 2 * z : z);
        }
        return neverNegative ? unit * Math.expm1(z) : centre + unit * Math.sinh(z);
    }

    /** What one more of a count is worth at the mean; no forecast of counts is surer than a part of that. */
    double grain() {
        return whole ? Math.log1p(1 / (centre + unit)) : 0;
    }
}
