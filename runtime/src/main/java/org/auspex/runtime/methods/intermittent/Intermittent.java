package org.auspex.runtime.methods.intermittent;

import java.util.Arrays;
import org.auspex.runtime.distribution.Bounds;
import org.auspex.runtime.distribution.ZeroOrSize;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;

/**
 * Demand that is often zero. Both methods smooth the size of a demand when there is one. Croston (1972) also smooths the
 * intervals between demands; Teunter, Syntetos and Babai (2011) smooth the probability of a demand in every period, so
 * their forecast decays when demand stops.
 *
 * @param beta the smoothing of the intervals or of the probability
 * @param debiased whether Croston's rate gets the factor 1 - beta / 2 of Syntetos and Boylan (2005)
 * @param fromMean whether the size starts at the mean of the demands, and not at the first, as a slow rate needs
 */
public record Intermittent(boolean croston, double alpha, double beta, boolean debiased, boolean fromMean)
        implements Method {
    /** TSB that halves the probability with each period without a demand. */
    public static final Intermittent FORGETFUL = new Intermittent(false, 0.1, 0.5, false, true);

    public Intermittent(boolean croston, double alpha, double beta, boolean debiased) {
        this(croston, alpha, beta, debiased, false);
    }

    @Override
    public String title() {
        return croston ? "croston" : "tsb";
    }

    @Override
    public Bounds domain() {
        return new Bounds(0, Double.POSITIVE_INFINITY);
    }

    @Override
    public Fit fit(History history) {
        history.requireEach(value -> value >= 0, "`" + title() + "` needs values that are not negative");
        double[] y = history.values();
        double[] demands = Arrays.stream(y).filter(value -> value > 0).toArray();
        double[] fitted = new double[y.length];
        double size = fromMean ? Statistics.mean(demands) : Double.NaN;
        double interval = Double.NaN;
        double chance = croston ? 0 : (double) demands.length / history.count();
        int waited = 0;
        for (int t = 0; t < y.length; t++) {
            fitted[t] = chance * size;
            if (Double.isNaN(y[t])) {
                continue;
            }
            waited++;
            if (y[t] > 0) {
                size = Double.isNaN(size) ? y[t] : size + alpha * (y[t] - size);
                interval = Double.isNaN(interval) ? waited : interval + beta * (waited - interval);
                waited = 0;
            }
            if (!croston) {
                chance += beta * (Math.signum(y[t]) - chance);
            } else if (y[t] > 0) {
                chance = (debiased ? 1 - beta / 2 : 1) / interval;
            }
        }
        return demands.length == 0
                ? new IntermittentFit(this, history, new double[y.length], new ZeroOrSize(0, new double[] {0}))
                : new IntermittentFit(this, history, fitted, ZeroOrSize.of(chance, size, demands));
    }

    /**
     * TSB with the rates that foretold some values best, step by step: the sizes by squared error, and whether there is a demand by
     * Brier's score. A rate above the least must earn its place, by as much as one more coefficient must in Akaike's criterion.
     */
    public static Intermittent tuned(double[] values) {
        return new Intermittent(
                false,
                bestRate(Arrays.stream(values).filter(value -> value > 0).toArray()),
                bestRate(Arrays.stream(values).map(Math::signum).toArray()),
                false,
                true);
    }

    private static double bestRate(double[] values) {
        double least = Math.min(0.1, 1.0 / Math.max(1, values.length));
        double[] rates = {least, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5};
        double start = Statistics.mean(values);
        return rates[
                Statistics.leastIndex(Statistics.tabulate(rates.length, r -> {
                    double level = start;
                    double squares = 0;
                    for (double value : values) {
                        squares += (value - level) * (value - level);
                        level += rates[r] * (value - level);
                    }
                    return squares * (r == 0 ? 1 : 1 + 2.0 / Math.max(1, values.length));
                }))];
    }
}
