package org.auspex.runtime.collectives.auto;

import java.util.Arrays;
import org.auspex.runtime.analysis.RunningTotals;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.methods.seasonal.Decomposition;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.methods.walk.RecentRate;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;

/** The kinds of series, which have different statistical members. */
public enum Kind {
    /** Too short to choose on, or exactly regular. */
    TRIVIAL,
    /** In the first edition, a period above {@link #LONG_PERIOD}. */
    LONG_SEASON,
    /** In later ones, that, more than one season, or a long run of days. */
    SEASONS,
    /** Often zero, at no fixed times. */
    INTERMITTENT,
    /** Often zero, but with a season in its amounts. */
    SEASONAL_DEMAND,
    /** Zero of late, for longer than chance or a holiday would explain. */
    STOPPED,
    /** Hardly ever falling, by days or weeks, at a changing rate, and too short to show a year's season. */
    RUNNING_TOTAL,
    POSITIVE,
    OTHER;

    /** Above this period, fixed classical indices are too rigid, and the members work on STL's adjusted series. */
    private static final int LONG_PERIOD = 12;

    /** With more days than this, {@code boosted} carries most of the weight, and the search for an ARIMA model is not worth its time. */
    private static final int LONG_DAILY = 200;

    private static final double OFTEN_ZERO = 0.3;

    /** A total that correlates this well with time has a steady rate, as a meter has, and suits the usual members. */
    private static final double STRAIGHT = 0.999;

    private static boolean isTrivial(Series y) {
        return y.present().length < RandomWalk.FEWEST_TO_CHOOSE
                || ExactPattern.find(History.of(y)).isPresent();
    }

    private static Kind bySign(Series y, boolean floor) {
        return floor && History.of(y).isPositive() ? POSITIVE : OTHER;
    }

    private static Kind inFirstEdition(Series y) {
        if (isTrivial(y)) {
            return TRIVIAL;
        }
        int period = y.calendar().period();
        return period > LONG_PERIOD && Decomposition.fits(y, period) ? LONG_SEASON : bySign(y, true);
    }

    static Kind of(Series y, boolean hasRegressors, Auto.Options options) {
        if (options.edition() == 1) {
            return inFirstEdition(y);
        }
        Memo<Boolean> seasonal = new Memo<>(() -> options.edition() > 2 && SeasonalAmounts.show(y));
        if (isTrivial(y)) {
            return TRIVIAL;
        } else if (options.edition() > 2 && !hasRegressors && isRunningTotal(y)) {
            return RUNNING_TOTAL;
        } else if (hasStopped(y) && !(seasonal.get() && SeasonalAmounts.isOutOfSeason(y))) {
            return STOPPED;
        } else if (isOftenZero(y)) {
            // Within a day or a week, zeros that keep their places are nights and closed days.
            boolean scattered = y.calendar().periods().stream().noneMatch(period -> zerosKeepTo(y, period));
            if ((scattered || Seasons.of(y.times(), y.length()).stepDays() >= 4) && seasonal.get()) {
                return SEASONAL_DEMAND;
            } else if (scattered) {
                return INTERMITTENT;
            }
        }
        boolean manyWeeks = y.length() > LONG_DAILY
                && y.calendar().period() > 1
                && Seasons.of(y.times(), y.length()).stepDays() < 4;
        return manyWeeks
                        || y.calendar().periods().stream()
                                .anyMatch(period -> period > LONG_PERIOD && Decomposition.fits(y, period))
                ? SEASONS
                : bySign(y, options.floor());
    }

    private static boolean isRunningTotal(Series y) {
        Timeline seen = y.observedTimes();
        Seasons seasons = Seasons.of(seen, seen.length());
        double[] values = y.over(seen);
        return seasons.dated()
                && !seasons.isBelowDaily()
                && seasons.stepDays() < 20
                && seen.length() < 2 * seasons.stepsAYear()
                && y.present().length >= RecentRate.FEWEST_VALUES
                && RunningTotals.isOne(values)
                && Statistics.correlation(values, Statistics.tabulate(values.length, t -> t)) < STRAIGHT;
    }

    /** False where its one member's bands already rest on its latest errors, and {@code boosted} does harm. */
    boolean learns() {
        return isWeighed() && this != RUNNING_TOTAL;
    }

    /** False where the past is no guide to weights or bands, so that the one statistical member speaks alone. */
    boolean isWeighed() {
        return this != TRIVIAL && this != STOPPED;
    }

    /** The last run of zeros is the longest by far, lasts three weeks and four steps, and had under one chance in a thousand. */
    private static boolean hasStopped(Series y) {
        double[] present = y.present();
        int longest = 0;
        int run = 0;
        int zeros = 0;
        for (double value : present) {
            longest = value == 0 ? longest : Math.max(longest, run);
            run = value == 0 ? run + 1 : 0;
            zeros += value == 0 ? 1 : 0;
        }
        double chance = (zeros - run + 1.0) / (present.length - run + 2);
        return Arrays.stream(present).allMatch(value -> value >= 0)
                && run
                        >= Math.max(
                                Math.max(4, 2 * longest),
                                21 / Seasons.of(y.times(), y.length()).stepDays())
                && Math.pow(chance, run) < 0.001;
    }

    private static boolean isOftenZero(Series y) {
        double[] present = y.present();
        return Arrays.stream(present).allMatch(value -> value >= 0)
                && (double) Arrays.stream(present).filter(value -> value == 0).count() >= OFTEN_ZERO * present.length;
    }

    /** Whether the place in a season explains over half of the variance of being zero, as the night does for sunshine. */
    private static boolean zerosKeepTo(Series y, int period) {
        if (!Decomposition.fits(y, period)) {
            return false;
        }
        double[] isZero = Statistics.tabulate(y.length(), t -> 1 - Math.signum(y.get(t)));
        double within = 0;
        for (int place = 0; place < period; place++) {
            int first = place;
            double[] own = Statistics.present(Statistics.tabulate(
                    (isZero.length - first + period - 1) / period, i -> isZero[first + i * period]));
            within += own.length > 1 ? Statistics.centredSquares(own) : 0;
        }
        double[] all = Statistics.present(isZero);
        return within / (all.length - period) < 0.5 * Statistics.centredSquares(all) / (all.length - 1);
    }
}
