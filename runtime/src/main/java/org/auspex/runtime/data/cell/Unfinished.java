package org.auspex.runtime.data.cell;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.CalendarDetector;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.data.time.Unit;
import org.auspex.runtime.numerics.Statistics;

/**
 * Whether a file's rows cover only part of their first or last period. A log has no row at the very edge of a period, so each end is
 * judged against how near to their edges the other periods' rows come.
 */
public record Unfinished(boolean first, boolean last) {
    static final Unfinished NEITHER = new Unfinished(false, false);

    /** An end may be this share of a period further from its edge than is usual. */
    private static final double MARGIN = 0.1;

    /** Times that come at random leave a gap where this many were due only once in a hundred. */
    private static final double TELLING = 4.6;

    /** How many periods beside an end show how busy the log was then. */
    private static final int NEARBY = 7;

    /** From times as they were written, and the coarser unit that they are counted in. */
    static Unfinished of(Stamps written, Unit coarse) {
        Stamps sorted = new Stamps(written.unit(), CalendarDetector.distinct(written.ticks()));
        long[] periods = sorted.in(coarse).ticks();
        DoubleStream.Builder leads = DoubleStream.builder();
        DoubleStream.Builder trails = DoubleStream.builder();
        for (int i = 0; i < periods.length; i++) {
            boolean opens = i == 0 || periods[i - 1] != periods[i];
            boolean closes = i == periods.length - 1 || periods[i + 1] != periods[i];
            if (opens || closes) {
                Period period = new Period(coarse, periods[i]);
                long from = period.firstTick(written.unit()).orElseThrow();
                long to = period.lastTick(written.unit()).orElseThrow();
                if (opens) {
                    leads.add((double) (sorted.ticks()[i] - from) / (double) (to - from + 1));
                }
                if (closes) {
                    trails.add((double) (to - sorted.ticks()[i]) / (double) (to - from + 1));
                }
            }
        }
        double[] lead = leads.build().toArray();
        double[] trail = trails.build().toArray();
        int count = lead.length;
        if (count < 3) {
            return NEITHER;
        }
        long[] distinct = CalendarDetector.distinct(periods);
        int near = Math.min(NEARBY, count - 1);
        // From a schedule, even one time that is absent tells.
        double telling = isRegular(sorted.ticks()) ? 0.95 : TELLING;
        return new Unfinished(
                standsOut(lead[0], Arrays.copyOfRange(lead, 1, count))
                        && lead[0] * timesEach(periods, distinct, 1, near) >= telling,
                standsOut(trail[count - 1], Arrays.copyOf(trail, count - 1))
                        && trail[count - 1] * timesEach(periods, distinct, count - 1 - near, near) >= telling);
    }

    private static boolean isRegular(long[] sorted) {
        long usual = CalendarDetector.medianGap(sorted);
        long onTime = IntStream.range(1, sorted.length)
                .filter(i -> Math.abs(sorted[i] - sorted[i - 1] - usual) <= usual / 8)
                .count();
        return 3 * onTime >= 2L * (sorted.length - 1);
    }

    /** The mean number of times in some periods in a row. */
    private static double timesEach(long[] periods, long[] distinct, int from, int count) {
        return (double) Arrays.stream(periods)
                        .filter(period -> period >= distinct[from] && period <= distinct[from + count - 1])
                        .count()
                / count;
    }

    /** Where the others all reach their edges, as daily rows do, any shortfall counts. */
    private static boolean standsOut(double own, double[] others) {
        double[] sorted = Statistics.sorted(others);
        double usual = Statistics.quantileOfSorted(sorted, 0.98);
        return own > usual + Math.min(MARGIN, 3 * (usual - sorted[0]) + 0.01);
    }
}
