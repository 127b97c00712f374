package org.auspex.runtime.numerics.series;

import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Interpolation;
import org.auspex.runtime.numerics.Statistics;

/**
 * The classical decomposition's fixed seasonal pattern: each season's mean ratio to, or difference from, a centred moving
 * average over one cycle.
 *
 * @param indices by position modulo the period; they average 1 or 0
 */
public record SeasonalIndices(double[] indices, boolean multiplicative) {
    /** No season at all. */
    public static final SeasonalIndices NONE = new SeasonalIndices(new double[] {0}, false);

    /** A window with a gap in it is left out, unless that would leave a season with no value. */
    public static SeasonalIndices of(double[] values, int period, boolean multiplicative) {
        double[] means = seasonMeans(values, values, period, multiplicative);
        if (Statistics.present(means).length < period) {
            means = Interpolation.linear(seasonMeans(values, Interpolation.linear(values), period, multiplicative));
        }
        double[] raw = means;
        double centre = Statistics.mean(raw);
        return new SeasonalIndices(
                Statistics.tabulate(period, season -> multiplicative ? raw[season] / centre : raw[season] - centre),
                multiplicative);
    }

    private static double[] seasonMeans(double[] values, double[] forTrend, int period, boolean multiplicative) {
        int half = period / 2;
        double[] sums = new double[period];
        int[] counts = new int[period];
        for (int t = half; t < values.length - half; t++) {
            double level = period % 2 == 0 ? -(forTrend[t - half] + forTrend[t + half]) / 2 : 0;
            for (int k = -half; k <= half; k++) {
                level += forTrend[t + k];
            }
            double departure = multiplicative ? values[t] / (level / period) : values[t] - level / period;
            if (!Double.isNaN(departure)) {
                sums[t % period] += departure;
                counts[t % period]++;
            }
        }
        return Statistics.tabulate(period, season -> sums[season] / counts[season]);
    }

    /**
     * The test of the M3 and M4 competitions: the autocorrelation at the period is beyond 1.645 of Bartlett's standard
     * errors.
     */
    public static boolean isSeasonal(double[] values, int period) {
        double[] r = Autocorrelation.of(values, period);
        double variance = 2 * Statistics.dot(r, r) - 1 - 2 * r[period] * r[period];
        return Math.abs(r[period]) > Gaussian.quantile(0.95) * Math.sqrt(variance / Statistics.present(values).length);
    }

    public double at(int position) {
        return indices[position % indices.length];
    }

    public double[] removeFrom(double[] values) {
        return Statistics.tabulate(values.length, t -> multiplicative ? values[t] / at(t) : values[t] - at(t));
    }

    public double restore(double adjusted, int position) {
        return multiplicative ? adjusted * at(position) : adjusted + at(position);
    }
}
