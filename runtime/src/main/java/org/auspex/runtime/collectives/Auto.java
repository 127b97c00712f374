package org.auspex.runtime.collectives;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Moving;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.calibration.Calibrated;
import org.auspex.runtime.methods.arima.Arima;
import org.auspex.runtime.methods.arima.ArimaOptions;
import org.auspex.runtime.methods.ets.Ets;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.ets.Rates;
import org.auspex.runtime.methods.seasonal.Decomposition;
import org.auspex.runtime.methods.smoothing.Theta;
import org.auspex.runtime.methods.univariate.ExactPattern;
import org.auspex.runtime.methods.univariate.History;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.univariate.Retimed;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.Bounded;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.numerics.Statistics;

/**
 * The ready collective: the median of some unlike models, with calibrated bands. The members and the prior of the bands were
 * chosen on hold-outs inside the training data of M3 and of M4's hourly series; {@code benchmarks/auto} repeats the
 * main comparison. They depend on a series only through its seasonal period and its signs, which an instance has looked at.
 */
public final class Auto implements Value {
    /** Above this period, fixed classical indices are too rigid, and the members work on STL's adjusted series. */
    private static final int LONG_PERIOD = 12;

    /** A panel's keys share about this many origins between them, though each has at least two and at most 24. */
    private static final int ORIGINS_IN_ALL = 600;

    private static final double PRIOR_WEIGHT = 12;

    private static final Method ARIMA = new Arima(List.of(), ArimaOptions.AUTOMATIC);
    private static final Method THETA = new Theta(Theta.Variant.DYNAMIC, Optional.empty());
    private static final Method DAMPED = new Ets(
            "ets",
            Optional.empty(),
            Optional.of(Form.Component.ADDITIVE),
            Optional.of(true),
            Optional.empty(),
            Rates.FREE);
    private static final Method ADDITIVE = new Ets(
            "ets",
            Optional.of(Form.Component.ADDITIVE),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Rates.FREE);

    /** How the bands are calibrated. */
    public static final Calibrated.Plan BANDS = new Calibrated.Plan(
            keys -> Math.max(2, Math.min(24, ORIGINS_IN_ALL / keys)),
            horizon -> (horizon + 1) / 2,
            PRIOR_WEIGHT,
            z -> z * (1 + 0.09 * Math.min(z * z, 16)));

    /** The kinds of series, which have different members. */
    private enum Kind {
        /** Too short to choose on, or exactly regular. */
        TRIVIAL,
        LONG_SEASON,
        POSITIVE,
        OTHER
    }

    /** Every model that is a member for some kind of series. */
    public enum Member {
        ARIMA(Kind.LONG_SEASON, Kind.POSITIVE, Kind.OTHER),
        ADJUSTED_ARIMA(Kind.LONG_SEASON),
        ADJUSTED_ETS(Kind.LONG_SEASON),
        SEASONAL_NAIVE(Kind.LONG_SEASON),
        THETA(Kind.POSITIVE, Kind.OTHER),
        DAMPED(Kind.POSITIVE, Kind.OTHER),
        DRIFT(Kind.POSITIVE, Kind.OTHER),
        LOG_THETA(Kind.POSITIVE),
        LOG_ETS(Kind.POSITIVE),
        CLASSIC_THETA(Kind.OTHER),
        ETS(Kind.TRIVIAL, Kind.OTHER);

        @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
        private final Set<Kind> kinds;

        Member(Kind... kinds) {
            this.kinds = Set.of(kinds);
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Series variable;

    /** What the members see, which is on the local clock. */
    private final Series y;

    private final Kind kind;
    private final Memo<Series> adjusted;
    private final Memo<Series> logarithm;

    public Auto(Series written) {
        // Members transform the series further, so one that cannot be undone is first given a name to stop at.
        Series own = new UnivariateRecipe(written, ARIMA).variables().get(0).isSameAs(written)
                ? written.named(written.label())
                : written;
        if (own.calendar().isUneven()) {
            throw Retimed.uneven("auto", own);
        }
        Series named = own.calendar()
                .byLocalClock()
                .map(local -> new Moving(own.calendar(), local).series(own))
                .orElse(own);
        this.variable = new UnivariateRecipe(own, ARIMA).variables().get(0);
        this.y = named;
        this.kind = kindOf(named);
        this.adjusted = new Memo<>(() -> Decomposition.adjustedWherePossible(named, false));
        this.logarithm = new Memo<>(() -> relativeLogarithm(named));
    }

    private static Kind kindOf(Series y) {
        if (y.present().length < RandomWalk.FEWEST_TO_CHOOSE
                || ExactPattern.find(History.of(y)).isPresent()) {
            return Kind.TRIVIAL;
        } else if (y.calendar().period() > LONG_PERIOD
                && Decomposition.fits(y, y.calendar().period())) {
            return Kind.LONG_SEASON;
        }
        return History.of(y).isPositive() ? Kind.POSITIVE : Kind.OTHER;
    }

    /** Relative to the largest value, so that the units cannot decide the logarithm's sign, and with it the season's form. */
    private static Series relativeLogarithm(Series y) {
        Value relative = Arithmetic.apply(Operator.DIVIDE, y, Scalar.of(Statistics.magnitude(y.present())));
        return (Series) Arithmetic.apply(Operator.LOG, relative);
    }

    /** Empty for a model that is no member for this series. */
    public Optional<Recipe> recipeOf(Member member, FitCache fits) {
        if (!member.kinds.contains(kind)) {
            return Optional.empty();
        }
        return Optional.of(
                switch (member) {
                    case ARIMA -> new UnivariateRecipe(y, ARIMA, fits);
                    case ADJUSTED_ARIMA -> new UnivariateRecipe(adjusted.get(), ARIMA, fits);
                    case ADJUSTED_ETS -> new UnivariateRecipe(adjusted.get(), Ets.AUTOMATIC, fits);
                    case SEASONAL_NAIVE -> new UnivariateRecipe(y, RandomWalk.SEASONAL_NAIVE, fits);
                    case THETA -> new UnivariateRecipe(y, THETA, fits);
                    case DAMPED -> new UnivariateRecipe(y, DAMPED, fits);
                    case DRIFT -> new UnivariateRecipe(adjusted.get(), RandomWalk.DRIFT, fits);
                    case LOG_THETA -> new UnivariateRecipe(logarithm.get(), THETA, fits);
                    case LOG_ETS -> new UnivariateRecipe(logarithm.get(), ADDITIVE, fits);
                    case CLASSIC_THETA ->
                        new UnivariateRecipe(y, new Theta(Theta.Variant.CLASSIC, Optional.empty()), fits);
                    case ETS -> new UnivariateRecipe(y, Ets.AUTOMATIC, fits);
                });
    }

    /** The members' median on the series' own calendar. What has never been negative is not forecast to be. */
    public Recipe bounded(Model median) {
        boolean neverNegative =
                kind != Kind.TRIVIAL && Arrays.stream(variable.present()).allMatch(value -> value >= 0);
        Recipe bounded = new Bounded(median, neverNegative ? new Bounds(0, Double.POSITIVE_INFINITY) : Bounds.NONE);
        return y.calendar().alignsWith(variable.calendar()) ? bounded : new Retimed(variable, bounded);
    }
}
