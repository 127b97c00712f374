package org.auspex.runtime.analysis;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.distribution.QuantileGrid;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * Regressions of values of which some are only lower bounds, by the EM algorithm (Dempster, Laird and Rubin, 1977): each bound is
 * replaced by what the fit expects above it, and the fit is made again.
 */
record Censored(double[] values, boolean[] capped) {
    private static final int MOST_ROUNDS = 300;
    private static final double SETTLED = 1e-6;

    static final double NEARLY_LOG = 0.01;

    /** The quantiles whose mean stands for that of a tail. */
    private static final int NODES = 64;

    /** {@code expected} gives the values with each bound replaced. */
    record Fit(double logLikelihood, Supplier<double[]> expected) {
        double[] demand() {
            return expected.get();
        }
    }

    int free() {
        return (int) IntStream.range(0, values.length).filter(i -> !capped[i]).count();
    }

    private static double[] fitted(double[][] columns, double[] coefficients) {
        double[] fitted = new double[columns[0].length];
        Rows.add(fitted, 1, coefficients, columns);
        return fitted;
    }

    /** Tobin's model of a power of the values, which are shifted a little so that a zero has a density. A whole bound begins half a unit lower. */
    Fit normal(double[][] columns, double power) {
        double unit = Math.max(Statistics.mean(values), Double.MIN_NORMAL);
        double half = QuantileGrid.areCounts(values) ? 0.5 : 0;
        double shift = 0.02 * unit + half;
        double[] y = Statistics.tabulate(
                values.length, i -> Math.pow((values[i] + shift - (capped[i] ? half : 0)) / unit, power) / power);
        LeastSquares solver = new LeastSquares(columns);
        double[] completed = y.clone();
        double[] means = fitted(columns, solver.solve(y));
        double sd = Math.max(1e-9, Statistics.sd(y));
        double logLikelihood = Double.NEGATIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double before = logLikelihood;
            double hidden = 0;
            logLikelihood = 0;
            for (int i = 0; i < y.length; i++) {
                double z = (y[i] - means[i]) / sd;
                if (capped[i]) {
                    double above = Gaussian.cdf(-Math.min(z, 30));
                    double hazard = z > 30 ? z : Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / above;
                    completed[i] = means[i] + sd * hazard;
                    hidden += sd * sd * Math.max(0, 1 + hazard * (z - hazard));
                    logLikelihood += Math.log(above);
                } else {
                    logLikelihood += -z * z / 2 - Math.log(sd) + (power - 1) * Math.log((values[i] + shift) / unit);
                }
            }
            if (Math.abs(logLikelihood - before) < SETTLED) {
                break;
            }
            means = fitted(columns, solver.solve(completed));
            double[] errors = completed.clone();
            Rows.add(errors, -1, means);
            sd = Math.max(1e-9, Math.sqrt((Statistics.dot(errors, errors) + hidden) / y.length));
        }
        double[] centres = means;
        double spread = sd;
        return new Fit(
                logLikelihood,
                () -> Statistics.tabulate(y.length, i -> {
                    double above = Gaussian.cdf(-(y[i] - centres[i]) / spread);
                    if (!capped[i] || above < 1e-12) {
                        return values[i];
                    }
                    return Math.max(
                            values[i],
                            Statistics.mean(Statistics.tabulate(
                                    NODES,
                                    node -> unit
                                                    * Math.pow(
                                                            power
                                                                    * (centres[i]
                                                                            - spread
                                                                                    * Gaussian.quantile(above
                                                                                            * (node + 0.5)
                                                                                            / NODES)),
                                                            1 / power)
                                            - shift)));
                }));
    }

    /** The same for values whose spread goes with their level: each is first divided by a level whose logarithm is linear. */
    Stream<Fit> relative(double[][] columns, double[] powers) {
        double unit = Math.max(Statistics.mean(values), Double.MIN_NORMAL);
        double[] logs = Arrays.stream(normal(columns, NEARLY_LOG).demand())
                .map(value -> Math.log(value / unit + 0.02))
                .toArray();
        double[] levels = Arrays.stream(fitted(columns, new LeastSquares(columns).solve(logs)))
                .map(Math::exp)
                .toArray();
        double[] ratios = Statistics.tabulate(values.length, i -> values[i] / levels[i]);
        double ownUnit = Statistics.mean(ratios) / unit;
        double jacobian = IntStream.range(0, values.length)
                .filter(i -> !capped[i])
                .mapToDouble(i -> Math.log(levels[i] * ownUnit))
                .sum();
        return Arrays.stream(powers)
                .mapToObj(power -> new Censored(ratios, capped)
                        .normal(new double[][] {Statistics.filled(values.length, 1)}, power))
                .map(fit -> new Fit(fit.logLikelihood - jacobian, () -> {
                    double[] demand = fit.demand();
                    return Statistics.tabulate(
                            values.length, i -> capped[i] ? Math.max(values[i], demand[i] * levels[i]) : values[i]);
                }));
    }

    /** A negative binomial of some size, whose mean's logarithm is linear. Each round takes one step of Fisher's scoring. */
    Fit counts(double[][] columns, double size) {
        double[] logs = Statistics.filled(values.length, Math.log(Statistics.mean(values) + 0.1));
        double[] completed = values.clone();
        double logLikelihood = Double.NEGATIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double before = logLikelihood;
            logLikelihood = 0;
            for (int i = 0; i < values.length; i++) {
                logLikelihood += complete(i, Math.exp(logs[i]), size, completed);
            }
            if (!(Math.abs(logLikelihood - before) > 100 * SETTLED)) {
                break;
            }
            double[] now = logs;
            double[] roots = Statistics.tabulate(now.length, i -> Math.sqrt(1 / (Math.exp(-now[i]) + 1 / size)));
            double[] working = Statistics.tabulate(
                    now.length, i -> roots[i] * (now[i] + Math.min(2, completed[i] * Math.exp(-now[i]) - 1)));
            double[][] weighted = Arrays.stream(columns)
                    .map(column -> Statistics.tabulate(now.length, i -> roots[i] * column[i]))
                    .toArray(double[][]::new);
            logs = Arrays.stream(fitted(columns, new LeastSquares(weighted).solve(working)))
                    .map(log -> Math.max(-15, log))
                    .toArray();
        }
        return new Fit(logLikelihood, () -> completed);
    }

    /** Sets what is expected of one value, and gives its log-likelihood. The tail is what the counts below the bound leave. */
    private double complete(int i, double mean, double size, double[] completed) {
        double logChance = -size * Math.log1p(mean / size);
        double below = 0;
        double sumBelow = 0;
        for (int count = 0; count < values[i]; count++) {
            double chance = capped[i] ? Math.exp(logChance) : 0;
            below += chance;
            sumBelow += count * chance;
            logChance += Math.log((count + size) / (count + 1) * mean / (mean + size));
        }
        if (!capped[i] || 1 - below < 1e-9) {
            completed[i] = values[i];
            return logChance;
        }
        completed[i] = Math.max(values[i], (mean - sumBelow) / (1 - below));
        return Math.log1p(-below);
    }
}
