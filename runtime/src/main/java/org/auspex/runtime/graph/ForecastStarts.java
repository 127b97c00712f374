package org.auspex.runtime.graph;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Note;

/** Warns where one forecast covers a file's future rows and another starts after them. */
record ForecastStarts(Program program, Sources sources) {
    /** The results of one key, in which the note of each later forecast has become a warning. */
    Map<String, Snapshot> compared(Map<String, Snapshot> results) {
        List<Program.Declaration> earlier = program.declarations().stream()
                .filter(one -> Stream.ofNullable(results.get(one.name()))
                        .flatMap(result -> result.notes().stream())
                        .anyMatch(note -> note.subject() == Note.Subject.EMPTY_ROWS_COVERED))
                .toList();
        if (earlier.isEmpty()) {
            return results;
        }
        Map<String, Snapshot> compared = new LinkedHashMap<>(results);
        for (Program.Declaration declaration : program.declarations()) {
            earlier.stream()
                    .filter(other -> !Collections.disjoint(files(other), files(declaration)))
                    .map(Program.Declaration::name)
                    .sorted()
                    .findFirst()
                    .ifPresent(other ->
                            compared.computeIfPresent(declaration.name(), (name, result) -> warned(result, other)));
        }
        return compared;
    }

    private List<Path> files(Program.Declaration declaration) {
        return declaration.node().sources().stream()
                .map(source -> sources.dataset(source).options().file().normalize())
                .toList();
    }

    private static Snapshot warned(Snapshot result, String earlier) {
        return result.withNotes(result.notes().stream()
                .map(note -> note.subject() == Note.Subject.EMPTY_ROWS_SKIPPED
                        ? Note.warn("It starts later than `" + earlier + "`. " + note.text())
                        : note)
                .toList());
    }
}
