package org.auspex.runtime.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.numerics.Statistics;

/** A figure that differs between two runs, or that only one of them has. */
public record Change(String path, Optional<Scalar> before, Optional<Scalar> after) {
    /** Figures this far below their result's typical size are rounding noise, such as the bias of an unbiased fit. */
    private static final double NEGLIGIBLE = 1e-4;

    private static final Pattern LEADING =
            Pattern.compile("(.*\\.)?((coef|weights)\\..*|form|mae|mase|smape)|.*: median|mean size of .*");

    /** The changes to one result. Numbers are the same when they differ by at most a share of their size. */
    public static List<Change> between(Map<String, Scalar> before, Map<String, Scalar> after, double tolerance) {
        double[] sizes = before.values().stream()
                .mapToDouble(value -> Math.abs(numberOf(Optional.of(value))))
                .filter(Double::isFinite)
                .toArray();
        double floor = sizes.length < 2 ? 0 : NEGLIGIBLE * Math.min(1, Statistics.median(sizes));
        return Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .map(path ->
                        new Change(path, Optional.ofNullable(before.get(path)), Optional.ofNullable(after.get(path))))
                .filter(change -> !change.before.equals(change.after))
                .filter(change -> !(Math.abs(numberOf(change.after) - numberOf(change.before))
                        <= tolerance * Math.max(floor, Math.abs(numberOf(change.before)))))
                .toList();
    }

    private static double numberOf(Optional<Scalar> figure) {
        return figure.orElse(null) instanceof NumberValue number ? number.number() : Double.NaN;
    }

    /** NaN unless both are numbers. */
    private double relative() {
        return (numberOf(after) - numberOf(before)) / Math.abs(numberOf(before));
    }

    private int tier() {
        return Figures.MINOR.matcher(path).matches() ? 2 : LEADING.matcher(path).matches() ? 0 : 1;
    }

    /** With as many digits as show the difference. */
    private String shown(Optional<Scalar> figure) {
        int digits =
                Double.isFinite(relative()) ? (int) Math.min(17, Math.max(5, 3 - Math.log10(Math.abs(relative())))) : 5;
        return figure.map(value -> value instanceof NumberValue number
                        ? Numbers.rounded(number.number(), digits)
                        : Wording.shortened(value.exact()))
                .orElse("-");
    }

    /** Lines that set changes side by side, in their order; if they are too many, the weightiest and largest are kept. */
    public static String table(List<Change> changes, String left, String right, int most) {
        Set<Change> kept = changes.stream()
                .sorted(Comparator.comparingInt(Change::tier)
                        .thenComparingDouble(change -> Double.isNaN(change.relative())
                                ? Double.NEGATIVE_INFINITY
                                : -Math.abs(change.relative())))
                .limit(most)
                .collect(Collectors.toSet());
        List<List<String>> rows = new ArrayList<>(List.of(List.of("", left, right, "change")));
        changes.stream()
                .filter(kept::contains)
                .forEach(change -> rows.add(List.of(
                        change.path,
                        change.shown(change.before),
                        change.shown(change.after),
                        Double.isFinite(change.relative())
                                ? (change.relative() > 0 ? "+" : "") + Numbers.percent(change.relative())
                                : "")));
        int[] widths = IntStream.range(0, 4)
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(
                    "  " + row.get(0) + " ".repeat(widths[0] - row.get(0).length()));
            IntStream.range(1, 4)
                    .forEach(column -> line.append(" "
                                    .repeat(2 + widths[column] - row.get(column).length()))
                            .append(row.get(column)));
            text.append(Wording.printable(line.toString()).stripTrailing()).append('\n');
        }
        return text
                + (changes.size() > most
                        ? "  and " + Wording.count(changes.size() - most, "lesser change") + "\n"
                        : "");
    }
}
