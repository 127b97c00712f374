package org.auspex.runtime.methods.boosting;

/** Filters that look only backward, and pass over missing values. Where one has seen no value yet, it gives NaN. */
final class Filters {
    private Filters() {}

    /** The exponentially weighted mean, divided by the sum of its weights so that it starts as a running mean. */
    static double[] smoothed(double[] values, double rate) {
        return seasonal(values, rate, 1);
    }

    /** One such mean for each position in a season. */
    static double[] seasonal(double[] values, double rate, int period) {
        double[] result = new double[values.length];
        for (int position = 0; position < period; position++) {
            double mean = 0;
            double weight = 0;
            for (int t = position; t < values.length; t += period) {
                if (!Double.isNaN(values[t])) {
                    weight = weight * (1 - rate) + 1;
                    mean += (values[t] - mean) / weight;
                }
                result[t] = weight > 0 ? mean : Double.NaN;
            }
        }
        return result;
    }

    static double[] trailingMean(double[] values, int window) {
        double[] result = new double[values.length];
        double sum = 0;
        int count = 0;
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t])) {
                sum += values[t];
                count++;
            }
            if (t >= window && !Double.isNaN(values[t - window])) {
                sum -= values[t - window];
                count--;
            }
            result[t] = count > 0 ? sum / count : Double.NaN;
        }
        return result;
    }

    /** A gap takes the value of one season earlier, or else the one before it. */
    static double[] filled(double[] values, int period) {
        double[] result = values.clone();
        for (int t = 1; t < result.length; t++) {
            if (Double.isNaN(result[t])) {
                result[t] = t >= period && !Double.isNaN(result[t - period]) ? result[t - period] : result[t - 1];
            }
        }
        return result;
    }

    static double[] differences(double[] values, int lag) {
        double[] result = new double[values.length];
        for (int t = 0; t < result.length; t++) {
            result[t] = values[t] - at(values, t - lag);
        }
        return result;
    }

    static double[] minus(double[] values, double[] others) {
        double[] result = new double[values.length];
        for (int t = 0; t < result.length; t++) {
            result[t] = values[t] - others[t];
        }
        return result;
    }

    static double[] lessTrailingMean(double[] values, int window) {
        return minus(values, trailingMean(values, window));
    }

    /** NaN before the first value. */
    static double at(double[] values, int t) {
        return t < 0 ? Double.NaN : values[t];
    }

    static double orZero(double value) {
        return Double.isFinite(value) ? value : 0;
    }
}
