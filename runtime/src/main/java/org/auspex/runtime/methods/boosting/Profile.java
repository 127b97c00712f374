package org.auspex.runtime.methods.boosting;

import java.util.Arrays;
import org.auspex.runtime.analysis.Seasons;

/**
 * A series split, with no look ahead, into the profile of each season and what is left.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 */
final class Profile {
    private static final double RATE = 0.15;

    /** The second season is seen fewer times, so it is trusted less. */
    private static final double SECOND_TRUST = 0.7;

    final double[] values;

    /** From the mean of the latest season; NaN until one has passed. */
    final double[] deviations;

    final double[] first;
    final double[] second;
    final double[] adjusted;

    /** {@code values} has no gaps, except at its start. */
    Profile(double[] values, Seasons seasons) {
        this.values = values;
        deviations = Filters.lessTrailingMean(values, seasons.first());
        Arrays.fill(deviations, 0, Math.min(values.length, seasons.first() - 1), Double.NaN);
        first = firstAt(RATE, seasons.first());
        double[] rest = Filters.minus(values, first);
        second = new double[values.length];
        if (seasons.second() > 1) {
            double[] longer =
                    Filters.seasonal(Filters.lessTrailingMean(rest, seasons.second()), RATE, seasons.second());
            Arrays.setAll(second, t -> SECOND_TRUST * Filters.orZero(longer[t]));
        }
        adjusted = Filters.minus(rest, second);
    }

    /** The first profile, as it would be if it followed the data at some rate. */
    double[] firstAt(double rate, int period) {
        double[] profile = Filters.lessTrailingMean(Filters.seasonal(deviations, rate, period), period);
        Arrays.setAll(profile, t -> Filters.orZero(profile[t]));
        return profile;
    }

    /** Both seasons at a target, as last seen before its origin. */
    double seasonsAt(Situation at) {
        return Filters.orZero(Filters.at(first, at.seasonBack)) + Filters.orZero(Filters.at(second, at.longSeasonBack));
    }
}
