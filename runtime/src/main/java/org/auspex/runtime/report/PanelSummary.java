package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Facts;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.PanelView;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.numerics.Statistics;

/** Sums up one declaration over the keys of a panel, in bounded space for each key. */
final class PanelSummary {
    private static final int MOST_FIELDS = 2000;
    private static final int MOST_TEXTS = 2000;
    private static final int MOST_SHOWN = 12;

    private final Map<String, DoubleStream.Builder> collecting = new LinkedHashMap<>();
    private final Memo<Map<String, double[]>> numbers = new Memo<>(this::finish);
    private final Map<String, Map<String, Integer>> texts = new LinkedHashMap<>();
    private final Map<Note, Integer> notes = new LinkedHashMap<>();
    private Optional<PanelView> view = Optional.empty();
    private int keys;

    void add(Map<String, Scalar> headline, List<Note> own, Optional<PanelView> ownView) {
        keys++;
        view = view.or(() -> ownView);
        headline.forEach((path, value) -> {
            if (!(value instanceof NumberValue number)) {
                tally(texts.computeIfAbsent(path, unused -> new LinkedHashMap<>()), value.exact());
            } else if (Double.isFinite(number.number())
                    && (collecting.size() < MOST_FIELDS || collecting.containsKey(path))) {
                collecting
                        .computeIfAbsent(path, unused -> DoubleStream.builder())
                        .add(number.number());
            }
        });
        own.stream().distinct().forEach(note -> tally(notes, note));
    }

    private static <T> void tally(Map<T, Integer> counts, T item) {
        if (counts.size() < MOST_TEXTS || counts.containsKey(item)) {
            counts.merge(item, 1, Integer::sum);
        }
    }

    private static <T> List<Map.Entry<T, Integer>> commonest(Map<T, Integer> counts) {
        return counts.entrySet().stream()
                .sorted(Map.Entry.<T, Integer>comparingByValue().reversed())
                .limit(MOST_SHOWN)
                .toList();
    }

    private Map<String, double[]> finish() {
        Map<String, double[]> sorted = new LinkedHashMap<>();
        collecting.forEach(
                (path, values) -> sorted.put(path, values.build().sorted().toArray()));
        return sorted;
    }

    List<Note> notes() {
        return commonest(notes).stream()
                .map(entry -> entry.getKey().about(Wording.count(entry.getValue(), "key")))
                .toList();
    }

    Fields fields() {
        Fields.Builder means = Fields.builder();
        numbers.get().forEach((path, values) -> means.put(path, Statistics.mean(values)));
        return Fields.builder()
                .put("keys", keys)
                .put("mean_over_keys", means.build())
                .build();
    }

    List<Block> describe() {
        if (view.isPresent()) {
            return view.get().describe(path -> Statistics.mean(numbers.get().getOrDefault(path, new double[0])));
        }
        List<Block> blocks = new ArrayList<>(List.of(Facts.titled("").with("Keys", keys)));
        texts.forEach((path, counts) -> {
            Table.Builder table = Table.titled("Commonest values of " + path, path, "keys");
            commonest(counts).forEach(entry -> table.add(entry.getKey()).add(entry.getValue()));
            blocks.add(table.build());
        });
        if (!numbers.get().isEmpty()) {
            Table.Builder table =
                    Table.titled("Across the keys", "field", "keys", "mean", "median", "least", "greatest");
            numbers.get()
                    .forEach((path, values) -> table.add(path)
                            .add(
                                    values.length,
                                    Statistics.mean(values),
                                    Statistics.quantileOfSorted(values, 0.5),
                                    values[0],
                                    values[values.length - 1]));
            blocks.add(table.build());
        }
        return blocks;
    }
}
