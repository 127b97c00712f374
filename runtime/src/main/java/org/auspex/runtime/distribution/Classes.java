package org.auspex.runtime.distribution;

import java.util.Arrays;
import java.util.List;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Gaussian;
import org.auspex.runtime.numerics.Statistics;

/** Outcomes that are one of a few classes. These are whole numbers in rising order, and their chances have the same order. */
public final class Classes {
    /** What the reader of a forecast of unordered states must know. */
    public static final Note NO_ORDER = Note.warn(
            "The states have no order, so the median, the mean and the bands of their codes say little.",
            "Read `.control` for the likeliest state, and `probability` for the chance of each.");

    private Classes() {}

    /** The distinct values that are present. */
    public static double[] among(double[] values) {
        // Adding 0 turns -0 into 0.
        return Arrays.stream(Statistics.present(values))
                .map(value -> value + 0.0)
                .distinct()
                .sorted()
                .toArray();
    }

    public static List<String> labels(double[] classes) {
        return Arrays.stream(classes)
                .mapToObj(value -> Long.toString((long) value))
                .toList();
    }

    /** The position of the largest chance; the first in a tie. */
    public static int likeliest(double[] chances) {
        return Statistics.leastIndex(Statistics.tabulate(chances.length, k -> -chances[k]));
    }

    /** The position of the class that a standard normal draw picks. */
    public static int drawn(double[] chances, double shock) {
        double above = 0;
        for (int k = chances.length - 1; k > 0; k--) {
            above += chances[k];
            if (above >= 1 || shock > Gaussian.quantile(1 - above)) {
                return k;
            }
        }
        return 0;
    }

    /** An error that needs no order: 1 if the likeliest class failed to come, less the chance of that. */
    public static double surprise(double[] classes, double[] chances, double observed) {
        int likeliest = likeliest(chances);
        double came = observed == classes[likeliest] ? 1 : 0;
        return Double.isNaN(observed) ? observed : chances[likeliest] - came;
    }

    /** The chance that a forecast gives each class; any other value counts for the nearest. */
    public static double[] chancesIn(Marginal forecast, double[] classes) {
        double[] upTo = Statistics.tabulate(
                classes.length, k -> k == classes.length - 1 ? 1 : forecast.cdf((classes[k] + classes[k + 1]) / 2));
        return Statistics.tabulate(classes.length, k -> upTo[k] - (k == 0 ? 0 : upTo[k - 1]));
    }
}
