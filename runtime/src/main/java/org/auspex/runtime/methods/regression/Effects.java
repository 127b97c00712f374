package org.auspex.runtime.methods.regression;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.model.History;
import org.auspex.runtime.numerics.Statistics;

/**
 * A history from its first complete row to its last, with each regressor measured from its median. So what the effects
 * leave is the series on an ordinary day, at its own size, which a multiplicative form needs.
 *
 * @param first the position in the history of the first row
 * @param series NaN where it or a regressor is missing; so are the columns
 */
record Effects(History history, int first, double[] series, double[] centres, double[][] columns) {
    static Effects of(History history) {
        double[][] regressors = history.regressors();
        int[] complete = IntStream.range(0, history.length())
                .filter(t -> !Double.isNaN(history.values()[t])
                        && Arrays.stream(regressors).allMatch(column -> Double.isFinite(column[t])))
                .toArray();
        if (complete.length == 0) {
            throw Problem.inData("`" + history.label() + "` has no time at which every regressor has a value too")
                    .failure();
        }
        int first = complete[0];
        double[] series = Statistics.filled(complete[complete.length - 1] + 1 - first, Double.NaN);
        double[] centres = new double[regressors.length];
        double[][] columns = new double[regressors.length][];
        for (int j = 0; j < regressors.length; j++) {
            double[] regressor = regressors[j];
            centres[j] = Statistics.median(Statistics.tabulate(complete.length, i -> regressor[complete[i]]));
            columns[j] = series.clone();
            for (int t : complete) {
                // Rounding error about a constant is no variation.
                double departure = regressor[t] - centres[j];
                columns[j][t - first] = Math.abs(departure) > 1e-14 * Math.abs(centres[j]) ? departure : 0;
            }
        }
        for (int t : complete) {
            series[t - first] = history.values()[t];
        }
        return new Effects(history, first, series, centres, columns);
    }

    /** The rows of a longer history, measured from the same centres. */
    Effects continued(History longer) {
        Effects all = of(longer);
        return new Effects(
                longer,
                first,
                all.series,
                centres,
                IntStream.range(0, centres.length)
                        .mapToObj(j -> Arrays.stream(all.columns[j])
                                .map(value -> value + all.centres[j] - centres[j])
                                .toArray())
                        .toArray(double[][]::new));
    }

    int rows() {
        return Statistics.present(series).length;
    }

    /** The periods at the end of the history that lack a regressor. */
    int unusedEnd() {
        return history.length() - first - series.length;
    }

    /** The series less the regressors' effects. */
    History remainder(double[] slopes) {
        double[] rest = series.clone();
        for (int j = 0; j < slopes.length; j++) {
            for (int t = 0; t < rest.length; t++) {
                rest[t] -= slopes[j] * columns[j][t];
            }
        }
        return new History(
                "(" + history.label() + " - effects)",
                new Timeline(history.times().calendar(), history.times().first() + first, rest.length),
                rest,
                history.firstPosition() + first,
                new double[0][],
                history.fits());
    }

    /** Values of the rows, at their places in the whole history. */
    double[] spread(double[] values) {
        double[] whole = Statistics.filled(history.length(), Double.NaN);
        System.arraycopy(values, 0, whole, first, values.length);
        return whole;
    }
}
