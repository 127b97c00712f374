package org.auspex.runtime.analysis.screen;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Statistics;

/**
 * The values that are present, on some scale, less a drift and a season that are found by medians. What is left has a steady level
 * but for its flaws and its wandering. The methods count these values from 0, so gaps do not part neighbours.
 */
final class Adjusted {
    /** The share of the usual size that is added before taking logs, so that a zero has a finite depth. */
    private static final double FLOOR = 0.02;

    private static final double SLACK_DAYS = 10;

    final Timeline times;
    final Seasons seasons;
    final boolean inLogs;
    final double[] values;

    /** From one value to the next. */
    final double drift;

    private final int[] positions;
    private final double rounding;

    private Adjusted(Timeline times, double[] scaled, boolean inLogs) {
        this.times = times;
        this.inLogs = inLogs;
        rounding = 1e-6 * Statistics.magnitude(Statistics.present(scaled));
        seasons = Seasons.of(times, times.length());
        positions = IntStream.range(0, scaled.length)
                .filter(t -> !Double.isNaN(scaled[t]))
                .toArray();
        int given = times.calendar().period();
        int period = Math.max(seasons.longest(), scaled.length >= 2L * given ? given : 1);
        double[] seen = Statistics.present(positions.length < 2 ? scaled : Baseline.withoutSeason(scaled, period));
        // A step is in many changes over a cycle, and noise sways those over one value, so the drift is what both show.
        int lag = Math.max(1, Math.min(seen.length / 3, Math.max(period, 4)));
        drift = seen.length < 2 ? 0 : agreed(Baseline.drift(seen, 1), Baseline.drift(seen, lag) / lag);
        values = Statistics.tabulate(seen.length, i -> seen[i] - drift * i);
    }

    /** In logs unless a value is negative, since noise and seasons mostly grow with the level. */
    static Adjusted of(Timeline times, double[] values) {
        double[] present = Statistics.present(values);
        double[] positive = Arrays.stream(present).filter(value -> value > 0).toArray();
        if (positive.length == 0 || Arrays.stream(present).anyMatch(value -> value < 0)) {
            return ofAmounts(times, values);
        }
        // Small counts are noisy in logs however steady their mean.
        double floor = Math.max(
                positive.length < present.length ? FLOOR * Statistics.median(positive) : 0,
                QuantileGrid.areCounts(present) ? 3 : 0);
        return new Adjusted(times, Statistics.tabulate(values.length, t -> Math.log(values[t] + floor)), true);
    }

    static Adjusted ofAmounts(Timeline times, double[] values) {
        return new Adjusted(times, values, false);
    }

    /** The logs of the sizes, whatever their signs and without the zeros, which are the same in every unit. */
    static Adjusted ofSizes(Timeline times, double[] values) {
        return new Adjusted(
                times,
                Statistics.tabulate(values.length, t -> values[t] == 0 ? Double.NaN : Math.log(Math.abs(values[t]))),
                true);
    }

    /** The least size of a flaw on this scale: a given one in logs, and otherwise anything above rounding error. */
    double least(double ofLogs) {
        return inLogs ? ofLogs : rounding;
    }

    int count() {
        return values.length;
    }

    /** The place in the series of one of these values. */
    int position(int number) {
        return positions[number];
    }

    /** The number of the first value at or after a place in the series. */
    int numberFrom(long position) {
        int found = Arrays.binarySearch(positions, (int) position);
        return found < 0 ? -found - 1 : found;
    }

    Timeline span(int first, int last) {
        return times.between(times.first() + positions[first], times.first() + positions[last]);
    }

    /** The values from one number up to another, as far as there are any. */
    double[] between(int from, int to) {
        return Arrays.copyOfRange(values, Math.max(0, from), Math.min(values.length, to));
    }

    /** Whether another year has a third as much of a figure at about that date. It is then a holiday or a season, and no flaw. */
    boolean recurs(double[] figures, int number) {
        double year = seasons.stepsAYear();
        int slack = (int) Math.round(SLACK_DAYS / seasons.stepDays());
        int years = year < 3.9 ? 0 : (int) (times.length() / year) + 1;
        return IntStream.rangeClosed(-years, years)
                .filter(other -> other != 0)
                .map(other -> (int) Math.round(positions[number] + other * year))
                .flatMap(centre -> IntStream.range(numberFrom(centre - slack), numberFrom(centre + slack + 1L)))
                .anyMatch(other -> figures[other] / figures[number] > 1.0 / 3);
    }

    /** Like a standard deviation, from the size that four fifths of some errors stay within: many may be exactly 0. */
    static double noiseOf(double[] errors) {
        double[] sizes = Statistics.sorted(Statistics.tabulate(errors.length, i -> Math.abs(errors[i])));
        return Statistics.quantileOfSorted(sizes, 0.8) / 1.28;
    }

    /** The lesser of two figures if they have one sign, and otherwise 0. */
    static double agreed(double one, double other) {
        return one * other > 0 ? Math.copySign(Math.min(Math.abs(one), Math.abs(other)), one) : 0;
    }
}
