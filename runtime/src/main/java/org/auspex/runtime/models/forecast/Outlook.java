package org.auspex.runtime.models.forecast;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;

/**
 * The forecast of one variable.
 *
 * @param control the path with no noise and no perturbation
 * @param paths simulated members as {@code [lead][member]}, NaN once a member has diverged; computed when first asked
 *     for, and not to be changed
 */
public record Outlook(
        Series history, Timeline times, double[] control, List<Marginal> marginals, Supplier<double[][]> paths) {
    public String variable() {
        return history.label();
    }

    /** False for a bare point forecast. */
    public boolean hasSpread() {
        return !Double.isNaN(marginals.get(0).quantile(0.9));
    }

    public double[] each(ToDoubleFunction<Marginal> summary) {
        return marginals.stream().mapToDouble(summary).toArray();
    }

    /** One summary of the distribution, through time. */
    public Series series(String label, ToDoubleFunction<Marginal> summary) {
        return Series.of(label + " of " + variable(), times, each(summary));
    }

    /** The lower edge of the central band that holds a level, in percent. */
    public static ToDoubleFunction<Marginal> lower(double level) {
        return marginal -> marginal.quantile((100 - level) / 200);
    }

    public static ToDoubleFunction<Marginal> upper(double level) {
        return marginal -> marginal.quantile((100 + level) / 200);
    }
}
