package org.auspex.runtime.methods.ets;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.auspex.runtime.numerics.Statistics;

/**
 * Where each unknown of a model stands in the optimiser's point, and its bounds.
 *
 * <p>The full point is alpha, beta / alpha, gamma / (1 - alpha), phi, the level, the slope, and all seasons but the last,
 * which makes their mean 0 or 1. Written so, the usual region 0 &lt; beta &lt; alpha, 0 &lt; gamma &lt; 1 - alpha is a box.
 */
final class Layout {
    static final int ALPHA = 0;
    static final int BETA = 1;
    static final int GAMMA = 2;
    static final int PHI = 3;
    static final int LEVEL = 4;
    static final int SLOPE = 5;
    static final int SEASONS = 6;

    private static final double EDGE = 1e-4;

    /** Longer cycles keep the seasons of the classical decomposition as their start. */
    private static final int MOST_ESTIMATED_SEASONS = 24;

    private final Form form;
    private final Rates given;
    private final int period;
    private final double[] full;
    private final int[] free;

    /** {@code start} is a full point, from which the values that are not estimated are taken. */
    Layout(Form form, Rates given, int period, double[] start, boolean freeSeasons) {
        this.form = form;
        this.given = given;
        this.period = period;
        this.full = start.clone();
        double[] rates = {
            given.alpha(),
            form.hasTrend() ? given.beta() : 0,
            form.hasSeason() ? given.gamma() : 0,
            form.damped() ? given.phi() : 1
        };
        for (int i = ALPHA; i <= PHI; i++) {
            full[i] = Double.isNaN(rates[i]) ? full[i] : rates[i];
        }
        this.free = IntStream.range(0, full.length)
                .filter(i -> switch (i) {
                    case ALPHA, BETA, GAMMA, PHI -> Double.isNaN(rates[i]);
                    case LEVEL -> true;
                    case SLOPE -> form.hasTrend();
                    default -> freeSeasons && period <= MOST_ESTIMATED_SEASONS;
                })
                .toArray();
    }

    /** The parameters that AICc counts, the variance among them. */
    int parameterCount() {
        return (int) Arrays.stream(free).filter(i -> i < SEASONS).count() + period;
    }

    double[] pick(double[] fullPoint) {
        return Statistics.tabulate(free.length, i -> fullPoint[free[i]]);
    }

    double[] fullPoint(double[] point) {
        spread(point);
        return full.clone();
    }

    double[] lower() {
        double least = isAbsolute(given.beta()) ? Math.max(EDGE, given.beta()) : EDGE;
        return Statistics.tabulate(free.length, i -> switch (free[i]) {
            case ALPHA -> least;
            case BETA, GAMMA -> EDGE;
            case PHI -> 0.8;
            default -> Double.NEGATIVE_INFINITY;
        });
    }

    double[] upper() {
        double most = 1 - (isAbsolute(given.gamma()) ? Math.max(EDGE, given.gamma()) : EDGE);
        return Statistics.tabulate(free.length, i -> switch (free[i]) {
            case ALPHA -> most;
            case BETA, GAMMA -> 1 - EDGE;
            case PHI -> 0.98;
            default -> Double.POSITIVE_INFINITY;
        });
    }

    /** The places in a full point whose values are estimated, and clear of their limits. */
    BitSet inside(double[] fullPoint) {
        double[] lower = lower();
        double[] upper = upper();
        BitSet inside = new BitSet();
        IntStream.range(0, free.length)
                .forEach(i -> inside.set(
                        free[i], fullPoint[free[i]] > lower[i] + EDGE && fullPoint[free[i]] < upper[i] - EDGE));
        return inside;
    }

    private boolean isAbsolute(double rate) {
        return !given.relative() && !Double.isNaN(rate);
    }

    private void spread(double[] point) {
        for (int i = 0; i < free.length; i++) {
            full[free[i]] = point[i];
        }
    }

    /** Puts a state at the start of the history. */
    void load(double[] point, State state) {
        spread(point);
        double alpha = full[ALPHA];
        state.setRates(
                alpha,
                full[BETA] * (isAbsolute(given.beta()) ? 1 : alpha),
                full[GAMMA] * (isAbsolute(given.gamma()) ? 1 : 1 - alpha),
                full[PHI]);
        state.start(full[LEVEL], form.hasTrend() ? full[SLOPE] : 0);
        double[] seasons = state.seasons();
        double rest = form.season() == Form.Component.MULTIPLICATIVE ? period : 0;
        for (int j = 0; j < period - 1; j++) {
            seasons[j] = full[SEASONS + j];
            rest -= seasons[j];
        }
        seasons[period - 1] = rest;
    }

    /** Turns derivatives with respect to the model's own rates and all its seasons into those of the point loaded last. */
    void chain(double[] derivatives, double[] gradient) {
        double alpha = full[ALPHA];
        for (int i = 0; i < free.length; i++) {
            int at = free[i];
            gradient[i] = switch (at) {
                case ALPHA ->
                    derivatives[ALPHA]
                            + (isAbsolute(given.beta()) ? 0 : full[BETA] * derivatives[BETA])
                            - (isAbsolute(given.gamma()) ? 0 : full[GAMMA] * derivatives[GAMMA]);
                case BETA -> alpha * derivatives[BETA];
                case GAMMA -> (1 - alpha) * derivatives[GAMMA];
                case PHI, LEVEL, SLOPE -> derivatives[at];
                default -> derivatives[at] - derivatives[SEASONS + period - 1];
            };
        }
    }
}
