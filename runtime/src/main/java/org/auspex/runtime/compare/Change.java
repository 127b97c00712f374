package org.auspex.runtime.compare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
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

    private static final Pattern LESSER_COLUMN = Pattern.compile(".*: (sd|control)|.* at lead \\d+: .*");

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
        String figure = path.substring(path.lastIndexOf(": ") + 1).strip();
        if (Figures.MINOR.matcher(figure).matches()
                || LESSER_COLUMN.matcher(path).matches()) {
            return 2;
        }
        return LEADING.matcher(path).matches() ? 0 : 1;
    }

    /** A change of text, or from or to zero, comes before any other; a figure that one run lacks comes after. */
    private double weight() {
        if (before.isEmpty() || after.isEmpty()) {
            return 0;
        }
        return Double.isNaN(relative()) ? Double.POSITIVE_INFINITY : Math.abs(relative());
    }

    /** At most so many of some changes, in their order. */
    static List<Change> weightiest(List<Change> changes, int most) {
        if (changes.size() <= most) {
            return changes;
        }
        record Ranked(int position, int tier, double weight) {}
        return IntStream.range(0, changes.size())
                .mapToObj(
                        i -> new Ranked(i, changes.get(i).tier(), changes.get(i).weight()))
                .sorted(Comparator.comparingInt(Ranked::tier).thenComparingDouble(ranked -> -ranked.weight))
                .limit(most)
                .mapToInt(Ranked::position)
                .sorted()
                .mapToObj(changes::get)
                .toList();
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

    private String percent() {
        if (!Double.isFinite(relative())) {
            return "";
        }
        return (relative() > 0 ? "+" : "") + Numbers.percent(relative());
    }

    /** Lines that set changes side by side; {@code count} includes those that are not shown. */
    static String table(List<Change> changes, long count, String left, String right) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("", left, right, "change")));
        changes.forEach(change -> rows.add(
                List.of(change.path, change.shown(change.before), change.shown(change.after), change.percent())));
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
                + (count > changes.size()
                        ? "  and " + Wording.count(count - changes.size(), "lesser change") + "\n"
                        : "");
    }
}
