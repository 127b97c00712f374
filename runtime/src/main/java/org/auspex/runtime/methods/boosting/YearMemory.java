package org.auspex.runtime.methods.boosting;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.data.terms.Easter;
import org.auspex.runtime.numerics.Statistics;

/**
 * What a series did around the same day of earlier years, as columns that are known in advance. It finds the yearly wave, and
 * holidays on a date, on the n-th weekday of a month or tied to Easter, with no list of them.
 *
 * <p>Its rates, sizes and penalties were tuned on the thirteen tasks that {@code docs/benchmarks.md} sets apart.
 *
 * @param wave the smooth part of the series on the same date
 * @param sameDate its anomaly, which is what the smooth part leaves, on that date
 * @param sameRule the anomaly on the same n-th weekday of the month, or as far from Easter
 * @param sameWeekday the anomaly on the nearest same weekday
 */
record YearMemory(double[] wave, double[] sameDate, double[] sameRule, double[] sameWeekday) {
    private static final int MOST_YEARS = 10;
    private static final Map<Integer, Integer> EASTERS = new ConcurrentHashMap<>();

    /** Half the window of the median, and of the mean after it, in days. */
    private static final int MEDIAN_REACH = 10;

    private static final int MEAN_REACH = 3;

    /** A year is of use only if it lies this many days further back than the target lies ahead. */
    static final int REACH = 28;

    List<double[]> columns() {
        return List.of(wave, sameDate, sameRule, sameWeekday);
    }

    /** A series' smooth part and anomalies, and where each day's are. */
    static final class Source {
        private final Dates dates;
        private final boolean weekly;
        private final double stepDays;
        private final double[] smooth;
        private final double[] anomalies;

        /** For each day from the first, its first position, or for weekly data the nearest; -1 if it has none. */
        private final int[] positions;

        Source(double[] adjusted, Dates dates, Seasons seasons) {
            this.dates = dates;
            stepDays = seasons.stepDays();
            weekly = stepDays > 4;
            double[] level = Filters.lessTrailingMean(adjusted, (int) Math.round(seasons.stepsAYear()));
            int reach = weekly ? 2 : (int) Math.round(MEDIAN_REACH / stepDays);
            double[] middle = seasons.isBelowDaily() ? centredMean(level, reach) : centredMedian(level, reach);
            anomalies = Filters.minus(level, middle);
            smooth = centredMean(middle, weekly ? 1 : (int) Math.round(MEAN_REACH / stepDays));
            int[] days = dates.days;
            positions = new int[days[days.length - 1] - days[0] + 1];
            Arrays.fill(positions, -1);
            for (int t = days.length - 1; t >= 0; t--) {
                int from = weekly && t > 0 ? (days[t - 1] + days[t]) / 2 + 1 : days[t];
                int to = weekly && t + 1 < days.length ? (days[t] + days[t + 1]) / 2 : days[t];
                Arrays.fill(positions, from - days[0], to - days[0] + 1, t);
            }
            // The first day may lack its early hours.
            positions[0] = seasons.isBelowDaily() ? -1 : 0;
        }

        /** The memory without some of the latest years, which a long lead may not see. */
        YearMemory skipping(int years) {
            int length = dates.days.length;
            YearMemory memory =
                    new YearMemory(new double[length], new double[length], new double[length], new double[length]);
            int from = 0;
            while (from < length) {
                int to = from + 1;
                while (to < length && dates.days[to] == dates.days[from]) {
                    to++;
                }
                new Day(this, memory, from, to).recall(years);
                from = to;
            }
            return memory;
        }

        private static double[] centredMean(double[] values, int reach) {
            double[] sums = new double[values.length + 1];
            for (int t = 0; t < values.length; t++) {
                sums[t + 1] = sums[t] + values[t];
            }
            return Statistics.tabulate(values.length, t -> {
                int from = Math.max(0, t - reach);
                int to = Math.min(values.length, t + reach + 1);
                return (sums[to] - sums[from]) / (to - from);
            });
        }

        /** The window stays sorted as it slides, and repeats the end values. */
        private static double[] centredMedian(double[] values, int reach) {
            IntToDoubleFunction padded = t -> values[Math.max(0, Math.min(values.length - 1, t))];
            double[] window =
                    Statistics.sorted(Statistics.tabulate(2 * reach + 1, i -> padded.applyAsDouble(i - reach)));
            double[] medians = new double[values.length];
            for (int t = 0; t < values.length; t++) {
                medians[t] = window[reach];
                int place = Arrays.binarySearch(window, padded.applyAsDouble(t - reach));
                double entering = padded.applyAsDouble(t + reach + 1);
                for (; place > 0 && Double.compare(window[place - 1], entering) > 0; place--) {
                    window[place] = window[place - 1];
                }
                for (; place < 2 * reach && Double.compare(window[place + 1], entering) < 0; place++) {
                    window[place] = window[place + 1];
                }
                window[place] = entering;
            }
            return medians;
        }
    }

    /** The positions of one day, whose columns are weighted sums over earlier years, divided by the weights' sum plus a half. */
    private record Day(Source source, YearMemory memory, int from, int to) {
        void recall(int skipped) {
            int day = source.dates.days[from];
            LocalDate date = LocalDate.ofEpochDay(day);
            int easter = easterOf(date.getYear());
            double[] weights = new double[4];
            double fading = 1;
            double quickFading = 1;
            for (int years = skipped + 1; years <= MOST_YEARS && day - 360 * years >= source.dates.days[0]; years++) {
                int sameDate = (int) date.minusYears(years).toEpochDay();
                int sameWeekday = day - 7 * Math.round((day - sameDate) / 7f);
                int dayOfMonth = date.getDayOfMonth() - 1;
                int sameRule = followsEaster(day - easter)
                        ? day - easter + easterOf(date.getYear() - years)
                        : sameWeekday - 7 * (Math.floorDiv(dayOfMonth + sameWeekday - sameDate, 7) - dayOfMonth / 7);
                weights[0] += add(memory.wave, source.smooth, sameDate, fading);
                weights[1] += addSameDate(day, sameDate, sameWeekday, fading);
                weights[2] += add(memory.sameRule, source.anomalies, sameRule, fading);
                weights[3] += add(memory.sameWeekday, source.anomalies, sameWeekday, quickFading);
                fading *= 0.85;
                quickFading *= 0.6;
            }
            List<double[]> columns = memory.columns();
            for (int c = 0; c < weights.length; c++) {
                for (int t = from; t < to; t++) {
                    columns.get(c)[t] /= weights[c] + 0.5;
                }
            }
        }

        /** A date lies between two weeks. A holiday shows far less on a weekend, so unlike days count little. */
        private double addSameDate(int day, int sameDate, int sameWeekday, double weight) {
            if (source.weekly) {
                double share = Math.abs(sameDate - sameWeekday) / 7.0;
                return add(memory.sameDate, source.anomalies, sameWeekday, weight * (1 - share))
                        + add(
                                memory.sameDate,
                                source.anomalies,
                                sameWeekday + 7 * Integer.signum(sameDate - sameWeekday),
                                weight * share);
            }
            return add(
                    memory.sameDate,
                    source.anomalies,
                    sameDate,
                    Dates.isWeekend(day) == Dates.isWeekend(sameDate) ? weight : 0.2 * weight);
        }

        /** Maundy Thursday to Easter Monday, Ascension and Whit Monday; or the weeks around Easter. */
        private boolean followsEaster(int daysAfter) {
            return source.weekly
                    ? Math.abs(daysAfter) <= 7
                    : (daysAfter >= -3 && daysAfter <= 1) || daysAfter == 39 || daysAfter == 50;
        }

        /** Gives the weight, or 0 if the series does not have that day. */
        private double add(double[] column, double[] values, int day, double weight) {
            int offset = day - source.dates.days[0];
            int first = offset < 0 ? -1 : source.positions[offset];
            if (first < 0 || first + to - from > values.length) {
                return 0;
            }
            for (int t = from; t < to; t++) {
                column[t] += weight * values[first + t - from];
            }
            return weight;
        }
    }

    private static int easterOf(int year) {
        return EASTERS.computeIfAbsent(
                year, unused -> (int) Easter.WESTERN.in(year).toEpochDay());
    }
}
