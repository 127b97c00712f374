package org.auspex.runtime.distribution;

import java.util.List;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.numerics.Statistics;

/** Limits on a variable. Whatever a forecast puts beyond one is moved onto it. */
public record Bounds(double lower, double upper) {
    public static final Bounds NONE = new Bounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public Bounds {
        if (!(lower < upper)) {
            throw Problem.inSpec("`lower` must be below `upper`").about("lower").failure();
        }
    }

    /** The least bounds that hold all of some others. */
    public static Bounds ofAny(List<Bounds> all) {
        return new Bounds(
                all.stream().mapToDouble(Bounds::lower).min().orElseThrow(),
                all.stream().mapToDouble(Bounds::upper).max().orElseThrow());
    }

    /** What is left of other bounds once these are applied. */
    public Bounds narrowing(Bounds other) {
        return clamp(other.lower) < clamp(other.upper) ? new Bounds(clamp(other.lower), clamp(other.upper)) : this;
    }

    public double clamp(double value) {
        return Math.max(lower, Math.min(upper, value));
    }

    public Marginal apply(Marginal marginal) {
        if (marginal instanceof Sample sample) {
            return new Sample(clamp(sample.sorted()));
        }
        return Support.declaredBy(marginal)
                .<Marginal>map(support -> Discrete.of(marginal, support.within(this)))
                .orElseGet(() -> marginal.map(this::clamp, true));
    }

    public double[] clamp(double[] values) {
        return Statistics.tabulate(values.length, i -> clamp(values[i]));
    }

    @Override
    public String toString() {
        if (Double.isInfinite(upper)) {
            return "at least " + Numbers.brief(lower);
        }
        if (Double.isInfinite(lower)) {
            return "at most " + Numbers.brief(upper);
        }
        return "from " + Numbers.brief(lower) + " to " + Numbers.brief(upper);
    }
}
