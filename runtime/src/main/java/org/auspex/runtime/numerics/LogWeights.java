package org.auspex.runtime.numerics;

import java.util.Arrays;

/** Weights that are known by their logarithms, and choices in proportion to them. */
public final class LogWeights {
    private LogWeights() {}

    /** The greatest of those that are numbers. */
    public static double greatest(double[] logarithms) {
        double greatest = Double.NEGATIVE_INFINITY;
        for (double one : logarithms) {
            greatest = one > greatest ? one : greatest;
        }
        return greatest;
    }

    /** Of the sum of the weights. */
    public static double logSum(double[] logarithms) {
        return normalise(logarithms.clone());
    }

    /** They sum to 1. */
    public static double[] ofLogarithms(double[] logarithms) {
        double[] weights = logarithms.clone();
        normalise(weights);
        return weights;
    }

    /** Turns logarithms into weights that sum to 1, and gives the logarithm of their former sum. NaN weighs nothing; if all do, they become equal. */
    public static double normalise(double[] values) {
        double greatest = greatest(values);
        if (Double.isInfinite(greatest)) {
            Arrays.fill(values, 1.0 / values.length);
            return Double.NEGATIVE_INFINITY;
        }
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            double below = values[i] - greatest;
            values[i] = below > -700 ? Math.exp(below) : 0;
            sum += values[i];
        }
        double scale = 1 / sum;
        for (int i = 0; i < values.length; i++) {
            values[i] *= scale;
        }
        return greatest + Math.log(sum);
    }

    /** How many equal weights would be as good as these, which sum to 1. */
    public static double effectiveNumber(double[] weights) {
        return 1 / Statistics.dot(weights, weights);
    }

    /** The position at which a share of the weights' sum is passed. */
    public static int pick(double[] weights, double share) {
        int position = 0;
        for (double left = share * Statistics.sum(weights) - weights[0];
                left > 0 && position < weights.length - 1;
                left -= weights[position]) {
            position++;
        }
        return position;
    }

    /** Systematic resampling: evenly spaced picks among weights that sum to 1, from an offset between 0 and 1. */
    public static void resample(double[] weights, double offset, int[] picks) {
        int last = weights.length - 1;
        while (last > 0 && weights[last] == 0) {
            last--;
        }
        // Each position marks the first pick that is past it, and the marks are then carried forward; no branch depends
        // on a weight.
        Arrays.fill(picks, 0);
        double passed = 1 - offset;
        for (int position = 0; position < last; position++) {
            passed += weights[position] * picks.length;
            int next = (int) Math.nextDown(passed);
            if (next < picks.length) {
                picks[next] = position + 1;
            }
        }
        for (int i = 1; i < picks.length; i++) {
            picks[i] = Math.max(picks[i], picks[i - 1]);
        }
    }
}
