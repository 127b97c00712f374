package org.auspex.runtime.distribution;

import java.util.function.DoubleUnaryOperator;

/** The distribution of f(X) for a monotone f: quantiles carry over, and moments only if f is linear. */
final class Mapped extends QuantileCurve {
    private final Marginal inner;
    private final DoubleUnaryOperator function;
    private final boolean rising;
    private final boolean linear;

    Mapped(Marginal inner, DoubleUnaryOperator function, boolean rising, boolean linear) {
        this.linear = linear;
        this.inner = inner;
        this.function = function;
        this.rising = rising;
    }

    @Override
    public boolean isBellShaped() {
        return linear && inner.isBellShaped();
    }

    @Override
    public double mean() {
        return linear ? function.applyAsDouble(inner.mean()) : super.mean();
    }

    @Override
    public double sd() {
        return linear ? Math.abs(function.applyAsDouble(inner.sd()) - function.applyAsDouble(0)) : super.sd();
    }

    @Override
    public double quantile(double probability) {
        return function.applyAsDouble(inner.quantile(rising ? probability : 1 - probability));
    }

    @Override
    public double atScore(double z) {
        return function.applyAsDouble(inner.atScore(rising ? z : -z));
    }

    /** Searches among values of X, which is cheaper than among probabilities. */
    @Override
    public double cdf(double x) {
        double lowest = inner.quantile(rising ? FAR_TAIL : 1 - FAR_TAIL);
        double highest = inner.quantile(rising ? 1 - FAR_TAIL : FAR_TAIL);
        if (Double.isNaN(lowest) || Double.isNaN(x)) {
            return Double.NaN;
        }
        if (function.applyAsDouble(lowest) > x || function.applyAsDouble(highest) <= x) {
            return function.applyAsDouble(lowest) > x ? 0 : 1;
        }
        double edge = boundary(lowest, highest, value -> function.applyAsDouble(value) <= x);
        return rising ? inner.cdf(edge) : 1 - inner.cdf(Math.nextDown(edge));
    }
}
