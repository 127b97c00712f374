package org.auspex.runtime.methods.trend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.methods.regression.Curve;
import org.auspex.runtime.numerics.Statistics;

/** The trend curves of Rozenberg, Shitikov and Brusilovsky (1994, table 2.3), simplest first. */
public enum Shape implements Curve {
    LINEAR("intercept + slope * t"),
    EXPONENTIAL("scale * exp(rate * t)"),
    LOGARITHMIC("scale * log(t + shift)"),
    QUADRATIC("intercept + slope * t + curvature * t^2"),
    LOGISTIC("ceiling / (1 + exp(shift - rate * t))"),
    POWER("scale * (t + shift)^exponent");

    private final String formula;

    Shape(String formula) {
        this.formula = formula;
    }

    public String formula() {
        return formula;
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isLinear() {
        return this == LINEAR || this == QUADRATIC;
    }

    @Override
    public List<String> names() {
        return switch (this) {
            case LINEAR -> List.of("intercept", "slope");
            case EXPONENTIAL -> List.of("scale", "rate");
            case LOGARITHMIC -> List.of("scale", "shift");
            case QUADRATIC -> List.of("intercept", "slope", "curvature");
            case LOGISTIC -> List.of("ceiling", "shift", "rate");
            case POWER -> List.of("scale", "shift", "exponent");
        };
    }

    /** Each curve that is not linear is its first parameter times a function of the others. */
    @Override
    public double at(double[] p, double t, double[] gradient) {
        switch (this) {
            case LINEAR, QUADRATIC -> {
                gradient[0] = 1;
                gradient[1] = t;
                if (this == QUADRATIC) {
                    gradient[2] = t * t;
                }
                return p[0] + t * (p[1] + (this == QUADRATIC ? t * p[2] : 0));
            }
            case EXPONENTIAL -> {
                gradient[0] = Math.exp(p[1] * t);
                gradient[1] = p[0] * t * gradient[0];
            }
            case LOGARITHMIC -> {
                gradient[0] = Math.log(t + p[1]);
                gradient[1] = p[0] / (t + p[1]);
            }
            case LOGISTIC -> {
                gradient[0] = 1 / (1 + Math.exp(p[1] - p[2] * t));
                gradient[1] = -p[0] * gradient[0] * (1 - gradient[0]);
                gradient[2] = -t * gradient[1];
            }
            case POWER -> {
                gradient[0] = Math.pow(t + p[1], p[2]);
                gradient[1] = p[0] * p[2] * gradient[0] / (t + p[1]);
                gradient[2] = p[0] * gradient[0] * Math.log(t + p[1]);
            }
        }
        return p[0] * gradient[0];
    }

    @Override
    public String text(double[] parameters) {
        String text = formula;
        List<String> names = names();
        for (int j = 0; j < names.size(); j++) {
            text = text.replace(names.get(j), Numbers.brief(parameters[j]));
        }
        return text.replace("+ -", "- ").replace("- -", "+ ");
    }

    /** A coarse grid over the parameters that enter non-linearly, for positions from {@code first} on; the first is 1. */
    List<double[]> grid(int first, int length) {
        List<double[]> grid = new ArrayList<>();
        double[] growths = {-30, -10, -3, -1, -0.2, 0.2, 1, 3, 10, 30};
        double[] shifts = Statistics.tabulate(
                this == LOGARITHMIC ? 14 : 5, k -> Math.pow(this == LOGARITHMIC ? 4 : 6, k - 1.0) - first);
        switch (this) {
            case LINEAR, QUADRATIC -> grid.add(Statistics.tabulate(names().size(), j -> j == 0 ? 1 : 0));
            case EXPONENTIAL -> Arrays.stream(growths).forEach(growth -> grid.add(new double[] {1, growth / length}));
            case LOGARITHMIC -> Arrays.stream(shifts).forEach(shift -> grid.add(new double[] {1, shift}));
            case LOGISTIC ->
                Arrays.stream(growths)
                        .forEach(growth -> DoubleStream.of(-0.5, 0, 0.25, 0.5, 0.75, 1, 1.5)
                                .forEach(middle -> grid.add(
                                        new double[] {1, growth / length * (first + middle * length), growth / length
                                        })));
            case POWER ->
                Arrays.stream(shifts)
                        .forEach(shift -> DoubleStream.of(-2, -1, -0.3, -0.05, 0.05, 0.3, 0.7, 1, 1.5, 2, 3)
                                .forEach(exponent -> grid.add(new double[] {1, shift, exponent})));
        }
        return grid;
    }
}
