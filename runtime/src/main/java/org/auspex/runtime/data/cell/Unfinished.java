package org.auspex.runtime.data.cell;

import java.util.Arrays;
import java.util.stream.DoubleStream;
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
        return count < 3
                ? NEITHER
                : new Unfinished(
                        standsOut(lead[0], Arrays.copyOfRange(lead, 1, count)),
                        standsOut(trail[count - 1], Arrays.copyOf(trail, count - 1)));
    }

    /** Where the others all reach their edges, as daily rows do, any shortfall counts. */
    private static boolean standsOut(double own, double[] others) {
        double[] sorted = Statistics.sorted(others);
        double usual = Statistics.quantileOfSorted(sorted, 0.98);
        return own > usual + Math.min(MARGIN, 3 * (usual - sorted[0]) + 0.01);
    }
}
