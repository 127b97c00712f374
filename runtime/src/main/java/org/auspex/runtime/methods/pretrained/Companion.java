package org.auspex.runtime.methods.pretrained;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.methods.arima.Arima;
import org.auspex.runtime.methods.arima.ArimaOptions;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Trajectory;
import org.auspex.runtime.methods.univariate.Uncounted;
import org.auspex.runtime.methods.walk.RandomWalk;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.SeasonalIndices;

/**
 * The network gives each step's distribution, and no more. The rest comes from an ARIMA model of the latest values less their season:
 * how the errors of the steps go together, how they go with other keys', and what a regressor's own error does.
 */
final class Companion {
    private static final int MOST_VALUES = 600;

    /** The share of the two models' disagreement that counts as an error of the network's; set on {@code benchmarks/coverage}. */
    private static final double OF_DISAGREEMENT = 0.6;

    /** The most of one step's sd that it can take, since the noise must keep its part. */
    private static final double MOST_DISAGREEMENT = 0.55;

    private final History adjusted;
    private final SeasonalIndices season;
    private final Fit fit;

    /** How many of the whole history's values come before its own. */
    private final int skipped;

    /** Its forecast for one control path. */
    record Forecast(Trajectory control, double[] sds) {}

    /** {@code values} may begin and end with gaps. */
    Companion(History whole, double[] values, List<Term> regressors) {
        int first = Math.max(0, values.length - Math.max(MOST_VALUES, 3 * whole.period()));
        double[] latest = Arrays.copyOfRange(values, first, values.length);
        double[] bridged = Interpolation.linear(latest);
        int period = whole.period();
        skipped = first;
        season = period > 1 && latest.length >= 2 * period && SeasonalIndices.isSeasonal(bridged, period)
                ? SeasonalIndices.of(bridged, period, false)
                : SeasonalIndices.NONE;
        latest[0] = bridged[0];
        latest[latest.length - 1] = bridged[latest.length - 1];
        double[][] columns = Arrays.stream(whole.regressors())
                .map(column -> Arrays.copyOfRange(column, first, values.length))
                .toArray(double[][]::new);
        Timeline times = new Timeline(
                whole.times().calendar().withPeriods(List.of(1)), whole.times().first() + first, latest.length);
        adjusted = new History(
                whole.label(), times, season.removeFrom(latest), whole.firstPosition() + first, columns, whole.fits());
        fit = Failure.attempt(() -> new Arima(regressors, ArimaOptions.AUTOMATIC).fit(adjusted))
                .orElseGet(() ->
                        RandomWalk.NAIVE.fit(new History(whole.label(), times, adjusted.values(), 1, new double[0][])));
    }

    /** For the whole history; NaN before its own stretch. */
    double[] fitted() {
        double[] own = fit.fitted();
        return Statistics.tabulate(
                skipped + own.length, t -> t < skipped ? Double.NaN : season.restore(own[t - skipped], t - skipped));
    }

    Forecast forecast(Trajectory like) {
        Trajectory control = like.ofControl();
        fit.control(control);
        return new Forecast(
                control,
                fit.marginals(control, control.length()).stream()
                        .mapToDouble(Marginal::sd)
                        .toArray());
    }

    /** The normal score of each step of a member's path; the shocks themselves where this model has no spread. */
    double[] scores(Forecast forecast, double[] shocks) {
        Trajectory path = forecast.control.blank();
        fit.simulate(path, fit.estimates().values(), shocks);
        return Statistics.tabulate(
                shocks.length,
                step -> forecast.sds[step] > 0
                        ? (path.get(step) - forecast.control.get(step)) / forecast.sds[step]
                        : shocks[step]);
    }

    /** How far a member's own regressors move each step from the control. */
    double[] shifts(Forecast forecast, Trajectory member) {
        double[] slopes = member.hasOwnRegressors() ? fit.slopes() : new double[0];
        return Statistics.tabulate(
                member.length(),
                step -> Statistics.sum(Statistics.tabulate(
                        slopes.length,
                        r -> slopes[r] * (member.regressor(r, step) - forecast.control.regressor(r, step)))));
    }

    /** Those of its own estimates; and with regressors, how far the network's medians are from its own. */
    List<Uncounted> uncounted(Forecast forecast, double[] medians) {
        List<Uncounted> errors = new ArrayList<>(fit.uncounted(forecast.control));
        if (adjusted.regressors().length > 0) {
            errors.add(new Uncounted(
                    step -> MOST_DISAGREEMENT
                            * Math.tanh(OF_DISAGREEMENT
                                    / MOST_DISAGREEMENT
                                    * (medians[step]
                                            - season.restore(forecast.control.get(step), adjusted.length() + step))
                                    / forecast.sds[step]),
                    Series.of("", adjusted.times(), new double[adjusted.length()])));
        }
        return errors;
    }
}
