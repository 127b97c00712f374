package org.auspex.runtime.data.time;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.LongStream;

/** Finds the even grid that stamps keep to within a little, as those of a sensor do. All its figures are seconds. */
public final class Jitter {
    private static final int EVIDENCE = 8;

    /** A distance within 5% of one of these is taken to be it. */
    private static final long[] ROUND_STEPS = {
        5, 10, 15, 20, 30, 60, 120, 180, 240, 300, 360, 600, 720, 900, 1200, 1800, 3600, 7200, 10_800, 14_400, 21_600,
        28_800, 43_200, 86_400
    };

    /** Stamps closer than this may be several keys' tries at one time. */
    private static final long CLUSTER = 30;

    private Jitter() {}

    /** {@code seconds} are distinct and in order. */
    public static Optional<Fitting> find(long[] seconds) {
        if (seconds.length < EVIDENCE) {
            return Optional.empty();
        }
        long[] gaps = CalendarDetector.gaps(seconds);
        Arrays.sort(gaps);
        long[] wide = Arrays.stream(gaps).filter(gap -> gap > CLUSTER).toArray();
        return ofGaps(seconds, gaps).or(() -> wide.length < EVIDENCE ? Optional.empty() : ofGaps(seconds, wide));
    }

    private static Optional<Fitting> ofGaps(long[] seconds, long[] sortedGaps) {
        long median = sortedGaps[(sortedGaps.length - 1) / 2];
        long step = Arrays.stream(ROUND_STEPS)
                .filter(round ->
                        Math.abs(round - median) <= Math.max(median >= 9 ? 1 : 0, round / (median > CLUSTER ? 8 : 20)))
                .boxed()
                .min(Comparator.comparingLong(round -> Math.abs(round - median)))
                .orElse(median);
        long reach = step / 4;
        return LongStream.of(step, median, 60 * Math.round(median / 60.0))
                .filter(one -> one > 0 && one <= Unit.SECONDS_A_DAY)
                .filter(one -> (double) Arrays.stream(sortedGaps)
                                .filter(gap -> Math.abs(gap - one) <= 2 * reach)
                                .count()
                        >= 0.6 * sortedGaps.length)
                .mapToObj(one -> new Fitting(Grid.Even.through(one, phase(seconds, one)), reach))
                .filter(fitting -> Arrays.stream(seconds).allMatch(second -> fitting.holds(fitting.snapped(second))))
                .findFirst();
    }

    /** The roundest time among those around which the stamps lie. */
    private static long phase(long[] seconds, long step) {
        long[] offsets = Arrays.stream(seconds)
                .map(second -> seconds[0] + Math.floorMod(second - seconds[0] + step / 2, step) - step / 2)
                .sorted()
                .toArray();
        long middle = offsets[offsets.length / 2];
        for (long round : new long[] {step, 3600, 1800, 900, 300, 60, 10}) {
            long nearest = round * Math.floorDiv(middle + round / 2, round);
            if (round <= step && nearest >= offsets[0] && nearest <= offsets[offsets.length - 1]) {
                return nearest;
            }
        }
        return step % 60 == 0 ? 60 * Math.floorDiv(middle + 30, 60) : middle;
    }
}
