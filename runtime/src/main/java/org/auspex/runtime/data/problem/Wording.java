package org.auspex.runtime.data.problem;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Phrases that error messages share. */
public final class Wording {
    private static final int MOST_LISTED = 14;
    private static final Pattern LONG = Pattern.compile("-?\\d{4,}(\\.\\d+)?");

    private Wording() {}

    /** Suggests the nearest candidate, or lists them all after {@code lead} when none is near. */
    public static String suggest(String written, Collection<String> candidates, String lead) {
        return didYouMean(written, candidates)
                .orElseGet(() -> candidates.isEmpty() ? "" : lead + " " + quoted(candidates, "and"));
    }

    public static Optional<String> didYouMean(String written, Collection<String> candidates) {
        return LookAlikes.explain(written, candidates).or(() -> nearest(written, candidates));
    }

    private static Optional<String> nearest(String written, Collection<String> candidates) {
        String lower = written.toLowerCase(Locale.ROOT);
        int allowed = written.length() < 3 ? 0 : Math.min(3, (written.length() + 1) / 4 + written.length() / 6);
        return candidates.stream()
                .filter(candidate -> !candidate.equals(written))
                .filter(candidate -> Math.abs(candidate.length() - written.length()) <= allowed)
                .filter(candidate -> distance(lower, candidate.toLowerCase(Locale.ROOT)) <= allowed)
                .min(Comparator.comparingInt((String candidate) -> distance(lower, candidate.toLowerCase(Locale.ROOT)))
                        .thenComparing(Comparator.naturalOrder()))
                .map(best -> "did you mean `" + best + "`?");
    }

    /** For example "`a`, `b` or `c`"; a long list is cut short. */
    public static String quoted(Collection<String> names, String conjunction) {
        List<String> items = new ArrayList<>(
                names.stream().limit(MOST_LISTED).map(name -> "`" + name + "`").toList());
        if (names.size() > MOST_LISTED) {
            items.add(names.size() - MOST_LISTED + " more");
        }
        return joined(items, conjunction);
    }

    public static String joined(List<String> items, String conjunction) {
        if (items.size() < 2) {
            return String.join("", items);
        }
        int last = items.size() - 1;
        return String.join(", ", items.subList(0, last)) + " " + conjunction + " " + items.get(last);
    }

    /** For example "1 value" or "20,000 values". */
    public static String count(long n, String noun) {
        return marked(Long.toString(n)) + " " + noun + (n == 1 ? "" : "s");
    }

    /** A number as it is written, with commas between its thousands. */
    public static String marked(String number) {
        if (!LONG.matcher(number).matches()) {
            return number;
        }
        // String.format would load the locale data, which a short run notices.
        StringBuilder digits = new StringBuilder(number);
        int point = number.indexOf('.');
        for (int at = (point < 0 ? number.length() : point) - 3; at > (number.startsWith("-") ? 1 : 0); at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** Edit distance in which swapping two neighbours counts as one edit. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }

    /** Text from a file, cut to a length that a message can quote. */
    public static String shortened(String text) {
        if (text.length() <= 40) {
            return text;
        }
        return text.substring(0, Character.isLowSurrogate(text.charAt(40)) ? 39 : 40) + "...";
    }

    /** Text from a file must not steer the terminal. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069]", " ");
    }
}
