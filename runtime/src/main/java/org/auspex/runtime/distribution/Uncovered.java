package org.auspex.runtime.distribution;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.auspex.runtime.data.problem.Problem;

/** Stands at a time of which a model says nothing. Tables leave it out, and asking for it is the given problem. */
public record Uncovered(Problem problem) implements Marginal {
    public static Optional<Uncovered> among(List<Marginal> marginals) {
        return marginals.stream()
                .filter(Uncovered.class::isInstance)
                .map(Uncovered.class::cast)
                .findFirst();
    }

    @Override
    public double mean() {
        return Double.NaN;
    }

    @Override
    public double sd() {
        return Double.NaN;
    }

    @Override
    public double quantile(double probability) {
        return Double.NaN;
    }

    @Override
    public double cdf(double x) {
        return Double.NaN;
    }

    @Override
    public double atScore(double z) {
        return Double.NaN;
    }

    @Override
    public Marginal map(DoubleUnaryOperator monotone, boolean rising) {
        return this;
    }
}
