package org.auspex.runtime.methods.switching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.distribution.Sample;
import org.auspex.runtime.inference.likelihood.Polyhedron;
import org.auspex.runtime.inference.likelihood.Quadratic;
import org.auspex.runtime.inference.likelihood.Scoring;
import org.auspex.runtime.methods.univariate.Fit;
import org.auspex.runtime.methods.univariate.Method;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.AffineSpace;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.grid.Condition;

/** A Markov-switching regression. Expectation and maximisation climb from several starts, and scoring ends the best of them exactly. */
public record Switching(int regimes, boolean ownSds, List<Term> regressors) implements Method {
    private static final int ROUNDS = 60;

    /** An sd stays above this share of the series', or a regime could shrink onto one value. */
    private static final double LEAST_SD = 1e-3;

    private static final double LEAST_CHANCE = 1e-6;

    private record Options(int regimes, boolean ownSds) {}

    private record Found(double[] coefficients) {}

    @Override
    public String title() {
        return "switching";
    }

    @Override
    public Fit fit(History history) {
        Regimes.Layout layout = new Regimes.Layout(regimes, regressors.size(), ownSds);
        history.require(2 * layout.size() + 4, "a model of " + regimes + " regimes");
        history.requireVariation();
        double[] best = history.search(
                        new Options(regimes, ownSds), Found.class, () -> new Found(search(layout, history)))
                .coefficients;
        return new SwitchingFit(this, new Regimes(layout, best), history, history);
    }

    static double logLikelihood(Regimes.Layout layout, History history, double[] point) {
        return Statistics.sum(new Regimes(layout, point).filter(history).densities());
    }

    private double[] search(Regimes.Layout layout, History history) {
        double[] best = Stream.of(0.0, 0.15, -0.15, Double.NaN)
                .map(shift -> climbed(layout, history, firstShares(history, shift)))
                .max(Comparator.comparingDouble(
                        point -> Math.max(-Double.MAX_VALUE, logLikelihood(layout, history, point))))
                .orElseThrow();
        Scoring scoring = scoring(layout, history);
        return scoring.maximise(
                        objective(layout, history, scoring),
                        scoring.region().near(best).orElse(best),
                        1e-9,
                        200)
                .point();
    }

    /** The values sorted into regimes by their size, with the borders shifted; or for NaN, by their distance from the middle. */
    private double[][] firstShares(History history, double shift) {
        double median = Statistics.median(Statistics.present(history.values()));
        double[] sizes = Arrays.stream(history.values())
                .map(value -> Double.isNaN(shift) ? Math.abs(value - median) : value)
                .toArray();
        Sample all = new Sample(sizes);
        return Arrays.stream(sizes)
                .mapToObj(size -> {
                    double bend = Double.isNaN(shift) ? 1 : Math.exp(5 * shift);
                    double place = Double.isNaN(size) ? 0.5 : Math.pow(all.cdf(size), bend);
                    return Statistics.tabulate(
                            regimes,
                            k -> 0.02 / regimes + (k == Math.min(regimes - 1, (int) (place * regimes)) ? 0.98 : 0));
                })
                .toArray(double[][]::new);
    }

    private double[] climbed(Regimes.Layout layout, History history, double[][] first) {
        double[][] counted = new double[regimes][];
        Arrays.setAll(counted, from -> Statistics.tabulate(regimes, to -> from == to ? 4.0 * regimes : 1));
        double[] point = maximised(layout, history, first, counted, Statistics.filled(regimes, 1));
        for (int round = 0; round < ROUNDS; round++) {
            Regimes chain = new Regimes(layout, point);
            double[][] moves = new double[regimes][regimes];
            point = maximised(
                    layout,
                    history,
                    chain.smoothed(chain.filter(history), moves),
                    moves,
                    Statistics.tabulate(regimes, chain::sd));
        }
        return point;
    }

    /** Weighted least squares on each value once for every regime; the regimes come out in the order of their means. */
    private double[] maximised(
            Regimes.Layout layout, History history, double[][] shares, double[][] counted, double[] sds) {
        int[] rows = IntStream.range(0, history.length())
                .filter(t -> !Double.isNaN(history.values()[t]
                        + Arrays.stream(history.regressors())
                                .mapToDouble(x -> x[t])
                                .sum()))
                .toArray();
        double[] weights = Statistics.tabulate(
                regimes * rows.length,
                i -> Math.sqrt(shares[rows[i / regimes]][i % regimes] + 1e-12) / sds[i % regimes]);
        double[][] columns = new double[layout.firstSd()][];
        Arrays.setAll(
                columns,
                j -> Statistics.tabulate(
                        weights.length,
                        i -> j < regimes
                                ? weights[i] * Matrices.kronecker(i % regimes, j)
                                : weights[i] * history.regressors()[j - regimes][rows[i / regimes]]));
        double[] response = Statistics.tabulate(weights.length, i -> weights[i] * history.values()[rows[i / regimes]]);
        double[] fitted = new LeastSquares(columns).solve(response);
        Rows.add(response, -1, fitted, columns);
        double[] squares = new double[regimes];
        double[] totals = new double[regimes];
        for (int i = 0; i < weights.length; i++) {
            squares[ownSds ? i % regimes : 0] += Math.pow(response[i] * sds[i % regimes], 2);
            totals[ownSds ? i % regimes : 0] += shares[rows[i / regimes]][i % regimes] + 1e-12;
        }
        int[] order = IntStream.range(0, regimes)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> fitted[k]))
                .mapToInt(k -> k)
                .toArray();
        double[] point = Arrays.copyOf(fitted, layout.size());
        double least = LEAST_SD * Statistics.sd(Statistics.present(history.values()));
        for (int k = 0; k < regimes; k++) {
            int own = ownSds ? order[k] : 0;
            point[k] = fitted[order[k]];
            point[layout.firstSd() + (ownSds ? k : 0)] = Math.max(least, Math.sqrt(squares[own] / totals[own]));
            for (int to = 0; to < regimes - 1; to++) {
                point[layout.firstChance() + k * (regimes - 1) + to] =
                        (counted[order[k]][order[layout.targets(k)[to]]] + 1e-4)
                                / (Statistics.sum(counted[order[k]]) + 1e-4 * regimes);
            }
        }
        return point;
    }

    /** Means in order, sds above their floor, and chances that leave some for the last regime. */
    static Scoring scoring(Regimes.Layout layout, History history) {
        int size = layout.size();
        int count = layout.count();
        double spread = Statistics.sd(Statistics.present(history.values()));
        List<Condition> limits = new ArrayList<>();
        BiConsumer<IntToDoubleFunction, Double> atMost = (factors, limit) ->
                limits.add(new Condition(Statistics.tabulate(size, factors), Condition.Relation.AT_MOST, limit));
        IntStream.range(1, count)
                .forEach(k -> atMost.accept(j -> Matrices.kronecker(j, k - 1) - Matrices.kronecker(j, k), 0.0));
        IntStream.range(layout.firstSd(), size)
                .forEach(own -> atMost.accept(
                        j -> -Matrices.kronecker(j, own),
                        own < layout.firstChance() ? -LEAST_SD * spread : -LEAST_CHANCE));
        IntStream.range(0, count)
                .forEach(from -> atMost.accept(
                        j -> Math.floorDiv(j - layout.firstChance(), count - 1) == from ? 1 : 0, 1 - LEAST_CHANCE));
        return new Scoring(new Polyhedron(new AffineSpace(size), limits), new BitSet(), Statistics.tabulate(size, j -> {
            if (j >= count && j < layout.firstSd()) {
                return spread / Math.max(1e-100, Statistics.sd(Statistics.present(history.regressors()[j - count])));
            }
            return j < layout.firstChance() ? spread / 10 : 0.1;
        }));
    }

    /** The products of the values' own scores stand for the information (Berndt, Hall, Hall and Hausman, 1974). */
    static Scoring.Objective objective(Regimes.Layout layout, History history, Scoring scoring) {
        return new Scoring.Objective() {
            @Override
            public double value(double[] point) {
                return logLikelihood(layout, history, point);
            }

            @Override
            public Quadratic around(double[] point, double value) {
                double[][] scores = new double[point.length][];
                Arrays.setAll(scores, j -> {
                    double nudge = 5e-6 * scoring.sizes()[j];
                    double[] score = densities(point, j, nudge);
                    Rows.add(score, -1, densities(point, j, -nudge));
                    return Arrays.stream(score)
                            .map(change -> change / (2 * nudge))
                            .toArray();
                });
                return new Quadratic(
                        value,
                        Arrays.stream(scores).mapToDouble(Statistics::sum).toArray(),
                        Matrices.timesTransposed(scores, scores));
            }

            private double[] densities(double[] point, int j, double nudge) {
                double[] moved = point.clone();
                moved[j] += nudge;
                return new Regimes(layout, moved).filter(history).densities();
            }
        };
    }
}
