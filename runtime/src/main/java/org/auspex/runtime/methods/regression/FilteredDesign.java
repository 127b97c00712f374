package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.auspex.runtime.methods.univariate.ErrorStructure;
import org.auspex.runtime.numerics.Criteria;
import org.auspex.runtime.numerics.LeastSquares;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.statespace.AdditiveFilter;

/**
 * Generalised least squares for errors that follow exponential smoothing. The regressors pass through the smoother, and the
 * series' one-step errors are regressed on theirs, and on the responses to the first level and slope.
 */
final class FilteredDesign {
    /** A regressor of which the filter leaves this share is a level, a slope or a season. */
    private static final double ABSORBED = 1e-9;

    private final double[] series;
    private final double[][] columns;
    private final Map<Integer, double[][]> seasonsByPeriod = new HashMap<>();

    /**
     * One regression.
     *
     * @param slopes 0 for a regressor that was dropped
     * @param kept the numbers of the others
     * @param distance from the slopes it started from, squared and in standard errors
     */
    record Solution(
            AdditiveFilter filter,
            double[] slopes,
            List<Integer> kept,
            double aicc,
            double distance,
            LeastSquares design,
            double[] weights,
            double variance) {
        Solution at(double[] others) {
            return new Solution(filter, others, kept, aicc, distance, design, weights, variance);
        }

        /** Of the kept slopes. */
        double[][] covariance() {
            int[] places = kept.stream().mapToInt(j -> STARTS + j).toArray();
            return Matrices.scaled(Matrices.select(design.unscaledCovariance(), places), variance);
        }
    }

    /** The design begins with the first level and the first slope. */
    private static final int STARTS = 2;

    /** The columns are NaN where the series is. */
    FilteredDesign(double[] series, double[][] columns) {
        this.series = series;
        this.columns = columns;
    }

    /** Those of each column, then those of the series. */
    private double[][] seasons(int period) {
        return seasonsByPeriod.computeIfAbsent(
                period,
                unused -> IntStream.rangeClosed(0, columns.length)
                        .mapToObj(j -> AdditiveFilter.startingSeasons(j < columns.length ? columns[j] : series, period))
                        .toArray(double[][]::new));
    }

    /** The regression under a filter whose errors all have one variance. */
    Solution solve(AdditiveFilter filter) {
        double[] seasons = seasons(filter.period())[columns.length];
        return solve(
                filter,
                filter.run(series, series[0] - seasons[0], 0, seasons).errors(),
                Statistics.tabulate(series.length, t -> Double.isNaN(series[t]) ? 0 : 1),
                new double[columns.length]);
    }

    /** A Gauss-Newton step from some slopes, under which a smoother made these errors; NaN where it made none. */
    Solution improve(double[] slopes, ErrorStructure structure, double[] errors) {
        return solve(
                structure.filter(),
                errors,
                Statistics.tabulate(
                        errors.length,
                        t -> Double.isNaN(errors[t]) ? 0 : 1 / structure.scales()[t]),
                slopes);
    }

    private Solution solve(AdditiveFilter filter, double[] errors, double[] weights, double[] from) {
        double[][] filtered = Arrays.copyOf(responses(filter, weights), STARTS + columns.length);
        double[] response = weighted(errors, weights);
        for (int j = 0; j < columns.length; j++) {
            filtered[STARTS + j] = weighted(filteredColumn(filter, j), weights);
            add(response, from[j], filtered[STARTS + j]);
        }
        LeastSquares design = new LeastSquares(filtered);
        double[] solved = design.solve(response);
        for (int j = 0; j < solved.length; j++) {
            add(response, -solved[j], filtered[j]);
        }
        List<Integer> kept = IntStream.range(0, columns.length)
                .filter(j -> design.isKept(STARTS + j))
                .boxed()
                .toList();
        int rows = (int) Arrays.stream(weights).filter(weight -> weight != 0).count();
        int parameters = filter.parameterCount() + kept.size();
        double squares = Statistics.dot(response, response);
        double variance = rows > parameters ? squares / (rows - parameters) : Double.NaN;
        double rounding = Math.pow(1e-13 * Statistics.magnitude(series), 2);
        return new Solution(
                filter,
                Arrays.copyOfRange(solved, STARTS, solved.length),
                kept,
                Criteria.aicc(-0.5 * rows * Math.log(Math.max(squares / rows, rounding)), parameters + 1, rows),
                (squaresBeyondStart(errors, filtered, weights) - squares) / variance,
                design,
                weights,
                variance);
    }

    private static double squaresBeyondStart(double[] errors, double[][] filtered, double[] weights) {
        double[] rest = weighted(errors, weights);
        double[] start = new LeastSquares(Arrays.copyOf(filtered, STARTS)).solve(rest);
        for (int j = 0; j < STARTS; j++) {
            add(rest, -start[j], filtered[j]);
        }
        return Statistics.dot(rest, rest);
    }

    /** The errors that a first level of 1, and a first slope of 1, cause by themselves. */
    private double[][] responses(AdditiveFilter filter, double[] weights) {
        double[] zeros = Statistics.tabulate(series.length, t -> 0 * series[t]);
        double[] flat = new double[filter.period()];
        return new double[][] {
            weighted(filter.run(zeros, 1, 0, flat).errors(), weights),
            weighted(filter.run(zeros, 0, 1, flat).errors(), weights)
        };
    }

    private double[] filteredColumn(AdditiveFilter filter, int j) {
        double[] errors = run(filter, j, new double[STARTS]).errors();
        boolean absorbed = Statistics.magnitude(errors) <= ABSORBED * Statistics.magnitude(columns[j]);
        return absorbed ? new double[errors.length] : errors;
    }

    private AdditiveFilter.Run run(AdditiveFilter filter, int j, double[] start) {
        double[] seasons = seasons(filter.period())[j];
        return filter.run(columns[j], columns[j][0] - seasons[0] - start[0], -start[1], seasons);
    }

    /** Each kept regressor as the smoother would follow it, from the start that suits it best. */
    List<AdditiveFilter.Run> followed(Solution solution) {
        AdditiveFilter filter = solution.filter;
        LeastSquares starts = new LeastSquares(responses(filter, solution.weights));
        return solution.kept.stream()
                .map(j -> run(filter, j, starts.solve(weighted(filteredColumn(filter, j), solution.weights))))
                .toList();
    }

    private static double[] weighted(double[] errors, double[] weights) {
        double[] weighted = new double[errors.length];
        for (int t = 0; t < errors.length; t++) {
            weighted[t] = weights[t] == 0 ? 0 : weights[t] * errors[t];
        }
        return weighted;
    }

    private static void add(double[] target, double factor, double[] source) {
        for (int t = 0; t < target.length; t++) {
            target[t] += factor * source[t];
        }
    }
}
