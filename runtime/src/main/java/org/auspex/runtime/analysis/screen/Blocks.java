package org.auspex.runtime.analysis.screen;

import java.util.Optional;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;

/**
 * A series cut into weeks, or into single steps if those are longer. The means of weeks have no season but the year.
 *
 * @param times from the series' first value to its last
 * @param size the steps in a block
 * @param year the blocks in a year
 */
record Blocks(Series series, Timeline times, int size, double year) {
    static final double WEEKS_A_YEAR = 365.2425 / 7;

    /** A block with less than this share of the usual number of values says more about its gaps than about the level. */
    private static final double FULL_ENOUGH = 0.7;

    /** Empty for uneven times, and where a year has fewer than four steps. */
    static Optional<Blocks> of(Series series) {
        double steps = stepsAYear(series.calendar());
        if (series.calendar().isUneven() || steps < 3.9) {
            return Optional.empty();
        }
        int size = (int) Math.max(1, Math.round(steps / WEEKS_A_YEAR));
        return Optional.of(new Blocks(series, series.observedTimes(), size, steps / size));
    }

    private static double stepsAYear(Calendar calendar) {
        double days = 7 * WEEKS_A_YEAR;
        double step = calendar.grid().meanStep();
        return switch (calendar.unit()) {
            case NUMBER -> stepsAYear(calendar.period());
            case YEAR -> 1 / step;
            case QUARTER -> 4 / step;
            case MONTH -> 12 / step;
            case WEEK -> WEEKS_A_YEAR / step;
            case DAY -> days / step;
            case HOUR -> days * 24 / step;
            case MINUTE -> days * 1440 / step;
            case SECOND -> days * 86_400 / step;
        };
    }

    /** Numbered rows have only their period to go by: it is a year, unless it is a usual length of a week or a day. */
    private static double stepsAYear(int period) {
        return switch (period) {
            case 5, 7, 168, 336, 672 -> period * WEEKS_A_YEAR;
            case 24, 48, 96, 144, 288, 1440 -> period * 7 * WEEKS_A_YEAR;
            default -> period;
        };
    }

    int count() {
        return times.length() / size;
    }

    /** NaN for a block that lacks too many values. The steps after the last whole block are left out. */
    double[] means() {
        double[] sums = new double[count()];
        double[] counts = new double[sums.length];
        for (int block = 0; block < sums.length; block++) {
            for (int step = 0; step < size; step++) {
                double value = at(block, step);
                if (Double.isFinite(value)) {
                    sums[block] += value;
                    counts[block]++;
                }
            }
        }
        double enough = size == 1 ? 1 : FULL_ENOUGH * Statistics.median(counts);
        return Statistics.tabulate(
                sums.length, block -> counts[block] >= enough ? sums[block] / counts[block] : Double.NaN);
    }

    private double at(int block, int step) {
        return series.atIndex(times.first() + (long) block * size + step);
    }

    /** The times of a run of blocks that differ from those around them, with each end moved to the step where the change is. */
    Timeline stretch(int first, int last) {
        boolean divisible = size > 1 && last - first >= 2;
        long from = divisible ? change(first) : (long) first * size;
        long to = divisible ? change(last + 1) : (last + 1L) * size;
        return times.between(times.first() + from, times.first() + to - 1);
    }

    /**
     * The position, within a block either side of the start of this one, that parts the values which are like those of the week
     * before these two from the values which are like those of the week after, by least squares.
     */
    private long change(int block) {
        long start = (block - 1L) * size;
        int best = 0;
        double least = 0;
        double cost = 0;
        for (int i = 0; i < 2 * size; i++) {
            double value = at(block - 1, i);
            double fromOld = value - at(block - 2, i % size);
            double fromNew = value - at(block + 1, i % size);
            double extra = fromOld * fromOld - fromNew * fromNew;
            cost += Double.isNaN(extra) ? 0 : extra;
            if (cost < least || (cost == least && i < size)) {
                least = cost;
                best = i + 1;
            }
        }
        return start + best;
    }
}
