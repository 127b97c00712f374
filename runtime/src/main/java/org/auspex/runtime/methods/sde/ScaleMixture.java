package org.auspex.runtime.methods.sde;

import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.auspex.runtime.distribution.Marginal;
import org.auspex.runtime.numerics.Statistics;

/**
 * A centre plus a symmetric error, whose scale is one of several, each with a probability.
 *
 * @param unit the error at scale 1
 * @param scales in rising order
 */
record ScaleMixture(double mean, Marginal unit, double[] scales, double[] weights) implements Marginal {
    /** Variances within a factor of two are merged into their mean, which hardly moves a quantile and saves most of the work. */
    static ScaleMixture of(double mean, Marginal unit, double[] variances, double[] weights) {
        Map<Integer, double[]> octaves = new TreeMap<>();
        for (int k = 0; k < variances.length; k++) {
            double[] sums =
                    octaves.computeIfAbsent(Math.getExponent(variances[k] / variances[0]), unused -> new double[2]);
            sums[0] += weights[k];
            sums[1] += weights[k] * variances[k];
        }
        return new ScaleMixture(
                mean,
                unit,
                octaves.values().stream()
                        .mapToDouble(sums -> Math.sqrt(sums[1] / sums[0]))
                        .toArray(),
                octaves.values().stream().mapToDouble(sums -> sums[0]).toArray());
    }

    @Override
    public double sd() {
        return unit.sd()
                * Math.sqrt(Statistics.dot(weights, Statistics.tabulate(scales.length, k -> scales[k] * scales[k])));
    }

    @Override
    public double cdf(double x) {
        return chanceBelow(x - mean);
    }

    private double chanceBelow(double error) {
        return Statistics.dot(weights, Statistics.tabulate(scales.length, k -> unit.cdf(error / scales[k])));
    }

    /** It lies between those of the least scale and the greatest, and is sought on the logarithm of the scale. */
    @Override
    public double quantile(double probability) {
        double tail = Math.min(probability, 1 - probability);
        double least = scales[0] * unit.quantile(tail);
        double stretch = 0;
        if (scales.length > 1 && least < 0 && Math.abs(probability - 0.5) > 1e-9) {
            stretch = new BrentSolver(1e-11)
                    .solve(
                            200,
                            logarithm -> chanceBelow(least * Math.exp(logarithm)) / tail - 1,
                            -1,
                            1 + Math.log(scales[scales.length - 1] / scales[0]));
        }
        return mean + Math.signum(0.5 - probability) * least * Math.exp(stretch);
    }

    @Override
    public double atScore(double z) {
        return mean + z * sd();
    }
}
