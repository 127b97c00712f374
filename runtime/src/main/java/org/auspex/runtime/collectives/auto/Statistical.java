package org.auspex.runtime.collectives.auto;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.methods.arima.Arima;
import org.auspex.runtime.methods.arima.ArimaOptions;
import org.auspex.runtime.methods.ets.Ets;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.ets.Rates;
import org.auspex.runtime.methods.intermittent.Intermittent;
import org.auspex.runtime.methods.regression.WithRegressors;
import org.auspex.runtime.methods.smoothing.Theta;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.methods.walk.RecentRate;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.numerics.Statistics;

/** The statistical members of {@code auto} for one series. They depend on it only through its seasons, signs and zeros. */
final class Statistical {
    static final Method ARIMA = new Arima(List.of(), ArimaOptions.AUTOMATIC);

    private static final Method THETA = new Theta(Theta.Variant.DYNAMIC, Optional.empty());
    private static final Method CLASSIC_THETA = new Theta(Theta.Variant.CLASSIC, Optional.empty());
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

    final Kind kind;
    private final Series y;
    final Informants informants;
    private final List<Term> regressors;
    private final Memo<Series> adjusted;
    private final Memo<Series> logarithm;
    private final Memo<List<Term>> adjustedRegressors;

    Statistical(Series y, Kind kind, Informants informants) {
        this.y = y;
        this.kind = kind;
        this.informants = informants;
        this.regressors = informants.kept();
        this.adjusted = new Memo<>(() -> informants.adjusted(y));
        this.logarithm = new Memo<>(() -> relativeLogarithm(y));
        this.adjustedRegressors = new Memo<>(() -> informants.adjustedLike(y));
    }

    /** Relative to the largest value, so that the units cannot decide the logarithm's sign, and with it the season's form. */
    private static Series relativeLogarithm(Series y) {
        Value relative = Arithmetic.apply(Operator.DIVIDE, y, Scalar.of(Statistics.magnitude(y.present())));
        return (Series) Arithmetic.apply(Operator.LOG, relative);
    }

    /** Counts vary alike in sqrt(y + 3/8), in and out of season (Anscombe, 1948). Other amounts take a shift to suit their unit. */
    private static Series root(Series y) {
        double shift = QuantileGrid.areCounts(y.present()) ? 0.375 : Statistics.mean(y.present()) / 50;
        return (Series) Arithmetic.apply(Operator.SQRT, Arithmetic.apply(Operator.ADD, y, Scalar.of(shift)));
    }

    /** Empty for a model that is no member for this series. */
    Optional<Recipe> recipeOf(Member member, FitCache fits) {
        if (!member.serves(kind)
                || (member == Member.ADJUSTED_LOG_ETS && !History.of(y).isPositive())
                || (member == Member.DRIFT && !regressors.isEmpty())) {
            return Optional.empty();
        }
        return Optional.of(
                switch (member) {
                    case ARIMA ->
                        new UnivariateRecipe(
                                y, new Arima(regressors, ArimaOptions.AUTOMATIC), fits, informants.backfills());
                    case ADJUSTED_ARIMA -> new UnivariateRecipe(adjusted.get(), ARIMA, fits);
                    case ADJUSTED_ETS -> regressed(adjusted.get(), Ets.AUTOMATIC, adjustedRegressors.get(), fits);
                    case SEASONAL_NAIVE -> new UnivariateRecipe(y, RandomWalk.SEASONAL_NAIVE, fits);
                    case THETA -> regressed(y, THETA, regressors, fits);
                    case DAMPED -> regressed(y, DAMPED, regressors, fits);
                    case DRIFT -> new UnivariateRecipe(adjusted.get(), RandomWalk.DRIFT, fits);
                    case LOG_THETA -> regressed(logarithm.get(), THETA, regressors, fits);
                    case LOG_ETS -> regressed(logarithm.get(), ADDITIVE, regressors, fits);
                    case CLASSIC_THETA -> regressed(y, CLASSIC_THETA, regressors, fits);
                    case ETS -> regressed(y, Ets.AUTOMATIC, kind == Kind.TRIVIAL ? List.of() : regressors, fits);
                    case ADJUSTED_THETA -> regressed(adjusted.get(), CLASSIC_THETA, adjustedRegressors.get(), fits);
                    case ADJUSTED_LOG_ETS ->
                        regressed(informants.adjusted(logarithm.get()), ADDITIVE, adjustedRegressors.get(), fits);
                    case ROOT_ETS -> regressed(informants.adjusted(root(y)), ADDITIVE, adjustedRegressors.get(), fits);
                    case RECENT_RATE -> new UnivariateRecipe(y, new RecentRate(), fits);
                    case TSB ->
                        new UnivariateRecipe(
                                y,
                                kind == Kind.STOPPED ? Intermittent.FORGETFUL : Intermittent.tuned(y.present()),
                                fits);
                });
    }

    private Recipe regressed(Series series, Method method, List<Term> terms, FitCache fits) {
        return new UnivariateRecipe(series, WithRegressors.of(method, terms), fits, informants.backfills());
    }
}
