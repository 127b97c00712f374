package org.auspex.runtime.systems.hidden;

import java.util.function.IntToDoubleFunction;
import org.auspex.runtime.numerics.Matrices;
import org.auspex.runtime.numerics.Rows;
import org.auspex.runtime.numerics.Statistics;

/**
 * What a filter knows of some cells of the state, in square-root form.
 *
 * @param deviations a row for each cell; the products of the rows are the covariances
 */
record Belief(double[] mean, double[][] deviations) {

    /** A variable at some steps before the present one. */
    record Cell(int variable, int back) {}

    double variance(int cell) {
        return Statistics.dot(deviations[cell], deviations[cell]);
    }

    /**
     * Conditions on one observation, by Potter's update. On an ensemble it is the serial square-root filter of Whitaker and
     * Hamill (2002), which needs no perturbed observations.
     *
     * @param seen the deviations of what was observed
     * @param miss the observation less its mean
     * @param noise the variance of its error
     * @param taper by cell, the share of the correction that it takes
     */
    void observe(double[] seen, double miss, double noise, IntToDoubleFunction taper) {
        double total = Statistics.dot(seen, seen) + noise;
        for (int cell = 0; cell < mean.length && total > 0; cell++) {
            double share = taper.applyAsDouble(cell);
            double gain = share == 0 ? 0 : share * Statistics.dot(deviations[cell], seen) / total;
            mean[cell] += gain * miss;
            Rows.add(deviations[cell], -gain / (1 + Math.sqrt(noise / total)), seen);
        }
    }

    /** The cells at some standard normal draws, one for each column. */
    double[] at(double[] normals) {
        double[] cells = Matrices.times(deviations, normals);
        Rows.add(cells, 1, mean);
        return cells;
    }
}
