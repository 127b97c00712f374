package org.auspex.runtime.methods.ets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.QuasiNewton;
import org.auspex.runtime.numerics.series.SeasonalIndices;

/** Fits forms to one standardised series, each from heuristic starting values. */
final class EtsEstimator {
    private static final double TOLERANCE = 1e-4;
    private static final int MOST_ITERATIONS = 300;
    private static final int STARTING_STRETCH = 10;

    /** Alpha, beta / alpha and gamma / (1 - alpha): the likelihood often has a peak at slow and one at fast smoothing. */
    private static final double[][] STARTING_RATES = {{0.15, 0.05, 0.03}, {0.7, 0.1, 0.05}};

    private final double[] values;
    private final double scale;
    private final int period;
    private final Rates given;
    private final Map<Form.Component, SeasonalIndices> patterns = new EnumMap<>(Form.Component.class);

    /**
     * A fitted form; its likelihood holds the final state and the fitted values, on the standardised scale.
     *
     * @param start the full point of {@link Layout}
     */
    record Result(
            Form form, EtsLikelihood likelihood, double[] start, int parameters, double logLikelihood, double aicc) {

        /** The same point, run through other values; empty if it takes a multiplicative form below zero. */
        Optional<Result> through(double[] values, Rates given) {
            int seasons = likelihood.state().seasons().length;
            Layout layout = layout(given);
            EtsLikelihood run = new EtsLikelihood(form, layout, values, seasons);
            return Double.isFinite(run.evaluate(layout.pick(start), new double[run.residualCount()]))
                    ? Optional.of(new Result(form, run, start, parameters, logLikelihood, aicc))
                    : Optional.empty();
        }

        Layout layout(Rates given) {
            return new Layout(form, given, likelihood.state().seasons().length, start, true);
        }

        State initialState(Rates given) {
            State state = likelihood.state().copy();
            Layout layout = layout(given);
            layout.load(layout.pick(start), state);
            return state;
        }

        Result besides(int coefficients) {
            int all = parameters + coefficients;
            return new Result(
                    form,
                    likelihood,
                    start,
                    all,
                    logLikelihood,
                    Criteria.aicc(logLikelihood, all, likelihood.residualCount()));
        }
    }

    EtsEstimator(double[] raw, int period, Rates given) {
        double size = Statistics.magnitude(raw);
        this.scale = size > 0 ? size : 1;
        this.values = Statistics.tabulate(raw.length, t -> raw[t] / scale);
        this.period = period;
        this.given = given;
    }

    double scale() {
        return scale;
    }

    int parameterCount(Form form) {
        int seasons = form.hasSeason() ? period : 1;
        return new Layout(form, given, seasons, new double[Layout.SEASONS + seasons - 1], true).parameterCount();
    }

    /**
     * Fits a form with its seasons starting from the classical decomposition; empty if no start is admissible. Forms are
     * compared on this fit, which is quicker than freeing the seasons and chooses better: freed ones also fit the noise.
     */
    Optional<Result> screen(Form form) {
        double[] states = startingStates(form, form.hasSeason() ? period : 1);
        List<double[]> starts = new ArrayList<>();
        for (double[] rates : STARTING_RATES) {
            System.arraycopy(rates, 0, states, 0, rates.length);
            starts.add(states.clone());
        }
        // A steep start can take a multiplicative model below zero; a flat one whose slope hardly adapts cannot.
        states[Layout.BETA] = 0;
        states[Layout.LEVEL] = values[0];
        states[Layout.SLOPE] = form.trend() == Form.Component.MULTIPLICATIVE ? 1 : 0;
        return fit(form, starts, false).or(() -> fit(form, List.of(states), false));
    }

    /** The maximum of the likelihood over the starting seasons too. */
    Result complete(Result screened) {
        if (!screened.form().hasSeason()) {
            return screened;
        }
        List<double[]> starts = new ArrayList<>(List.of(screened.start()));
        for (double[] rates : STARTING_RATES) {
            starts.add(screened.start().clone());
            System.arraycopy(rates, 0, starts.get(starts.size() - 1), 0, rates.length);
        }
        return fit(screened.form(), starts, true).orElse(screened);
    }

    private Optional<Result> fit(Form form, List<double[]> starts, boolean freeSeasons) {
        int seasons = form.hasSeason() ? period : 1;
        Layout layout = new Layout(form, given, seasons, starts.get(0), freeSeasons);
        EtsLikelihood likelihood = new EtsLikelihood(form, layout, values, seasons);
        QuasiNewton optimiser = new QuasiNewton(likelihood, layout.lower(), layout.upper()).withLongestStep(0.3);
        QuasiNewton.Minimum best = starts.stream()
                .map(start -> optimiser.minimise(layout.pick(start), TOLERANCE, MOST_ITERATIONS))
                .reduce(QuasiNewton.Minimum::better)
                .orElseThrow();
        return resultAt(best.point(), form, layout, likelihood);
    }

    /** Runs a form through the series once, from the point at which a search ended. */
    Result at(Form form, double[] start) {
        int seasons = form.hasSeason() ? period : 1;
        Layout layout = new Layout(form, given, seasons, start, true);
        return resultAt(layout.pick(start), form, layout, new EtsLikelihood(form, layout, values, seasons))
                .orElseThrow();
    }

    private Optional<Result> resultAt(double[] point, Form form, Layout layout, EtsLikelihood likelihood) {
        int n = likelihood.residualCount();
        double sum = likelihood.evaluate(point, new double[n]);
        double logLikelihood =
                -0.5 * n * (Math.log(2 * Math.PI * Math.max(sum / n, QuasiNewton.EXACT)) + 1) - n * Math.log(scale);
        return Double.isFinite(sum)
                ? Optional.of(new Result(
                        form,
                        likelihood,
                        layout.fullPoint(point),
                        layout.parameterCount(),
                        logLikelihood,
                        Criteria.aicc(logLikelihood, layout.parameterCount(), n)))
                : Optional.empty();
    }

    /** Seasons from the classical decomposition; level and slope from a line through the first adjusted values. */
    private double[] startingStates(Form form, int seasons) {
        SeasonalIndices pattern = patterns.computeIfAbsent(
                form.season(),
                kind -> kind == Form.Component.NONE
                        ? SeasonalIndices.NONE
                        : SeasonalIndices.of(values, period, kind == Form.Component.MULTIPLICATIVE));

        double[] first = Arrays.copyOf(
                Interpolation.linear(pattern.removeFrom(values)),
                Math.min(values.length, Math.max(STARTING_STRETCH, 2 * seasons)));
        double[] start = new double[Layout.SEASONS + seasons - 1];
        double slope = form.hasTrend() && first.length > 1 ? Statistics.slope(first) : 0;
        start[Layout.PHI] = 0.97;
        start[Layout.LEVEL] = Statistics.mean(first) - slope * (first.length + 1) / 2;
        start[Layout.SLOPE] =
                form.trend() == Form.Component.MULTIPLICATIVE ? 1 + slope / Statistics.mean(first) : slope;
        System.arraycopy(pattern.indices(), 0, start, Layout.SEASONS, seasons - 1);
        return start;
    }
}
