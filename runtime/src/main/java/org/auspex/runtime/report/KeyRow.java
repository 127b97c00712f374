package org.auspex.runtime.report;

import java.util.List;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.graph.KeyResult;

/** What the table of a panel's keys needs beyond each key's first chart, which holds its history and forecast. */
final class KeyRow {
    private KeyRow() {}

    static Fields of(KeyResult result, List<Section> sections) {
        Fields.Builder row = Fields.builder()
                .put("columns", ListValue.ofTexts(result.key().columns()))
                .put("values", ListValue.ofTexts(result.key().values()))
                .put("warnings", (double) (result.failures().size()
                        + sections.stream()
                                .flatMap(section -> section.notes().stream())
                                .filter(Note::warning)
                                .distinct()
                                .count()));
        // Of the first model of the first backtest.
        result.values().values().stream()
                .filter(value -> value.view().isPresent())
                .flatMap(value -> value.headline().entrySet().stream())
                .filter(figure -> figure.getKey().endsWith(".mase"))
                .findFirst()
                .ifPresent(figure -> row.put("scored", figure.getKey().replaceFirst("\\.mase$", ""))
                        .put("error", figure.getValue()));
        return row.build();
    }
}
