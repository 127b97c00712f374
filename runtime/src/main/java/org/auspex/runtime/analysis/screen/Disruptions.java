package org.auspex.runtime.analysis.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Robust;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Windows;

/**
 * Finds one-off stretches, such as a lockdown, in which a series is far from its level and season and after which it comes back.
 *
 * <p>The few stretches that lie furthest from a robust {@link Baseline} are suspects. The baseline is then drawn again without
 * them, and each is judged against the rest of the series. Setting aside true history does more harm than missing a mild
 * disruption, so a suspect must pass every test.
 */
public final class Disruptions {
    /** The least depth in logs: a fall by about a third, or a doubling. */
    private static final double LEAST_DIP = 0.42;

    private static final double LEAST_SURGE = 0.69;

    /** The least depth in standard deviations of the rest, taken in means as long as the stretch or half a year. */
    private static final double FAR = 9;

    /** A single month or quarter has no neighbour to bear it out, and most such are plain outliers. */
    private static final double FAR_ALONE = 18;

    /** How many times as deep as anything in the rest a one-off is. */
    private static final double UNRIVALLED = 2;

    /** In logs, a departure that is too small to belong to a disruption however quiet the series. */
    private static final double SLIGHT = 0.05;

    /** This share of the mean is added before taking logs, so that a closure has a finite depth. */
    private static final double FLOOR = 0.02;

    private static final int MOST_SUSPECTS = 3;

    /** In years: the longest time at over half the depth, and the longest with the recovery. */
    private static final double LONGEST_CORE = 1.3;

    private static final double LONGEST = 2;

    /** Blocks {@code first} to {@code last}; {@code sign} is -1 for a dip and 1 for a surge. */
    private record Stretch(int first, int last, int sign) {
        int length() {
            return last - first + 1;
        }
    }

    private final double year;
    private final boolean inLogs;

    /** The blocks' means in logs; or, if some are negative, in standard deviations, to which the same least depths apply. */
    private final double[] values;

    /** The blocks in three weeks, and in a month; at least one. */
    private final int shortest;

    private final int month;

    private Disruptions(double[] means, double year) {
        double[] present = Statistics.present(means);
        double floor = FLOOR * Statistics.mean(present);
        this.year = year;
        this.inLogs = floor > 0 && Arrays.stream(present).allMatch(mean -> mean >= 0);
        double spread = Statistics.sd(present);
        this.values = Statistics.tabulate(means.length, t -> inLogs ? Math.log(means[t] + floor) : means[t] / spread);
        this.shortest = (int) Math.max(1, Math.round(3 * year / Blocks.WEEKS_A_YEAR));
        this.month = (int) Math.max(1, Math.round(year / 12));
    }

    /**
     * The disruptions in order of time, each with its recovery. It takes two years of values to tell one from a season. Depth is
     * judged as a ratio unless there are negative values, so a series should be given as it was measured, not in logs.
     */
    public static List<Timeline> in(Series y) {
        return Blocks.of(y)
                .filter(blocks -> blocks.count() >= 2 * (int) blocks.year())
                .map(blocks -> new Disruptions(blocks.means(), blocks.year())
                        .find().stream()
                                .map(found -> blocks.stretch(found.first, found.last))
                                .toList())
                .orElse(List.of());
    }

    private List<Stretch> find() {
        if (isMostlyEmpty()) {
            return List.of();
        }
        double[] rough = Baseline.robust(values, year).departures();
        List<Stretch> suspects = suspects(rough, Robust.scale(Statistics.present(rough)));
        if (suspects.isEmpty()) {
            return suspects;
        }
        // The first baseline leans towards a long disruption, and so cuts its recovery short.
        double[] trusted = without(values, suspects);
        double[] closer = Baseline.from(trusted, values, year).departures();
        suspects = suspects(closer, rootMeanSquare(without(closer, suspects)));
        Baseline baseline = Baseline.from(without(values, suspects), values, year);
        double[] rest = without(baseline.departures(), suspects);
        return suspects.stream()
                .filter(suspect -> isDisruption(suspect, baseline, rest))
                .sorted(Comparator.comparingInt(Stretch::first))
                .toList();
    }

    /** Intermittent demand, or a constant: the least value is then the usual one. */
    private boolean isMostlyEmpty() {
        double[] sorted = Statistics.sorted(Statistics.present(values));
        return sorted.length < 1.5 * year || sorted[0] == sorted[2 * sorted.length / 5];
    }

    private List<Stretch> suspects(double[] departures, double noise) {
        double[] left = sustained(departures);
        double least = Math.max(0.75 * LEAST_DIP, 3 * noise);
        double edge = Math.max(SLIGHT, 2 * noise);
        double[] free = departures.clone();
        List<Stretch> suspects = new ArrayList<>();
        // What happens every other year is no one-off.
        while (suspects.size() < Math.min(MOST_SUSPECTS, Math.round(values.length / year) / 2)) {
            int peak = furthest(left);
            if (!(Math.abs(left[peak]) > least)) {
                break;
            }
            int sign = left[peak] > 0 ? 1 : -1;
            // The onset is steep, so what is small beside the peak is no part of it; a recovery may tail off.
            double onset = Math.max(edge, Math.abs(left[peak]) / 8);
            Stretch found = new Stretch(reach(free, peak, -1, sign * onset), reach(free, peak, 1, sign * edge), sign);
            suspects.add(found);
            Arrays.fill(free, found.first, found.last + 1, Double.POSITIVE_INFINITY);
            Arrays.fill(left, found.first, found.last + 1, 0);
        }
        return suspects;
    }

    /** What lasts for most of three weeks. */
    private double[] sustained(double[] departures) {
        double[] medians = Windows.slidingMedian(departures, shortest / 2);
        return Statistics.tabulate(medians.length, t -> Double.isNaN(departures[t]) ? 0 : medians[t]);
    }

    private static int furthest(double[] departures) {
        return Statistics.leastIndex(Statistics.tabulate(departures.length, t -> -Math.abs(departures[t])));
    }

    /**
     * How far from a peak the departures stay beyond an edge. It is where their cumulative excess is greatest, each counting for
     * at most one edge, so that a noisy week does not end a stretch and a month of usual values does. Infinity bars the way.
     */
    private int reach(double[] departures, int peak, int direction, double edge) {
        int end = peak;
        double lead = 0;
        for (int t = peak + direction; t >= 0 && t < departures.length; t += direction) {
            if (Double.isInfinite(departures[t]) || lead <= -0.75 * month) {
                break;
            }
            if (!Double.isNaN(departures[t])) {
                lead += Math.max(-1, Math.min(1, departures[t] / edge - 1));
                if (lead > 0) {
                    lead = 0;
                    end = t;
                }
            }
        }
        return end;
    }

    private static double[] without(double[] values, List<Stretch> stretches) {
        double[] rest = values.clone();
        stretches.forEach(stretch -> Arrays.fill(rest, stretch.first, stretch.last + 1, Double.NaN));
        return rest;
    }

    /** @param rest the departures outside all suspects */
    private boolean isDisruption(Stretch suspect, Baseline baseline, double[] rest) {
        double[] own =
                Statistics.tabulate(suspect.length(), i -> suspect.sign * baseline.departures()[suspect.first + i]);
        double[] lasting = sustained(own);
        double peak = Arrays.stream(lasting).max().orElseThrow();
        double[] core =
                Arrays.stream(own).filter(departure -> departure > peak / 2).toArray();
        double depth = Statistics.mean(core);
        // Lockdowns come in waves, whereas several like surges are promotions.
        double rival =
                extreme(suspect.sign < 0 ? rest : without(baseline.departures(), List.of(suspect)), suspect.sign);
        // Noise averages out over a long stretch, and wandering does not.
        double[] swings = movingMeans(rest, Math.min(core.length, (int) Math.round(year / 2)));
        double noise = Math.max(rootMeanSquare(swings), rootMeanSquare(inItsSeason(suspect, swings)));
        boolean lasts = Statistics.present(own).length >= shortest
                && core.length <= LONGEST_CORE * year
                && own.length <= LONGEST * year;
        boolean far = depth > (suspect.sign > 0 ? LEAST_SURGE : LEAST_DIP)
                && depth > (core.length == 1 ? FAR_ALONE : FAR) * noise
                && peak > UNRIVALLED * rival;
        // A swing builds up, whereas a disruption is half there within two months or so.
        boolean sudden = Arrays.stream(lasting).limit(2L * month + 1).anyMatch(departure -> departure > peak / 2);
        return lasts
                && far
                && sudden
                && beyondItsSeason(suspect, baseline, rest) > depth / 4
                && comesBack(suspect, baseline, rest, depth);
    }

    /**
     * By how much a stretch goes further from the level than other years ever do at about that time. A closing or an epidemic
     * that merely comes a month late departs far from the mean season, but goes no further than usual.
     */
    private double beyondItsSeason(Stretch suspect, Baseline baseline, double[] rest) {
        double[] own = Statistics.tabulate(
                suspect.length(), i -> baseline.season()[suspect.first + i] + baseline.departures()[suspect.first + i]);
        double[] others = inItsSeason(suspect, Statistics.tabulate(rest.length, t -> baseline.season()[t] + rest[t]));
        return extreme(own, suspect.sign) - extreme(others, suspect.sign);
    }

    /** The furthest that some departures last in one direction. */
    private double extreme(double[] departures, int sign) {
        return Arrays.stream(sustained(departures))
                .map(departure -> sign * departure)
                .max()
                .orElseThrow();
    }

    /** The departures at a stretch's time of year, give or take a month: a flu season comes early or late, and mild or severe. */
    private double[] inItsSeason(Stretch suspect, double[] rest) {
        int phases = (int) Math.round(year);
        int start = Baseline.phase(suspect.first, year) - month;
        return Statistics.tabulate(
                rest.length,
                t -> Math.floorMod(Baseline.phase(t, year) - start, phases) < suspect.length() + 2 * month
                        ? rest[t]
                        : Double.NaN);
    }

    /** Whether there are usual values on both sides, at levels much nearer to each other than to the stretch. */
    private boolean comesBack(Stretch suspect, Baseline baseline, double[] rest, double depth) {
        int span = (int) Math.round(year / 2);
        double[] before = levels(baseline, rest, suspect.first - span, suspect.first);
        double[] after = levels(baseline, rest, suspect.last + 1, suspect.last + 1 + span);
        if (Math.min(before.length, after.length) < Math.round(Math.max(1, year / 8))) {
            return false;
        }
        double shift = Math.abs(Statistics.median(after) - Statistics.median(before));
        // However deep the dip, to settle at half of the old level is not to come back.
        return shift < depth / 2 && (!inLogs || shift < Math.log(2));
    }

    private static double[] levels(Baseline baseline, double[] rest, int from, int to) {
        int start = Math.max(0, from);
        return Statistics.present(Statistics.tabulate(
                Math.min(to, rest.length) - start, i -> baseline.level()[start + i] + rest[start + i]));
    }

    /** The mean of the values that are present in the window which begins at each of them. */
    private static double[] movingMeans(double[] values, int window) {
        return Statistics.tabulate(
                values.length,
                t -> Double.isNaN(values[t])
                        ? Double.NaN
                        : Statistics.mean(Statistics.present(
                                Arrays.copyOfRange(values, t, Math.min(values.length, t + window)))));
    }

    private static double rootMeanSquare(double[] values) {
        double[] present = Statistics.present(values);
        return Math.sqrt(Statistics.dot(present, present) / present.length);
    }
}
