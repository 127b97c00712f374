package org.auspex.runtime.library.table;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.Numbers;

/** The numbers that a parameter allows. */
public record Range(double low, double high, boolean lowIncluded, boolean highIncluded, boolean whole) {
    public static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false, false, false);
    public static final Range POSITIVE = strictlyBetween(0, Double.POSITIVE_INFINITY);

    public static Range whole(int low, int high) {
        return new Range(low, high, true, true, true);
    }

    public static Range between(double low, double high) {
        return new Range(low, high, true, true, false);
    }

    public static Range strictlyBetween(double low, double high) {
        return new Range(low, high, false, false, false);
    }

    boolean contains(double x) {
        return (lowIncluded ? x >= low : x > low)
                && (highIncluded ? x <= high : x < high)
                && (!whole || x == Math.rint(x));
    }

    /** For example "a whole number from 1 to 100". */
    public String phrase() {
        String kind = whole ? "a whole number" : "a number";
        if (lowIncluded && highIncluded && Double.isFinite(high)) {
            return kind + " from " + Numbers.brief(low) + " to " + Numbers.brief(high);
        }
        List<String> limits = new ArrayList<>();
        if (Double.isFinite(low)) {
            limits.add((lowIncluded ? "of at least " : "above ") + Numbers.brief(low));
        }
        if (Double.isFinite(high)) {
            limits.add((highIncluded ? "at most " : "below ") + Numbers.brief(high));
        }
        return (kind + " " + String.join(" and ", limits)).strip();
    }
}
