package org.auspex.runtime.statespace;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.SeasonalIndices;

/**
 * Exponential smoothing with an additive level, slope and season, at given rates. Its errors and its forecasts are
 * linear in the series and the start, so a regression keeps its coefficients when every column passes through it.
 *
 * @param phi the share of the slope that is kept each step; 0 for no slope
 * @param period 1 for no season
 */
public record AdditiveFilter(double alpha, double beta, double gamma, double phi, int period) {
    /** Responses decay geometrically; they are cut off here, before they reach the subnormal numbers, which are slow. */
    private static final double NEGLIGIBLE = 1e-100;

    /**
     * A series, filtered.
     *
     * @param errors of the one-step forecasts; 0 where a value is missing
     * @param seasons by position modulo the period
     */
    public record Run(double[] errors, double level, double slope, double phi, double[] seasons) {
        /** The forecasts of the steps after the series. */
        public double[] forecasts(int steps) {
            double[] forecasts = new double[steps];
            double base = level;
            double carried = slope;
            for (int step = 0; step < steps; step++) {
                carried *= phi;
                base += carried;
                forecasts[step] = base + seasons[(errors.length + step) % seasons.length];
            }
            return forecasts;
        }
    }

    public boolean hasSlope() {
        return phi > 0;
    }

    /** The rates that are in use, and the free values of the start. */
    public int parameterCount() {
        int rates = Arrays.stream(new double[] {alpha, beta, gamma})
                .mapToInt(rate -> rate > 0 ? 1 : 0)
                .sum();
        return rates + (hasSlope() ? 1 : 0) + period;
    }

    /**
     * Seasons to start from, linear in the series. Each season's mean is taken out before the classical decomposition, so
     * that a series which only repeats is matched exactly whatever its gaps.
     */
    public static double[] startingSeasons(double[] values, int period) {
        double[] means = new double[period];
        if (period == 1) {
            return means;
        }
        int[] counts = new int[period];
        for (int t = 0; t < values.length; t++) {
            if (!Double.isNaN(values[t])) {
                means[t % period] += (values[t] - means[t % period]) / ++counts[t % period];
            }
        }
        SeasonalIndices rest = SeasonalIndices.of(
                Statistics.tabulate(values.length, t -> values[t] - means[t % period]), period, false);
        return Statistics.tabulate(period, season -> means[season] + rest.at(season));
    }

    /** Takes a run on to the end of a longer series. */
    public Run continued(Run earlier, double[] longer) {
        int known = earlier.errors.length;
        Run later = run(
                Arrays.copyOfRange(longer, known, longer.length),
                earlier.level,
                earlier.slope,
                Statistics.tabulate(period, s -> earlier.seasons[(known + s) % period]));
        return new Run(
                DoubleStream.concat(Arrays.stream(earlier.errors), Arrays.stream(later.errors))
                        .toArray(),
                later.level,
                later.slope,
                phi,
                Statistics.tabulate(period, s -> later.seasons[Math.floorMod(s - known, period)]));
    }

    /** Filters a series, which may have gaps. */
    public Run run(double[] values, double firstLevel, double firstSlope, double[] firstSeasons) {
        double[] errors = new double[values.length];
        double[] seasons = firstSeasons.clone();
        double level = firstLevel;
        double slope = firstSlope;
        for (int t = 0, season = 0; t < values.length; t++, season = season + 1 == period ? 0 : season + 1) {
            slope = Math.abs(slope) > NEGLIGIBLE ? phi * slope : 0;
            level += slope;
            double error = values[t] - level - seasons[season];
            if (Math.abs(error) > NEGLIGIBLE) {
                errors[t] = error;
                level += alpha * error;
                slope += beta * error;
                seasons[season] += gamma * error;
            }
        }
        return new Run(errors, level, slope, phi, seasons);
    }
}
