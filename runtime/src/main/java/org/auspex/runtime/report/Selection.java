package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.models.Model;
import org.auspex.runtime.models.forecast.Forecast;

/** Which declarations are shown on the page, and which get a CSV file. */
final class Selection {
    private final Map<String, String> words = new HashMap<>();
    private final Set<String> shown = new LinkedHashSet<>();

    Selection(Program program) {
        program.declarations().forEach(declaration -> words.put(declaration.name(), declaration.word()));
        program.shown().stream().filter(item -> !item.isText()).forEach(item -> shown.add(item.content()));
    }

    boolean isForecast(String name) {
        return "forecast".equals(words.get(name));
    }

    boolean isExported(String name, Value value) {
        return (value instanceof Forecast || shown.contains(name)) && !Panel.FAILURES.equalsIgnoreCase(name + ".csv");
    }

    Section section(String name, List<Block> blocks, List<Note> notes) {
        return new Section(name, words.getOrDefault(name, ""), blocks, notes);
    }

    /**
     * What is shown of one key. Room on the page is short, so what the CSV files hold is left out, and so are the raw
     * data, which the charts of models and forecasts show anyway.
     */
    List<Section> keySections(Map<String, Value> values) {
        boolean hasResults =
                shown.stream().map(values::get).anyMatch(value -> value instanceof Forecast || value instanceof Model);
        List<Section> sections = new ArrayList<>();
        for (String name : shown) {
            Value value = values.get(name);
            boolean raw = value instanceof Frame
                    || (value instanceof Series series && series.rows().isEmpty());
            if (value != null && !(raw && hasResults)) {
                List<Block> blocks = value.describe().stream()
                        .filter(block -> !(block instanceof Table table && table.detail()))
                        .toList();
                sections.add(section(name, blocks, value.notes()));
            }
        }
        return sections;
    }
}
