package org.auspex.runtime.systems.ready;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.distribution.Family;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.Workers;
import org.auspex.runtime.systems.hidden.HiddenRecipe;

/**
 * Harvey's (1989) structural model: a series is the sum of a level, a season and a cycle that each wander, of some regressors' effects,
 * and of noise.
 *
 * @param harmonics of a trigonometric season; by default all, up to six
 * @param cycle a guess at its length in periods, if there is one
 */
public record Structural(
        Trend trend, Optional<Season> season, OptionalInt harmonics, OptionalDouble cycle, List<Term> regressors) {
    private static final int MOST_DUMMIES = 24;
    private static final int USUAL_HARMONICS = 6;

    /** Which of the level and its slope have noise. */
    public enum Trend {
        LEVEL,
        DRIFT,
        LOCAL_LINEAR,
        SMOOTH
    }

    /** How the season is written. */
    public enum Season {
        NONE,
        DUMMY,
        TRIGONOMETRIC
    }

    public HiddenRecipe of(Series y, Workers workers) {
        History history = History.of(y);
        history.require(6, "a structural model");
        history.requireVariation();
        double[] values = y.present();
        double step = Statistics.sd(Statistics.tabulate(values.length - 1, t -> values[t + 1] - values[t]));
        double size = step > 0 ? step : Statistics.sd(values);
        int period = history.period();
        Season kind = season.orElse(period > 1 && values.length >= 2 * period ? usualFor(period) : Season.NONE);
        Lines lines = new Lines();
        Formula mean = level(lines, size);
        if (kind != Season.NONE) {
            history.requireCycles("a season");
            mean = Calculus.plus(
                    mean, kind == Season.DUMMY ? dummies(lines, period, size) : waves(lines, period, size));
        }
        if (cycle.isPresent()) {
            mean = Calculus.plus(mean, cycle(lines, size));
        }
        lines.drawn(
                Lines.seen(y),
                normal(
                        Calculus.plus(mean, lines.effects(regressors, y, size, trend != Trend.LEVEL)),
                        lines.param("sd_noise", size / 2)));
        return lines.recipe(
                "structural",
                "structural model with a "
                        + trend.name().toLowerCase(Locale.ROOT).replace('_', ' ')
                        + (trend == Trend.LEVEL ? "" : " trend") + (kind == Season.NONE ? "" : ", a season")
                        + (cycle.isPresent() ? ", a cycle" : ""),
                workers);
    }

    private Season usualFor(int period) {
        return period > MOST_DUMMIES || harmonics.isPresent() ? Season.TRIGONOMETRIC : Season.DUMMY;
    }

    private static Formula normal(Formula mean, Formula sd) {
        return Lines.law(Family.NORMAL, mean, sd);
    }

    private Formula level(Lines lines, double size) {
        Formula level = lines.state("level", OptionalDouble.empty());
        Formula next = Lines.lag(level, 1);
        if (trend != Trend.LEVEL) {
            Formula slope = lines.state("slope", OptionalDouble.empty());
            next = Calculus.plus(next, Lines.lag(slope, 1));
            if (trend == Trend.DRIFT) {
                lines.exact(slope, Lines.lag(slope, 1));
            } else {
                lines.drawn(slope, normal(Lines.lag(slope, 1), lines.param("sd_slope", size / 30)));
            }
        }
        if (trend == Trend.SMOOTH) {
            lines.exact(level, next);
        } else {
            lines.drawn(level, normal(next, lines.param("sd_level", size / 4)));
        }
        return level;
    }

    /** A year's seasons add up to noise. */
    private static Formula dummies(Lines lines, int period, double size) {
        Formula season = lines.state("season", OptionalDouble.empty());
        lines.drawn(
                season,
                normal(
                        IntStream.range(1, period)
                                .mapToObj(back -> Lines.lag(season, back))
                                .reduce(Calculus.ZERO, Calculus::minus),
                        lines.param("sd_season", size / 10)));
        return season;
    }

    private Formula waves(Lines lines, int period, double size) {
        Formula season = lines.state("season", OptionalDouble.empty());
        Formula sd = lines.param("sd_season", size / 30);
        Formula sum = Calculus.ZERO;
        for (int k = 1; k <= Math.min(period / 2, harmonics.orElse(USUAL_HARMONICS)); k++) {
            Formula wave = lines.state("wave" + k, OptionalDouble.empty());
            double angle = 2 * Math.PI * k / period;
            if (2 * k == period) {
                lines.drawn(wave, normal(Calculus.minus(Calculus.ZERO, Lines.lag(wave, 1)), sd));
            } else {
                rotate(
                        lines,
                        wave,
                        lines.state("wave" + k + "_ahead", OptionalDouble.empty()),
                        Calculus.constant(Math.cos(angle)),
                        Calculus.constant(Math.sin(angle)),
                        sd);
            }
            sum = Calculus.plus(sum, wave);
        }
        lines.exact(season, sum);
        return season;
    }

    private Formula cycle(Lines lines, double size) {
        Formula state = lines.state("cycle", OptionalDouble.empty());
        Formula length = lines.param("cycle_length", cycle.orElseThrow());
        Formula damping = lines.param("cycle_damping", 0.85);
        lines.given(length, Operator.AT_LEAST, Math.max(2, cycle.orElseThrow() / 3));
        lines.given(length, Operator.AT_MOST, 3 * cycle.orElseThrow());
        lines.given(damping, Operator.AT_LEAST, 0);
        lines.given(damping, Operator.AT_MOST, 0.999);
        Formula angle = Calculus.over(Calculus.constant(2 * Math.PI), length);
        rotate(
                lines,
                state,
                lines.state("cycle_ahead", OptionalDouble.empty()),
                Calculus.times(damping, new Formula.Unary(Operator.COS, angle)),
                Calculus.times(damping, new Formula.Unary(Operator.SIN, angle)),
                lines.param("sd_cycle", size / 3));
        return state;
    }

    private static void rotate(Lines lines, Formula wave, Formula ahead, Formula cos, Formula sin, Formula sd) {
        lines.drawn(
                wave,
                normal(
                        Calculus.plus(
                                Calculus.times(cos, Lines.lag(wave, 1)), Calculus.times(sin, Lines.lag(ahead, 1))),
                        sd));
        lines.drawn(
                ahead,
                normal(
                        Calculus.minus(
                                Calculus.times(cos, Lines.lag(ahead, 1)), Calculus.times(sin, Lines.lag(wave, 1))),
                        sd));
    }
}
