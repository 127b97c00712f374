package org.auspex.runtime.collectives;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.evaluation.backtest.Replay;
import org.auspex.runtime.evaluation.backtest.TrainingScheme;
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
import org.auspex.runtime.methods.univariate.UnivariateRecipe;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.Bounded;
import org.auspex.runtime.model.FitCache;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.Recipe;
import org.auspex.runtime.model.Wrapper;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.numerics.Statistics;

/**
 * The ready collective: the median of some unlike models, with calibrated bands. The members and the prior of the bands were
 * chosen on hold-outs inside the training data of M3 and of M4's hourly series; {@code benchmarks/auto} repeats the
 * main comparison. They depend on a series only through its seasonal period and its signs.
 */
public final class Auto {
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

    private Auto() {}

    public static Recipe of(Series written, Replay replay, Model.Host host) {
        // Members transform the series further, so one that cannot be undone is first given a name to stop at.
        Series y = new UnivariateRecipe(written, ARIMA).variables().get(0).isSameAs(written)
                ? written.named(written.label())
                : written;
        boolean trivial = y.present().length < RandomWalk.FEWEST_TO_CHOOSE
                || ExactPattern.find(History.of(y)).isPresent();
        Model.Host outer = host.inner(whole -> ((Wrapper) whole.recipe()).inner());
        Model.Host inner = outer.inner(bounded -> ((Wrapper) bounded.recipe()).inner());
        List<Value> members = new ArrayList<>();
        (trivial
                        ? Map.<String, Recipe>of("ets", new UnivariateRecipe(y, Ets.AUTOMATIC, host.fits()))
                        : members(y, host.fits()))
                .forEach((name, recipe) -> members.add(
                        new Model(recipe, inner.inner(collective -> member(collective, name))).named(name)));
        Model together = new Model(
                new Collective(MemberList.of(members), Combiner.MEDIAN, new TrainingScheme.InSample(), replay), inner);
        boolean neverNegative = !trivial
                && Arrays.stream(together.recipe().variables().get(0).present()).allMatch(value -> value >= 0);
        Model bounded = new Model(
                new Bounded(together, neverNegative ? new Bounds(0, Double.POSITIVE_INFINITY) : Bounds.NONE), outer);
        Calibrated.Plan plan = new Calibrated.Plan(
                keys -> Math.max(2, Math.min(24, ORIGINS_IN_ALL / keys)),
                horizon -> (horizon + 1) / 2,
                true,
                PRIOR_WEIGHT,
                z -> z * (1 + 0.09 * Math.min(z * z, 16)));
        return new Calibrated("auto", bounded, plan, replay, host);
    }

    private static Model member(Model collective, String name) {
        return ((Collective) collective.recipe())
                .members().stream()
                        .filter(one -> one.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> Problem.inData("`" + name + "` was not a member of `auto` then")
                                .failure());
    }

    private static Map<String, Recipe> members(Series y, FitCache fits) {
        Map<String, Recipe> members = new LinkedHashMap<>();
        Series adjusted = Decomposition.adjustedWherePossible(y, false);
        members.put("arima", new UnivariateRecipe(y, ARIMA, fits));
        if (y.calendar().period() > LONG_PERIOD
                && Decomposition.fits(y, y.calendar().period())) {
            members.put("adjusted_arima", new UnivariateRecipe(adjusted, ARIMA, fits));
            members.put("adjusted_ets", new UnivariateRecipe(adjusted, Ets.AUTOMATIC, fits));
            members.put("seasonal_naive", new UnivariateRecipe(y, RandomWalk.SEASONAL_NAIVE, fits));
            return members;
        }
        members.put("theta", new UnivariateRecipe(y, THETA, fits));
        members.put("damped", new UnivariateRecipe(y, DAMPED, fits));
        members.put("drift", new UnivariateRecipe(adjusted, RandomWalk.DRIFT, fits));
        if (History.of(y).isPositive()) {
            // Relative to the largest value, so that the units cannot decide the logarithm's sign, and with it the
            // season's form.
            Value relative = Arithmetic.apply(Operator.DIVIDE, y, Scalar.of(Statistics.magnitude(y.present())));
            Series logarithm = (Series) Arithmetic.apply(Operator.LOG, relative);
            members.put("log_theta", new UnivariateRecipe(logarithm, THETA, fits));
            members.put("log_ets", new UnivariateRecipe(logarithm, ADDITIVE, fits));
        } else {
            members.put(
                    "classic_theta", new UnivariateRecipe(y, new Theta(Theta.Variant.CLASSIC, Optional.empty()), fits));
            members.put("ets", new UnivariateRecipe(y, Ets.AUTOMATIC, fits));
        }
        return members;
    }
}
