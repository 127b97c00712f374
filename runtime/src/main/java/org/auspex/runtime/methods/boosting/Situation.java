package org.auspex.runtime.methods.boosting;

import org.auspex.runtime.analysis.Seasons;

/**
 * One forecast to be made of one series: from an origin, for a target. Positions count from the series' first value, and those
 * below 0 stand for what is not there.
 */
final class Situation {
    /** The last position that is known. */
    final int now;

    /** From 0. */
    final int lead;

    final int target;

    /** The latest known positions at the target's place in the first and in the second season. */
    final int seasonBack;

    final int longSeasonBack;

    /** The standardised regressors, and the last position at which they may be read. */
    final double[][] regressors;

    final int end;

    /** The base forecast, its level alone, and the size of recent errors. They are set once, by the {@link Baseline}. */
    double base;

    double level;
    double scale;

    Situation(int now, int lead, Seasons seasons, double[][] regressors, int end) {
        this.now = now;
        this.lead = lead;
        this.target = now + 1 + lead;
        this.seasonBack = target - seasons.first() * (lead / seasons.first() + 1);
        this.longSeasonBack = target - seasons.second() * (lead / seasons.second() + 1);
        this.regressors = regressors;
        this.end = end;
    }
}
