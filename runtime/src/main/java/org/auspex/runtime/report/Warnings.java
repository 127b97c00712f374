package org.auspex.runtime.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;

/** Gathers the warnings of a run, so that each is told once. */
record Warnings(Execution execution, Selection selection) {
    private static final int MOST_NAMED = 3;

    /** Those of the spec, of its files, and then of its results, whose {@code notes} are given by name. */
    List<Note> of(Map<String, List<Note>> notes) {
        return Stream.of(ofSpec(), ofFiles(), ofResults(notes))
                .flatMap(some -> some)
                .toList();
    }

    /** The file goes by its name alone, so that the page is the same from any folder. */
    private Stream<Note> ofSpec() {
        return execution.warnings().stream()
                .map(problem -> Note.warn(problem.message() + "; " + problem.hint())
                        .about(String.valueOf(problem.place()).replaceAll(".*[/\\\\]", "")));
    }

    private Stream<Note> ofFiles() {
        return execution.datasets().stream()
                .flatMap(dataset -> dataset.findings().stream()
                        .filter(Note::warning)
                        .map(note -> note.about(dataset.options().shownAs())))
                .distinct();
    }

    private Stream<Note> ofResults(Map<String, List<Note>> notes) {
        Map<String, Map<Note, List<String>>> byKind = new LinkedHashMap<>();
        for (Program.Declaration one : execution.program().declarations()) {
            notes.getOrDefault(one.name(), List.of()).stream()
                    .filter(Note::warning)
                    .forEach(note -> byKind.computeIfAbsent(note.kind(), unused -> new LinkedHashMap<>())
                            .computeIfAbsent(note, unused -> new ArrayList<>())
                            .add(one.name()));
        }
        return byKind.values().stream().map(this::once);
    }

    /** The first of one kind in full, and then which results have the others. */
    private Note once(Map<Note, List<String>> alike) {
        Map.Entry<Note, List<String>> first = alike.entrySet().iterator().next();
        Note told = first.getKey().about(listed(first.getValue()));
        if (alike.size() == 1) {
            return told;
        }
        List<String> others = alike.values().stream()
                .flatMap(List::stream)
                .filter(name -> !first.getValue().contains(name))
                .distinct()
                .toList();

        return Note.warn(told.text()
                + (others.isEmpty()
                        ? " results.json has " + (alike.size() - 1) + " more like it."
                        : " Much the same holds in " + listed(others) + "."));
    }

    /** An expression in a `show` line repeats the warnings of the results that it names. */
    private String listed(List<String> all) {
        List<String> named = all.stream().filter(selection::isNamed).toList();
        List<String> told = named.isEmpty() ? all : named;
        return told.size() > MOST_NAMED
                ? told.get(0) + " and " + (told.size() - 1) + " more"
                : Wording.joined(told, "and");
    }
}
