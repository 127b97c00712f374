package org.auspex.runtime.distribution;

import java.util.function.DoublePredicate;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.numerics.Gaussian;

/** A distribution known by its quantile function; its moments and probabilities are found numerically. */
public abstract class QuantileCurve implements Marginal {
    /** Probabilities closer than this to 0 or 1 are reported as 0 or 1. */
    static final double FAR_TAIL = 1e-10;

    private final Memo<Gaussian.Moments> moments = new Memo<>(() -> Gaussian.moments(this::atScore));

    /** The median, when the spread is unknown. */
    @Override
    public double mean() {
        double mean = moments.get().mean();
        return Double.isNaN(mean) ? median() : mean;
    }

    @Override
    public double sd() {
        return moments.get().sd();
    }

    @Override
    public double cdf(double x) {
        double lowest = quantile(FAR_TAIL);
        if (Double.isNaN(lowest) || Double.isNaN(x)) {
            return Double.NaN;
        }
        if (lowest > x) {
            return 0;
        }
        return quantile(1 - FAR_TAIL) <= x ? 1 : boundary(FAR_TAIL, 1 - FAR_TAIL, p -> quantile(p) <= x);
    }

    /** Bisects for the point where a condition that holds at {@code inside} stops holding. */
    static double boundary(double inside, double outside, DoublePredicate holds) {
        double in = inside;
        double out = outside;
        double middle = (in + out) / 2;
        for (int i = 0; i < 100 && middle != in && middle != out; i++) {
            if (holds.test(middle)) {
                in = middle;
            } else {
                out = middle;
            }
            middle = (in + out) / 2;
        }
        return in;
    }
}
