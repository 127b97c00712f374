package org.auspex.runtime.analysis.screen;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.methods.seasonal.Seasons;
import org.auspex.runtime.numerics.Statistics;

/** Finds where a counter, which otherwise never falls, starts again from far below. */
final class Resets {
    /** The increases from which that of the step with the reset is guessed. */
    private static final int NEIGHBOURS = 7;

    private static final int FEWEST_A_RESET = 10;

    private Resets() {}

    /** A reset's size is what the counter lost. Those of a total for the year to date are its season, and are not listed. */
    static List<Flaw> in(Timeline times, double[] values) {
        int[] at = IntStream.range(0, values.length)
                .filter(t -> !Double.isNaN(values[t]))
                .toArray();
        double[] seen = Statistics.present(values);
        double[] rises =
                Statistics.tabulate(Math.max(0, seen.length - 1), i -> (seen[i + 1] - seen[i]) / (at[i + 1] - at[i]));
        long falls = Arrays.stream(rises).filter(rise -> rise < 0).count();
        long gains = Arrays.stream(rises).filter(rise -> rise > 0).count();
        if (falls == 0 || gains < FEWEST_A_RESET * falls) {
            return List.of();
        }
        double[] lost = Statistics.tabulate(seen.length, i -> {
            if (!isReset(seen, i)) {
                return 0;
            }
            double usual = Statistics.median(Arrays.copyOfRange(rises, Math.max(0, i - 1 - NEIGHBOURS), i - 1));
            return seen[i] - seen[i - 1] - usual * (at[i] - at[i - 1]);
        });
        int[] resets = IntStream.range(0, lost.length).filter(i -> lost[i] != 0).toArray();
        return areSeasonal(times, Arrays.stream(resets).map(i -> at[i]).toArray())
                ? List.of()
                : Arrays.stream(resets)
                        .mapToObj(i -> new Flaw(
                                Flaw.Kind.RESET, times.between(times.first() + at[i], times.first() + at[i]), lost[i]))
                        .toList();
    }

    /**
     * It falls to under half of the last two values, so neither was wild, and the next value does not come back. A counter that is
     * merely in a larger unit from then on rises as much more slowly as it is lower, which one that starts again does not.
     */
    private static boolean isReset(double[] seen, int i) {
        if (i < 3 || i + 1 >= seen.length || seen[i] < 0 || seen[i + 1] >= Math.min(seen[i - 1], seen[i - 2]) * 0.75) {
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
