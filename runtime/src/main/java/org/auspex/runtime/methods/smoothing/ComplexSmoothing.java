package org.auspex.runtime.methods.smoothing;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;

/**
 * Complex exponential smoothing (Svetunkov, Kourentzes and Ord, 2022) of the seasonally adjusted series. Its complex
 * parameter a0 + i a1 lets it rise (a1 above 1), stay level or decay without a choice between forms.
 */
public record ComplexSmoothing(Optional<Form.Component> season) implements Method {
    @Override
    public String title() {
        return "ces";
    }

    @Override
    public Fit fit(History history) {
        return Smoothing.fit(history, season, this::estimate);
    }

    private Fit estimate(Adjusted data) {
        double first = data.values()[0];
        double[] best = data.search(
                        this,
                        () -> data.minimise(
                                point -> isStable(point[0], point[1]) ? Optional.of(start(point)) : Optional.empty(),
                                0,
                                new double[] {0.01, 0.01, Double.NEGATIVE_INFINITY},
                                new double[] {2, 1.9, Double.POSITIVE_INFINITY},
                                List.of(new double[] {1.3, 1, first}, new double[] {1.8, 1, first})))
                .point();
        double a0 = best[0];
        double a1 = best[1];
        return new SmootherFit(
                        "complex exponential smoothing",
                        Estimates.withoutCovariance(List.of("a0", "a1"), new double[] {a0, a1}),
                        List.of(
                                data.label() + " = lag(level) + e",
                                "level = lag(level)" + Equations.signed(a1 - 1) + " * lag(potential)"
                                        + Equations.signed(a0 - a1) + " * e",
                                "potential = lag(level)" + Equations.signed(1 - a0) + " * lag(potential)"
                                        + Equations.signed(a0 + a1) + " * e"),
                        data,
                        start(best),
                        3,
                        OptionalDouble.empty())
                .keptAs(new ComplexSmoothing(data.kind()));
    }

    /** The potential starts where a steady level would hold it. */
    private static Smoother start(double[] point) {
        return new Recursion(point[0], point[1], point[2], point[2] / point[0]);
    }

    /** Old values lose weight when both eigenvalues of the discount matrix are inside the unit circle (Jury's test). */
    private static boolean isStable(double a0, double a1) {
        double trace = 2 - 2 * a0 + a1;
        double determinant = (1 - a0 + a1) * (1 - a0) + (1 - a1) * (1 - a0 - a1);
        return determinant < 1 && Math.abs(trace) < 1 + determinant;
    }

    private static final class Recursion implements Smoother {
        private final double a0;
        private final double a1;
        private double level;
        private double potential;

        Recursion(double a0, double a1, double level, double potential) {
            this.a0 = a0;
            this.a1 = a1;
            this.level = level;
            this.potential = potential;
        }

        @Override
        public double predict() {
            return level;
        }

        @Override
        public void learn(double value) {
            double error = Double.isNaN(value) ? 0 : value - level;
            double before = level;
            level += (a1 - 1) * potential + (a0 - a1) * error;
            potential = before + (1 - a0) * potential + (a0 + a1) * error;
        }

        @Override
        public Smoother copy() {
            return new Recursion(a0, a1, level, potential);
        }
    }
}
