package org.auspex.runtime.data.panel;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.numerics.Statistics;

/**
 * Finds, among the keys of a sum, one that is the total of the others: it is then half of the sum at every time. Only the largest key
 * can be that. Several keys that share a word such as Total, each for its own group, are tried together.
 */
final class TotalKeys {
    private static final Pattern NAMED_AS_TOTAL = Pattern.compile(
            "(?i)(.*\\P{L})?((sub)?totals?|totale|totaal|all|overall|sum|gesamt|insgesamt)(\\P{L}.*)?|_T");

    /** Published totals are rounded apart from their parts, and a few are revised apart from them. */
    private static final double ROUNDING = 0.005;

    private static final double MOST_TIMES = 0.9;
    private static final int FEWEST_KEYS = 3;
    private static final int MOST_NAMES = 8;

    private record Suspect(Key key, Series series, double size) {}

    private Optional<Suspect> largest = Optional.empty();
    private final Map<Key, Tallies> byName = new LinkedHashMap<>();
    private int keys;

    void add(Key key, Series series) {
        double size = Arrays.stream(series.present()).map(Math::abs).sum();
        keys++;
        if (largest.filter(other -> other.size >= size).isEmpty()) {
            largest = Optional.of(new Suspect(key, series, size));
        }
        for (String column : key.columns()) {
            Key name = key.restrictedTo(List.of(column));
            if (NAMED_AS_TOTAL.matcher(key.text(column)).matches()
                    && (byName.containsKey(name) || byName.size() < MOST_NAMES)) {
                Tallies sum = byName.computeIfAbsent(name, unused -> new Tallies(1, series.times()));
                int offset = sum.cover(series.times());
                IntStream.range(0, series.length()).forEach(t -> sum.row(0)[offset + t] += series.get(t));
            }
        }
    }

    Optional<Note> warning(Series sum) {
        return keys >= FEWEST_KEYS
                ? Stream.concat(
                                byName.entrySet().stream()
                                        .filter(named -> isHalf(
                                                Series.of(
                                                        "",
                                                        named.getValue().times(),
                                                        named.getValue().row(0)),
                                                sum))
                                        .map(Map.Entry::getKey),
                                largest.stream()
                                        .filter(one -> isHalf(one.series, sum))
                                        .map(Suspect::key))
                        .findFirst()
                        .map(key -> Note.warn(
                                "The key " + key + " is the total of the others, so their sum counts everything twice.",
                                "Leave it out with `where:` in `read`."))
                : Optional.empty();
    }

    private static boolean isHalf(Series part, Series sum) {
        double[] own = part.over(sum.times());
        double[] misses =
                Statistics.present(Statistics.tabulate(own.length, t -> Math.abs(2 * own[t] / sum.get(t) - 1)));
        return misses.length >= FEWEST_KEYS
                && (double) Arrays.stream(misses)
                                .filter(miss -> miss < ROUNDING)
                                .count()
                        >= MOST_TIMES * misses.length;
    }
}
