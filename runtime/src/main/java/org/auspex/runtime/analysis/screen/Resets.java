package org.auspex.runtime.analysis.screen;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.analysis.Seasons;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;

/** Finds where a counter, which otherwise never falls, starts again from far below. */
final class Resets {
    /** The increases from which that of the step with the reset is guessed. */
    private static final int NEIGHBOURS = 7;

    private static final int FEWEST_A_RESET = 10;

    private final Timeline times;

    /** The places of the values that are present, those values, and the increase a step from each to the next. */
    private final int[] at;

    private final double[] seen;
    private final double[] rises;

    private Resets(Timeline times, double[] values) {
        this.times = times;
        at = IntStream.range(0, values.length)
                .filter(t -> !Double.isNaN(values[t]))
                .toArray();
        seen = Statistics.present(values);
        rises = Statistics.tabulate(Math.max(0, seen.length - 1), i -> (seen[i + 1] - seen[i]) / (at[i + 1] - at[i]));
    }

    /** Those of a total for the year to date are its season, and are not listed. */
    static List<Flaw> in(Timeline times, double[] values) {
        Resets counter = new Resets(times, values);
        int[] resets = IntStream.range(3, counter.isCounter() ? counter.seen.length : 0)
                .filter(counter::isReset)
                .toArray();
        return areSeasonal(times, Arrays.stream(resets).map(i -> counter.at[i]).toArray())
                ? List.of()
                : Arrays.stream(resets).mapToObj(counter::flawAt).toList();
    }

    /** A break that is known, if it is a counter's fall. */
    static Optional<Flaw> at(Timeline times, double[] values, int position) {
        Resets counter = new Resets(times, values);
        int number = Arrays.binarySearch(counter.at, position);
        return counter.isCounter() && number > 1 && counter.rises[number - 1] < 0
                ? Optional.of(counter.flawAt(number))
                : Optional.empty();
    }

    private boolean isCounter() {
        long falls = Arrays.stream(rises).filter(rise -> rise < 0).count();
        return falls > 0 && Arrays.stream(rises).filter(rise -> rise > 0).count() >= FEWEST_A_RESET * falls;
    }

    private double usualRise(int number) {
        return Statistics.median(Arrays.copyOfRange(rises, Math.max(0, number - 1 - NEIGHBOURS), number - 1));
    }

    /** Its size is what the counter lost. */
    private Flaw flawAt(int number) {
        long index = times.first() + at[number];
        return new Flaw(
                Flaw.Kind.RESET,
                times.between(index, index),
                (rises[number - 1] - usualRise(number)) * (at[number] - at[number - 1]));
    }

    /**
     * It falls to under half of the last two values, so neither was wild, and the next value does not come back. A counter that is
     * merely in a larger unit from then on rises as much more slowly as it is lower, which one that starts again does not.
     */
    private boolean isReset(int i) {
        if (i == seen.length - 1) {
            // No later value can tell, so it must be no more than a counter gains from zero in about a step.
            return seen[i] > 0 && seen[i] < Math.min(2 * usualRise(i), seen[i - 1] / 10);
        } else if (seen[i] < 0 || seen[i + 1] >= Math.min(seen[i - 1], seen[i - 2]) * 0.75) {
            return false;
        }
        int back = Math.min(NEIGHBOURS, i - 1);
        int on = Math.min(NEIGHBOURS, seen.length - 1 - i);
        double slowing = ((seen[i + on] - seen[i]) / on) / ((seen[i - 1] - seen[i - 1 - back]) / back);
        double shrinking = seen[i] / seen[i - 1];
        return 2 * seen[i] < Math.min(seen[i - 1], seen[i - 2]) && !(slowing < 0.2 && slowing < 3 * shrinking);
    }

    private static boolean areSeasonal(Timeline times, int[] positions) {
        Seasons seasons = Seasons.of(times, times.length());
        return positions.length > 1
                && DoubleStream.of(seasons.first(), seasons.second(), seasons.stepsAYear())
                        .anyMatch(period -> IntStream.range(1, positions.length)
                                .allMatch(
                                        i -> Math.abs(positions[i] - positions[i - 1] - period) < 0.01 + period / 50));
    }
}
