package org.auspex.runtime.analysis.screen;

import java.util.Arrays;
import java.util.Optional;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Windows;

/**
 * Finds last values that are far from those before them. Smoothing would take them for a new level, and an unfinished period or a
 * slip is likelier; but no later value is there to tell.
 */
final class Ends {
    /** A longer run is a new level. */
    static final int LONGEST = 3;

    /** In standard deviations of such surprises: a fall has an everyday cause, so it needs less than a rise. */
    private static final double FAR_BELOW = 5;

    private static final double FAR_ABOVE = 8;

    /** In logs. */
    private static final double LEAST_FALL = Math.log(1.25);

    private static final double LEAST_RISE = Math.log(1.5);

    /** How many times as far as any of the latest surprises in that direction. */
    private static final double UNRIVALLED = 1.8;

    /** However noisy the series, a last value is wild this many times the range of the others outside it. */
    private static final double RANGES = 3;

    private static final int FEWEST_FOR_RANGE = 30;
    private static final int FEWEST_VALUES = 10;
    private static final int LATEST = 100;
    private static final int USUAL = 40;
    private static final int FADING = 10;

    private Ends() {}

    static Optional<Flaw> in(Timeline times, double[] values) {
        Adjusted y = Adjusted.of(times, values);
        double[] present = Statistics.present(values);
        if (y.count() < FEWEST_VALUES || WildValues.isMostlyFlat(present)) {
            return Optional.empty();
        }
        double[] medians = Windows.slidingMedian(y.values, 1);
        // Two odd quarters or years are a trend, and one that is only somewhat off is as likely to be real.
        boolean coarse = y.seasons.stepDays() > 80;
        int longest = coarse ? 1 : LONGEST;
        for (int run = longest; run > 0; run--) {
            int first = y.count() - run;
            double[] surprises = surprises(y, medians, run);
            double last = surprises[y.count() - 1];
            double size = Arrays.stream(y.between(first, y.count()))
                    .map(value -> (value - medians[first - 2]) * Math.signum(last))
                    .min()
                    .orElseThrow();
            // The end of a dip is far from the values before it too, but not from the usual ones.
            double fromUsual =
                    (y.values[y.count() - 1] - Statistics.median(y.between(first - USUAL, first))) * Math.signum(last);
            if (((isFar(y, surprises, first, size) && fromUsual > size / 4) || (run == 1 && isOutOfRange(present)))
                    && !y.recurs(surprises, y.count() - 1)) {
                Flaw.Kind clear = last < 0 ? Flaw.Kind.UNFINISHED : Flaw.Kind.WILD_END;
                return Optional.of(new Flaw(
                        coarse && y.inLogs && size < Math.log(2) ? Flaw.Kind.DOUBTFUL : clear,
                        y.span(first, y.count() - 1),
                        present[first]));
            }
        }
        return y.seasons.stepDays() < 4 && y.count() > USUAL ? fading(y, medians) : Optional.empty();
    }

    /** Each value less the level that was known some steps before it. */
    private static double[] surprises(Adjusted y, double[] medians, int lead) {
        return Statistics.tabulate(y.count(), i -> i < lead + 2 ? 0 : y.values[i] - medians[i - lead - 1]);
    }

    /** Late reports make the last week or so fall away by degrees, but so may a true decline. */
    private static Optional<Flaw> fading(Adjusted y, double[] medians) {
        int first = y.count() - FADING;
        double[] surprises = surprises(y, medians, FADING);
        double fall = -surprises[y.count() - 1];
        if (fall <= 0 || !isFar(y, surprises, first, fall) || y.recurs(surprises, y.count() - 1)) {
            return Optional.empty();
        }
        int start = y.count() - 1;
        while (start > first && medians[first - 2] - y.values[start - 1] > fall / 10) {
            start--;
        }
        return Optional.of(new Flaw(Flaw.Kind.DOUBTFUL, y.span(start, start), -fall));
    }

    private static boolean isFar(Adjusted y, double[] surprises, int first, double size) {
        double sign = Math.signum(surprises[surprises.length - 1]);
        int from = Math.max(LONGEST + 2, first - Math.max(LATEST, 4 * y.seasons.longest()));
        double[] usual = Arrays.copyOfRange(surprises, from, first);
        double rival =
                Arrays.stream(usual).map(surprise -> sign * surprise).max().orElseThrow();
        double least = sign < 0 ? LEAST_FALL : LEAST_RISE;
        // A few surprises understate the noise.
        double noise = Adjusted.noiseOf(usual) * (1 + 8.0 / usual.length);
        return size > y.least(least) && size > (sign < 0 ? FAR_BELOW : FAR_ABOVE) * noise && size > UNRIVALLED * rival;
    }

    /** Whether the last of some values lies far outside all the others. */
    static boolean isOutOfRange(double[] present) {
        if (present.length <= FEWEST_FOR_RANGE) {
            return false;
        }
        double[] before = Statistics.sorted(Arrays.copyOf(present, present.length - 1));
        double last = present[before.length];
        double highest = before[before.length - 1];
        return before[0] != before[before.length / 4]
                && Math.max(last - highest, before[0] - last) > RANGES * (highest - before[0]);
    }
}
