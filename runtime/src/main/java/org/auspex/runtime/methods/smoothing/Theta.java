package org.auspex.runtime.methods.smoothing;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Equations;
import org.auspex.runtime.methods.ets.Form;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.model.estimate.Estimates;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.optimise.QuasiNewton;

/**
 * The Theta method of Assimakopoulos and Nikolopoulos (2000) in the form of Hyndman and Billah (2003), or the dynamic
 * optimised model of Fiorucci, Pellegrini, Louzada, Petropoulos and Koehler (2016).
 */
public record Theta(Variant variant, Optional<Form.Component> season) implements Method {
    /** Which of the two. */
    public enum Variant {
        CLASSIC,
        DYNAMIC
    }

    @Override
    public String title() {
        return "theta";
    }

    @Override
    public Fit fit(History history) {
        return Smoothing.fit(
                history,
                season,
                data -> (variant == Variant.CLASSIC ? classic(data) : dynamic(data))
                        .keptAs(new Theta(variant, data.kind())));
    }

    /** Simple exponential smoothing, plus half the slope of the line through the data. The bands are those of the
     * smoothing alone, whose larger errors stand in for the uncertainty of that slope.
     */
    private SmootherFit classic(Adjusted data) {
        double first = data.values()[0];
        QuasiNewton.Minimum smoothing = data.search(
                this,
                () -> data.minimise(
                        point -> Optional.of(new Drifting(point[0], point[1], 0)),
                        0,
                        new double[] {1e-4, Double.NEGATIVE_INFINITY},
                        new double[] {0.9999, Double.POSITIVE_INFINITY},
                        List.of(new double[] {0.2, first}, new double[] {0.8, first})));
        double[] best = smoothing.point();
        double drift = Statistics.slope(data.values()) / 2;
        return new SmootherFit(
                        "Theta",
                        Estimates.withoutCovariance(
                                List.of("alpha", "drift"), new double[] {best[0], data.scale() * drift}),
                        List.of(
                                data.label() + " = lag(level) + e",
                                "level = lag(level)" + Equations.signed(data.scale() * drift)
                                        + Equations.signed(best[0]) + " * e"),
                        data,
                        new Drifting(best[0], best[1], drift),
                        2,
                        OptionalDouble.of(smoothing.sum()))
                .smoothingAboutLine(best[0]);
    }

    /** The unknowns are alpha, the weight 1 - 1 / theta of the line, and the first level. */
    private SmootherFit dynamic(Adjusted data) {
        double first = data.values()[0];
        double[] best = data.search(
                        this,
                        () -> data.minimise(
                                point -> Optional.of(new Dynamic(point[0], point[1], point[2])),
                                data.positionOf(2),
                                new double[] {0.1, 0, Double.NEGATIVE_INFINITY},
                                new double[] {0.99, 1 - 1e-9, Double.POSITIVE_INFINITY},
                                List.of(new double[] {0.5, 0.5, first / 2})))
                .point();
        return new SmootherFit(
                        "dynamic optimised Theta",
                        Estimates.withoutCovariance(
                                List.of("alpha", "theta"), new double[] {best[0], 1 / (1 - best[1])}),
                        List.of(
                                data.label() + " = lag(level)" + Equations.signed(best[1])
                                        + " * (k^(t - 1) * A + (1 - k^t) / (1 - k) * B) + e,   k = "
                                        + Numbers.brief(1 - best[0]),
                                "level = k * lag(level) + (1 - k) * (" + data.label() + ")",
                                "A + B * t is the line through the values before t"),
                        data,
                        new Dynamic(best[0], best[1], best[2]),
                        3,
                        OptionalDouble.empty())
                .smoothingAboutLine(best[0]);
    }

    private static final class Drifting implements Smoother {
        private final double alpha;
        private final double drift;
        private double level;

        Drifting(double alpha, double level, double drift) {
            this.alpha = alpha;
            this.level = level;
            this.drift = drift;
        }

        @Override
        public double predict() {
            return level;
        }

        @Override
        public void learn(double value) {
            level += drift + (Double.isNaN(value) ? 0 : alpha * (value - level));
        }

        @Override
        public Smoother copy() {
            return new Drifting(alpha, level, drift);
        }
    }

    private static final class Dynamic implements Smoother {
        private final double alpha;
        private final double weight;
        private double level;
        private double discount = 1;
        private double mean;
        private double slope;
        private int seen;

        Dynamic(double alpha, double weight, double level) {
            this.alpha = alpha;
            this.weight = weight;
            this.level = level;
        }

        /** The line needs two values. */
        @Override
        public double predict() {
            double intercept = mean - slope * (seen + 1) / 2;
            return seen < 2
                    ? Double.NaN
                    : level + weight * (discount * intercept + (1 - discount * (1 - alpha)) / alpha * slope);
        }

        @Override
        public void learn(double value) {
            double y = value;
            if (Double.isNaN(y)) {
                y = seen < 2 ? mean : predict();
            }
            seen++;
            level += alpha * (y - level);
            slope = seen == 1 ? 0 : ((seen - 2) * slope + 6 * (y - mean) / seen) / (seen + 1);
            mean += (y - mean) / seen;
            discount *= discount < 1e-100 ? 0 : 1 - alpha;
        }

        @Override
        public Smoother copy() {
            Dynamic copy = new Dynamic(alpha, weight, level);
            copy.discount = discount;
            copy.mean = mean;
            copy.slope = slope;
            copy.seen = seen;
            return copy;
        }
    }
}
