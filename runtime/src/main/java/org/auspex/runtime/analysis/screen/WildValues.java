package org.auspex.runtime.analysis.screen;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.numerics.series.Windows;

/** Finds values that are far from those on both sides of them, as a slip of the pen is. */
final class WildValues {
    /** In standard deviations of the noise. */
    private static final double FAR = 10;

    private static final double FAR_IN_AMOUNTS = 2.5;

    /** In logs. A value that is less than half as large again harms no model. */
    private static final double LEAST = Math.log(1.5);

    /** How many times as far out as any value that is not wild. */
    private static final double UNRIVALLED = 2;

    /** However noisy the series, a value is wild this many times the range of the others outside it. */
    private static final double RANGES = 8;

    private static final int HALF = 2;
    private static final int FEWEST_VALUES = 10;

    /** How far each value is from both sides, which at a step is nothing; and the usual distance from the values before. */
    private record Departures(double[] sizes, double noise) {
        static Departures of(Adjusted y) {
            int count = y.count();
            double[] medians = Windows.slidingMedian(y.values, HALF);
            double[] before = Statistics.tabulate(
                    count, i -> y.values[i] - (i > 2 * HALF ? medians[i - HALF - 1] : side(y, i, 0, i)));
            double[] after = Statistics.tabulate(
                    count,
                    i -> y.values[i] - (i + 2 * HALF + 1 < count ? medians[i + HALF + 1] : side(y, i, i + 1, count)));
            // A first value that is low is a launch.
            return new Departures(
                    Statistics.tabulate(count, i -> {
                        if (i == 0) {
                            return Math.max(0, after[0]);
                        }
                        // The few values after it must be back near those before, or the whole end is in doubt.
                        boolean endIsOff = i >= count - Ends.LONGEST && Math.abs(after[i]) < Math.abs(before[i]) / 2;
                        return endIsOff ? 0 : Adjusted.agreed(before[i], after[i]);
                    }),
                    Adjusted.noiseOf(Arrays.copyOfRange(before, 1, count)));
        }
    }

    private WildValues() {}

    static List<Flaw> in(Timeline times, double[] values) {
        Adjusted y = Adjusted.of(times, values);
        if (y.count() < FEWEST_VALUES) {
            return List.of();
        }
        int count = y.count();
        Departures found = Departures.of(y);
        double[] departures = found.sizes;
        double least = Math.max(y.least(LEAST), FAR * found.noise);
        Memo<Departures> amounts = new Memo<>(() -> Departures.of(Adjusted.ofAmounts(times, values)));
        double[] present = Statistics.present(values);
        int most = Math.max(3, count / 100) + (count >= 48 ? 1 : 0);
        IntStream far = !isMostlyFlat(present)
                ? IntStream.of(-1, 1)
                        .flatMap(sign -> outstanding(y, departures, sign, least, most))
                        // In logs a small value, as at night or at a launch, may be far out and yet of no weight.
                        .filter(i -> Math.abs(amounts.get().sizes[i]) > FAR_IN_AMOUNTS * amounts.get().noise)
                : IntStream.empty();
        return IntStream.concat(far, outOfRange(y, present, departures, most))
                .distinct()
                .sorted()
                .mapToObj(i -> new Flaw(Flaw.Kind.WILD, y.span(i, i), present[i]))
                .toList();
    }

    /** Intermittent demand, or a setting that seldom changes: noise says nothing of how far it may move. */
    static boolean isMostlyFlat(double[] present) {
        double[] sorted = Statistics.sorted(present);
        return sorted[0] == sorted[2 * sorted.length / 5] || sorted[sorted.length / 4] == sorted[3 * sorted.length / 4];
    }

    /** The level on one side of a value near an end. Of two values one may be wild too, so it is then the further; of none, its own. */
    private static double side(Adjusted y, int number, int from, int to) {
        double[] some = y.between(from, to);
        if (some.length > 2) {
            return Statistics.median(some);
        }
        return Arrays.stream(some)
                .reduce(
                        y.values[number],
                        (one, other) ->
                                Math.abs(other - y.values[number]) > Math.abs(one - y.values[number]) ? other : one);
    }

    /** The furthest few in one direction, down to the last wide gap, and to none that recurs. */
    private static IntStream outstanding(Adjusted y, double[] departures, int sign, double least, int most) {
        int[] ranked = IntStream.range(0, departures.length)
                .filter(i -> sign * departures[i] > least / UNRIVALLED)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -sign * departures[i]))
                .mapToInt(i -> i)
                .toArray();
        int clear = 0;
        for (int k = 0; k < Math.min(most, ranked.length); k++) {
            double size = sign * departures[ranked[k]];
            if (size <= least || y.recurs(departures, ranked[k])) {
                break;
            }
            clear = k + 1 == ranked.length || size > UNRIVALLED * sign * departures[ranked[k + 1]] ? k + 1 : clear;
        }
        return Arrays.stream(ranked, 0, clear);
    }

    private static IntStream outOfRange(Adjusted y, double[] present, double[] departures, int most) {
        double[] sorted = Statistics.sorted(present);
        double middle = sorted[sorted.length / 2];
        if (Arrays.stream(sorted).filter(value -> value != middle).count() < FEWEST_VALUES + most) {
            return IntStream.empty();
        }
        double[] distances = Statistics.sorted(Statistics.tabulate(sorted.length, i -> Math.abs(sorted[i] - middle)));
        double limit = IntStream.range(distances.length - most, distances.length)
                .filter(k -> distances[k] > (RANGES + 1) * distances[k - 1])
                .mapToDouble(k -> distances[k])
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
        return IntStream.range(0, present.length)
                .filter(i -> Math.abs(present[i] - middle) >= limit && departures[i] != 0 && !y.recurs(departures, i));
    }
}
