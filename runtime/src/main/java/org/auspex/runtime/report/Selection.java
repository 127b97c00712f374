package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.auspex.runtime.data.value.Block;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.graph.Snapshot.Part;

/** Which declarations are shown on the page, and which get a CSV file. */
final class Selection {
    private final Map<String, String> words = new HashMap<>();
    private final Set<String> shown = new LinkedHashSet<>();

    Selection(Program program) {
        program.declarations().forEach(declaration -> words.put(declaration.name(), declaration.word()));
        program.shown().stream().filter(item -> !item.isText()).forEach(item -> shown.add(item.content()));
    }

    Set<Part> partsOutsidePanel(String name) {
        return shown.contains(name) ? Set.of(Part.FIELDS, Part.ROWS, Part.BLOCKS) : Set.of(Part.FIELDS);
    }

    Set<Part> partsInPanel(String name, boolean pageHasRoom) {
        if (!shown.contains(name)) {
            return Set.of(Part.HEADLINE);
        }
        return pageHasRoom ? Set.of(Part.HEADLINE, Part.ROWS, Part.BLOCKS) : Set.of(Part.HEADLINE, Part.ROWS);
    }

    boolean isNamed(String name) {
        return !Program.Declaration.SHOWN.equals(words.get(name));
    }

    boolean isExported(String name, Snapshot value) {
        return (value.role() == Snapshot.Role.FORECAST || shown.contains(name))
                && isNamed(name)
                && !Panel.FAILURES.equalsIgnoreCase(name);
    }

    Section section(String name, List<Block> blocks, List<Note> notes) {
        return new Section(name, isNamed(name) ? words.getOrDefault(name, "") : "", blocks, notes);
    }

    /** What is shown of one key. Room on the page is short, and the charts of models and forecasts show the raw data anyway; nor are those of a dropped key of interest. */
    List<Section> keySections(KeyResult result) {
        Map<String, Snapshot> values = result.values();
        List<String> names = shown.stream().filter(values::containsKey).toList();
        boolean hasResults = names.stream()
                .map(values::get)
                .anyMatch(value -> value.role() == Snapshot.Role.FORECAST || value.role() == Snapshot.Role.MODEL);
        List<Section> sections = new ArrayList<>();
        for (String name : names) {
            Snapshot value = Objects.requireNonNull(values.get(name));
            if (!((hasResults || result.dropped()) && value.role() == Snapshot.Role.RAW)) {
                sections.add(section(name, value.blocks(), value.notes()));
            }
        }
        return sections;
    }
}
