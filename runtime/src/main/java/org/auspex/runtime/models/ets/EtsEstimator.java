package org.auspex.runtime.models.ets;

import java.util.Arrays;
import org.auspex.runtime.numerics.Criteria;
import java.util.EnumMap;
import org.auspex.runtime.numerics.Interpolation;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.numerics.optimise.QuasiNewton;
import org.auspex.runtime.numerics.series.SeasonalIndices;
import org.auspex.runtime.numerics.Statistics;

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
    record Result(Form form, EtsLikelihood likelihood, double[] start, int parameters, double logLikelihood, double aicc) {}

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
        return new Layout(form, given, seasons, new double[Layout.SEASONS + seasons - 1]).parameterCount();
    }

    /** Empty if no starting point is admissible. */
    Optional<Result> fit(Form form) {
        int seasons = form.hasSeason() ? period : 1;
        double[] start = startingStates(form, seasons);
        Layout layout = new Layout(form, given, seasons, start);
        EtsLikelihood likelihood = new EtsLikelihood(form, layout, values, seasons);
        QuasiNewton optimiser = new QuasiNewton(likelihood, layout.lower(), layout.upper()).withLongestStep(0.3);
        QuasiNewton.Minimum best = new QuasiNewton.Minimum(layout.pick(start), Double.POSITIVE_INFINITY);
        for (double[] rates : STARTING_RATES) {
            System.arraycopy(rates, 0, start, 0, rates.length);
            best = best.better(optimiser.minimise(layout.pick(start), TOLERANCE, MOST_ITERATIONS));
        }
        if (Double.isInfinite(best.sum())) {
            // A steep start can take a multiplicative model below zero; a flat one that hardly adapts cannot.
            start[Layout.BETA] = 0;
            start[Layout.LEVEL] = values[0];
            start[Layout.SLOPE] = form.trend() == Form.Component.MULTIPLICATIVE ? 1 : 0;
            best = optimiser.minimise(layout.pick(start), TOLERANCE, MOST_ITERATIONS);
        }
        int n = likelihood.residualCount();
        double sum = likelihood.evaluate(best.point(), new double[n]);
        double logLikelihood = -0.5 * n * (Math.log(2 * Math.PI * Math.max(sum / n, QuasiNewton.EXACT)) + 1) - n * Math.log(scale);
        return Double.isFinite(sum)
                ? Optional.of(new Result(form, likelihood, layout.fullPoint(best.point()), layout.parameterCount(), logLikelihood, Criteria.aicc(logLikelihood, layout.parameterCount(), n)))
                : Optional.empty();
    }

    /** Seasons from the classical decomposition; level and slope from a line through the first adjusted values. */
    private double[] startingStates(Form form, int seasons) {
        SeasonalIndices pattern = patterns.computeIfAbsent(form.season(), kind -> kind == Form.Component.NONE
                ? SeasonalIndices.NONE
                : SeasonalIndices.of(values, period, kind == Form.Component.MULTIPLICATIVE));
        double[] first = Arrays.copyOf(Interpolation.linear(pattern.removeFrom(values)), Math.min(values.length, Math.max(STARTING_STRETCH, 2 * seasons)));
        double[] start = new double[Layout.SEASONS + seasons - 1];
        double slope = form.hasTrend() && first.length > 1 ? Statistics.slope(first) : 0;
        start[Layout.PHI] = 0.97;
        start[Layout.LEVEL] = Statistics.mean(first) - slope * (first.length + 1) / 2;
        start[Layout.SLOPE] = form.trend() == Form.Component.MULTIPLICATIVE ? 1 + slope / Statistics.mean(first) : slope;
        System.arraycopy(pattern.indices(), 0, start, Layout.SEASONS, seasons - 1);
        return start;
    }
}
