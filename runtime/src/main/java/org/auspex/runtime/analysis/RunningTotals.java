package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.auspex.runtime.numerics.Statistics;

/** Tells a running total, such as the cases to date, which is best forecast by what is added to it. */
public final class RunningTotals {
    private static final int FEWEST_CHANGES = 20;
    private static final int FEWEST_RISES = 3;

    /** Totals are corrected now and then: at most this share of the changes are falls, and they take back at most this share of the rises. */
    private static final double MOST_FALLS = 0.03;

    private static final double MOST_TAKEN_BACK = 0.2;

    private RunningTotals() {}

    public static boolean isOne(double[] values) {
        double[] changes = Statistics.present(increments(values));
        DoubleSummaryStatistics rises =
                Arrays.stream(changes).filter(change -> change > 0).summaryStatistics();
        DoubleSummaryStatistics falls =
                Arrays.stream(changes).filter(change -> change < 0).summaryStatistics();
        return changes.length >= FEWEST_CHANGES
                && 2 * changes.length > values.length
                && rises.getCount() >= FEWEST_RISES
                && (double) falls.getCount() <= MOST_FALLS * changes.length
                && -falls.getSum() <= MOST_TAKEN_BACK * rises.getSum();
    }

    /** The first is NaN, as is any beside a gap. */
    public static double[] increments(double[] values) {
        return Statistics.tabulate(values.length, t -> t == 0 ? Double.NaN : values[t] - values[t - 1]);
    }
}
