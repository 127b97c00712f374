package org.auspex.runtime.models.forecast;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.numerics.Statistics;

/** Limits on a variable. Whatever a forecast puts beyond one is moved onto it. */
public record Bounds(double lower, double upper) {
    public Bounds {
        if (!(lower < upper)) {
            throw Problem.inSpec("`lower` must be below `upper`").about("lower").failure();
        }
    }

    public double clamp(double value) {
        return Math.max(lower, Math.min(upper, value));
    }

    public Forecast apply(Forecast forecast) {
        if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
            return forecast;
        }
        return forecast.withOutlooks(
                forecast.outlooks().stream().map(this::apply).toList());
    }

    private Outlook apply(Outlook outlook) {
        Memo<double[][]> paths = new Memo<>(
                () -> Arrays.stream(outlook.paths().get()).map(this::clamp).toArray(double[][]::new));
        List<Marginal> marginals = outlook.marginals().stream()
                .map(marginal -> marginal instanceof Sample sample
                        ? new Sample(clamp(sample.sorted()))
                        : marginal.map(this::clamp, true))
                .toList();
        return new Outlook(outlook.history(), outlook.times(), clamp(outlook.control()), marginals, paths);
    }

    public double[] clamp(double[] values) {
        return Statistics.tabulate(values.length, i -> clamp(values[i]));
    }

    @Override
    public String toString() {
        return Double.isInfinite(upper)
                ? "at least " + Numbers.brief(lower)
                : Double.isInfinite(lower)
                        ? "at most " + Numbers.brief(upper)
                        : "from " + Numbers.brief(lower) + " to " + Numbers.brief(upper);
    }
}
