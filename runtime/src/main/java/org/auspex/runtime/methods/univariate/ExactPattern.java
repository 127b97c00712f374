package org.auspex.runtime.methods.univariate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.forecast.Parts;
import org.auspex.runtime.inference.LikelihoodSummary;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Statistics;

/**
 * A history that is exactly a constant, a line, or a repeating cycle on a line. No likelihood has a peak there, so methods
 * that would maximise one continue the pattern instead.
 */
public final class ExactPattern implements Fit {
    private static final double TOLERANCE = 1e-11;

    /** How many values beyond those that define a pattern must agree with it. */
    private static final int CONFIRMATIONS = 2;

    private final History history;
    private final double[] cycle;
    private final double slope;

    private ExactPattern(History history, double[] cycle, double slope) {
        this.history = history;
        this.cycle = cycle;
        this.slope = slope;
    }

    /** The simplest pattern that the history follows. */
    public static Optional<ExactPattern> find(History history) {
        return Stream.concat(Stream.of(1), history.times().calendar().periods().stream())
                .distinct()
                .flatMap(period -> Stream.of(false, true).flatMap(sloped -> attempt(history, period, sloped).stream()))
                .findFirst();
    }

    private static Optional<ExactPattern> attempt(History history, int period, boolean sloped) {
        double[] y = history.values();
        if (history.count() < period + (sloped ? 1 : 0) + CONFIRMATIONS) {
            return Optional.empty();
        }
        double slope = sloped ? slopeOf(y, period) : 0;
        double[] cycle = Statistics.filled(period, Double.NaN);
        double allowed = TOLERANCE * Statistics.magnitude(y);
        for (int t = y.length - 1; t >= 0; t--) {
            double level = y[t] - slope * t;
            if (Double.isNaN(cycle[t % period])) {
                cycle[t % period] = level;
            } else if (Math.abs(level - cycle[t % period]) > allowed) {
                return Optional.empty();
            }
        }
        return Statistics.present(cycle).length == period
                ? Optional.of(new ExactPattern(history, cycle, slope))
                : Optional.empty();
    }

    /** From the two observations of one season that lie furthest apart. */
    private static double slopeOf(double[] y, int period) {
        for (int span = (y.length - 1) / period * period; span > 0; span -= period) {
            for (int t = 0; t + span < y.length; t++) {
                if (!Double.isNaN(y[t + span] - y[t])) {
                    return (y[t + span] - y[t]) / span;
                }
            }
        }
        return Double.NaN;
    }

    public boolean isSeasonal() {
        return cycle.length > 1;
    }

    public boolean isSloped() {
        return slope != 0;
    }

    /** The departure of the cycle from its mean at a position, if the cycle has this period; otherwise 0. */
    public double season(int period, int position) {
        return cycle.length == period ? cycle[position % period] - Statistics.mean(cycle) : 0;
    }

    private double at(int t) {
        return cycle[t % cycle.length] + slope * t;
    }

    /** Later values that break the pattern have errors whose size it cannot know. */
    @Override
    public Optional<Fit> observe(History longer) {
        return attempt(longer, cycle.length, isSloped()).map(Fit.class::cast);
    }

    @Override
    public String form() {
        if (isSeasonal()) {
            return isSloped() ? "exactly repeating cycle on a line" : "exactly repeating cycle";
        }
        return isSloped() ? "exact line" : "constant";
    }

    @Override
    public Estimates estimates() {
        return Estimates.NONE;
    }

    @Override
    public double[] fitted() {
        return Statistics.tabulate(
                history.length(), t -> Double.isNaN(history.values()[t]) ? at(t) : history.values()[t]);
    }

    @Override
    public List<Marginal> marginals(Trajectory control, int steps) {
        return IntStream.range(0, steps)
                .mapToObj(step -> Marginal.normal(control.get(step), 0))
                .toList();
    }

    @Override
    public void simulate(Trajectory path, double[] coefficients, double[] shocks) {
        for (int step = 0; step < path.length(); step++) {
            path.set(step, at(history.length() + step));
        }
    }

    @Override
    public Fields fields() {
        return new LikelihoodSummary(0, Double.NaN, Double.NaN).fields();
    }

    @Override
    public List<Block> describe() {
        String before = "lag(" + history.label() + (isSeasonal() ? ", " + cycle.length : "") + ")";
        return List.of(Equations.of(
                history.label() + " = " + before + (isSloped() ? Equations.signed(slope * cycle.length) : "")));
    }

    @Override
    public Map<String, double[]> effects(Trajectory control) {
        return Map.of(
                Parts.SEASON,
                Statistics.tabulate(control.length(), step -> season(cycle.length, history.length() + step)));
    }
}
