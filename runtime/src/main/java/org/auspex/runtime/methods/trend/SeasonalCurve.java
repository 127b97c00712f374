package org.auspex.runtime.methods.trend;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.methods.regression.Curve;
import org.auspex.runtime.numerics.Statistics;

/**
 * A trend plus, or times, a seasonal index. Its parameters are the shape's, then the departures of all seasons but the
 * last, which makes them sum to zero. Season 1 is that of {@code t} = 1.
 */
record SeasonalCurve(Shape shape, int period, boolean multiplicative) implements Curve {
    @Override
    public List<String> names() {
        return Stream.concat(shape.names().stream(), IntStream.range(1, period).mapToObj(season -> "season" + season))
                .toList();
    }

    double index(double[] parameters, int t) {
        int own = parameters.length - period + 1;
        int season = Math.floorMod(t - 1, period);
        return (multiplicative ? 1 : 0)
                + (season < period - 1
                        ? parameters[own + season]
                        : -Statistics.sum(Arrays.copyOfRange(parameters, own, parameters.length)));
    }

    @Override
    public double at(double[] parameters, double t, double[] gradient) {
        int own = parameters.length - period + 1;
        int season = Math.floorMod((int) t - 1, period);
        double trend = shape.at(parameters, t, gradient);
        double index = index(parameters, (int) t);
        double byTrend = multiplicative ? index : 1;
        double byIndex = multiplicative ? trend : 1;
        for (int j = 0; j < parameters.length; j++) {
            gradient[j] = j < own ? gradient[j] * byTrend : share(season, j - own) * byIndex;
        }
        return multiplicative ? trend * index : trend + index;
    }

    /** The derivative of a season's index with respect to a free one. The last index is what the others leave. */
    private double share(int season, int free) {
        if (season == period - 1) {
            return -1;
        }
        return free == season ? 1 : 0;
    }

    @Override
    public String text(double[] parameters) {
        return multiplicative ? "(" + shape.text(parameters) + ") * index" : shape.text(parameters) + " + index";
    }
}
