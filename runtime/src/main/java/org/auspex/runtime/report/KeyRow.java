package org.auspex.runtime.report;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Snapshot;

/** One key's line in the table of a panel: its first forecast, and the error of the first model of its first backtest. */
final class KeyRow {
    private KeyRow() {}

    /** As JSON. The sections are those that the page shows of the key. */
    static String of(KeyResult result, List<Section> sections) {
        List<Snapshot> shown = sections.stream()
                .map(section -> Objects.requireNonNull(result.values().get(section.name())))
                .toList();
        Fields.Builder row = Fields.builder()
                .put("key", result.key().toString())
                .put("columns", ListValue.ofTexts(result.key().columns()))
                .put("values", ListValue.ofTexts(result.key().values()))
                .put("warnings", (double) (result.failures().size()
                        + result.values().values().stream()
                                .flatMap(value -> value.notes().stream())
                                .filter(Note::warning)
                                .distinct()
                                .count()));
        shown.stream()
                .map(Snapshot::glance)
                .filter(glance -> glance.ahead().length > 0)
                .findFirst()
                .ifPresent(glance -> row.put("past", brief(glance.past())).put("ahead", brief(glance.ahead())));
        shown.stream()
                .filter(value -> value.view().isPresent())
                .flatMap(value -> value.headline().entrySet().stream())
                .filter(figure -> figure.getKey().endsWith(".mase"))
                .findFirst()
                .ifPresent(figure -> row.put("scored", figure.getKey().replaceFirst("\\.mase$", ""))
                        .put("error", figure.getValue()));
        return BlockView.inScript(row.build());
    }

    private static ListValue brief(double[] values) {
        return ListValue.of(Arrays.stream(values)
                .filter(Double::isFinite)
                .map(value -> Double.parseDouble(Numbers.brief(value)))
                .toArray());
    }
}
