package org.auspex.runtime.analysis.screen;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;

/** Finds numbers that stand for no value: they look like a code or repeat exactly, and lie apart from all other values. */
final class Codes {
    /** Nines or eights, perhaps with a last digit that tells reasons apart; and the limits of whole numbers in a computer. */
    private static final Pattern LOOKS = Pattern.compile(
            "-[19]|-?9+\\.?9+0?|-?999+[0-8]|-9[78]|-(77+|88+)|888+|-?3276[78]|255|65535|-?214748364[78]");

    /** With fewer different values the series is a rating or a small count, and every value repeats. */
    private static final int FEWEST_DIFFERENT = 8;

    /** How far from the other values a number lies that only repeats, in their ranges. */
    private static final double FAR = 3;

    private Codes() {}

    /** A flaw for each value, in order of time. */
    static List<Flaw> in(Timeline times, double[] values) {
        double[] sorted = Statistics.sorted(Statistics.present(values));
        double[] different = Arrays.stream(sorted).distinct().toArray();
        if (different.length <= FEWEST_DIFFERENT) {
            return List.of();
        }
        int from = 0;
        int to = different.length - 1;
        while (from < 2 && (looksLikeCode(different[from]) || (from == 0 && repeats(sorted, different[0])))) {
            from++;
        }
        while (to > different.length - 3
                && (looksLikeCode(different[to]) || (to == different.length - 1 && repeats(sorted, different[to])))) {
            to--;
        }
        double least = different[from];
        double most = different[to];
        return IntStream.range(0, values.length)
                .filter(t -> values[t] < least || values[t] > most)
                .filter(t -> isApart(values[t], least, most, repeats(sorted, values[t])))
                .mapToObj(t -> new Flaw(Flaw.Kind.CODE, times.between(times.first() + t, times.first() + t), values[t]))
                .toList();
    }

    private static boolean looksLikeCode(double value) {
        return LOOKS.matcher(Numbers.exact(value)).matches();
    }

    /** Zero is a closure more often than a code. */
    private static boolean repeats(double[] sorted, double value) {
        return value != 0
                && Arrays.stream(sorted).filter(other -> other == value).count() >= 3;
    }

    private static boolean isApart(double value, double least, double most, boolean repeats) {
        double gap = Math.max(least - value, value - most) / (most - least);
        if (!looksLikeCode(value)) {
            return gap > FAR;
        }
        // A count can be -1 for a return, but -1 is no neighbour of a series that stays well above zero.
        boolean onlyNegative = value < 0 && least >= 0 && (value < -9 || least > (most - least) / 10);
        return onlyNegative || gap > (repeats ? 0.5 : 1.5);
    }
}
