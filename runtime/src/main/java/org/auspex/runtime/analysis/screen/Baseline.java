package org.auspex.runtime.analysis.screen;

import java.util.Arrays;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Windows;

/**
 * What a series usually does: a steady drift, a running median about that, and a yearly season, all added up.
 *
 * @param level the running median, without the drift
 * @param departures what is left of each value; NaN where nothing is known of its time of year
 */
record Baseline(double[] level, double[] season, double[] departures) {
    /** The season and the level are each found without the other, so they take turns. */
    private static final int ROUNDS = 2;

    /** By medians over so long a time that a year and more of wild values moves nothing. */
    static Baseline robust(double[] values, double year) {
        double[] steady = withoutDrift(values, year);
        int half = (int) (1.75 * year);
        double[] level = Windows.slidingMedian(steady, half);
        double[] season = new double[values.length];
        for (int round = 0; round < ROUNDS; round++) {
            season = medianSeason(minus(steady, level), year);
            level = Windows.slidingMedian(minus(steady, season), half);
        }
        return new Baseline(level, season, minus(minus(steady, season), level));
    }

    /**
     * From the values that are trusted, with a closer level that is drawn straight across the rest. Each value's season is the
     * mean of the other years, so that a trusted value departs as far as an unseen one would.
     *
     * @param trusted the values, with NaN for those in doubt
     */
    static Baseline from(double[] trusted, double[] values, double year) {
        double[] steady = withoutDrift(values, drift(trusted, year), year);
        double[] kept = Statistics.tabulate(values.length, t -> Double.isNaN(trusted[t]) ? Double.NaN : steady[t]);
        double[] level = bridged(kept, (int) (1.75 * year));
        double[] season = new double[values.length];
        for (int round = 0; round < ROUNDS; round++) {
            season = seasonOfOtherYears(minus(kept, level), year);
            level = bridged(minus(kept, season), (int) year);
        }
        return new Baseline(level, season, minus(minus(steady, season), level));
    }

    /** Some values less their season of some period, which neither a step nor a few wild values move. */
    static double[] withoutSeason(double[] values, int period) {
        double[] steady = withoutDrift(values, period);
        double[] season = new double[values.length];
        for (int round = 0; round < ROUNDS && period > 1; round++) {
            season = medianSeason(minus(steady, Windows.slidingMedian(minus(steady, season), period / 2 + 1)), period);
        }
        return minus(values, season);
    }

    private static double[] bridged(double[] values, int half) {
        double[] medians = Windows.slidingMedian(values, half);
        return Interpolation.linear(
                Statistics.tabulate(values.length, t -> Double.isNaN(values[t]) ? Double.NaN : medians[t]));
    }

    private static double[] withoutDrift(double[] values, double year) {
        return withoutDrift(values, drift(values, year), year);
    }

    private static double[] withoutDrift(double[] values, double drift, double year) {
        return Statistics.tabulate(values.length, t -> values[t] - drift * t / year);
    }

    /** The median change over a year. */
    static double drift(double[] values, double year) {
        int lag = (int) Math.round(year);
        double[] changes =
                Statistics.present(Statistics.tabulate(values.length - lag, t -> values[t + lag] - values[t]));
        return changes.length == 0 ? 0 : Statistics.median(changes);
    }

    /** Of two middle values it takes the point nearest to zero: what only half of the years show is not yet a season. */
    private static double[] medianSeason(double[] values, double year) {
        int phases = (int) Math.round(year);
        double[][] byPhase = new double[phases][2 * (int) (values.length / year + 1)];
        int[] counts = new int[phases];
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t])) {
                int phase = phase(t, year);
                byPhase[phase][counts[phase]++] = values[t];
            }
        }
        double[] medians = Statistics.tabulate(phases, phase -> {
            int count = counts[phase];
            Arrays.sort(byPhase[phase], 0, count);
            return count == 0 ? 0 : Math.max(byPhase[phase][(count - 1) / 2], Math.min(0, byPhase[phase][count / 2]));
        });
        return Statistics.tabulate(values.length, t -> medians[phase(t, year)]);
    }

    private static double[] seasonOfOtherYears(double[] values, double year) {
        double[] sums = new double[(int) Math.round(year)];
        int[] counts = new int[sums.length];
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t])) {
                sums[phase(t, year)] += values[t];
                counts[phase(t, year)]++;
            }
        }
        return Statistics.tabulate(values.length, t -> {
            int phase = phase(t, year);
            return Double.isNaN(values[t])
                    ? sums[phase] / counts[phase]
                    : (sums[phase] - values[t]) / Math.max(1, counts[phase] - 1);
        });
    }

    /** A position's place in the year, from 0. A year need not be a whole number of steps. */
    static int phase(int t, double year) {
        int phases = (int) Math.round(year);
        return (int) (t * (phases / year) + 0.5) % phases;
    }

    private static double[] minus(double[] a, double[] b) {
        double[] difference = new double[a.length];
        for (int t = 0; t < a.length; t++) {
            difference[t] = a[t] - b[t];
        }
        return difference;
    }
}
