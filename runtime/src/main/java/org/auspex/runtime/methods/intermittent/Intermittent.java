package org.auspex.runtime.methods.intermittent;

import java.util.Arrays;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.History;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.forecast.Bounds;
import org.auspex.runtime.model.forecast.ZeroOrSize;

/**
 * Demand that is often zero. Both methods smooth the size of a demand when there is one. Croston (1972) also smooths the
 * intervals between demands; Teunter, Syntetos and Babai (2011) smooth the probability of a demand in every period, so
 * their forecast decays when demand stops.
 *
 * @param beta the smoothing of the intervals or of the probability
 * @param debiased whether Croston's rate gets the factor 1 - beta / 2 of Syntetos and Boylan (2005)
 */
public record Intermittent(boolean croston, double alpha, double beta, boolean debiased) implements Method {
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
        double size = Double.NaN;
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
}
