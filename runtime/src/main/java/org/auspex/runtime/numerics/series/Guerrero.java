package org.auspex.runtime.numerics.series;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.auspex.runtime.numerics.Statistics;

/** Guerrero's (1993) Box-Cox parameter: the one under which sd / mean^(1 - lambda) varies least between cycles. */
public final class Guerrero {
    private Guerrero() {}

    /** For positive values; empty when fewer than three cycles show any spread. */
    public static OptionalDouble lambda(double[] values, int period, double lowest, double highest) {
        int length = Math.max(2, period);
        double scale = Statistics.magnitude(values);
        List<double[]> cycles = IntStream.range(0, values.length / length)
                .mapToObj(k -> Statistics.present(
                        Arrays.copyOfRange(values, values.length - (k + 1) * length, values.length - k * length)))
                .filter(cycle -> cycle.length > 1)
                .toList();
        double[] means = cycles.stream()
                .mapToDouble(cycle -> Statistics.mean(cycle) / scale)
                .toArray();
        double[] spreads = cycles.stream()
                .mapToDouble(cycle -> Statistics.sd(cycle) / scale)
                .toArray();
        if (Arrays.stream(spreads).filter(spread -> spread > 1e-12).count() < 3 || Statistics.sd(means) < 1e-12) {
            return OptionalDouble.empty();
        }
        UnivariateObjectiveFunction variation = new UnivariateObjectiveFunction(lambda -> {
            double[] ratios = Statistics.tabulate(means.length, k -> spreads[k] / Math.pow(means[k], 1 - lambda));
            return Statistics.sd(ratios) / Statistics.mean(ratios);
        });
        double best = new BrentOptimizer(1e-10, 1e-8)
                .optimize(new MaxEval(500), variation, GoalType.MINIMIZE, new SearchInterval(lowest, highest))
                .getPoint();
        // Four decimals are all that matter, and let an edge of the range or a logarithm come out exactly.
        return OptionalDouble.of(Math.rint(best * 1e4) / 1e4);
    }
}
