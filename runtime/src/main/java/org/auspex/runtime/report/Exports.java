package org.auspex.runtime.report;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.report.folder.OutputFolder;

/**
 * What a run gives beyond its usual files.
 *
 * @param printed the result whose CSV goes to {@code pipe}
 */
public record Exports(boolean workbook, Optional<String> printed, Writer pipe) {
    public static final Exports NONE = new Exports(false, Optional.empty(), Writer.nullWriter());

    boolean wants(String name) {
        return workbook || printed.filter(name::equals).isPresent();
    }

    private static List<String> names(Program program) {
        return program.declarations().stream()
                .filter(one -> !one.isOnlyShown())
                .map(Program.Declaration::name)
                .toList();
    }

    Optional<Problem> problem(Program program) {
        return printed.filter(name -> !names(program).contains(name))
                .map(name -> Problem.inSpec("--print: there is nothing named `" + name + "`")
                        .hint(Wording.suggest(name, names(program), "the spec declares")));
    }

    /** Comes before the folder is published, so that a result with nothing to print stops the run whole. */
    void write(Program program, KeyResult shared, OutputFolder folder, List<String> keyColumns) throws IOException {
        if (workbook) {
            List<String> texts = Stream.concat(keyColumns.stream(), Stream.of("variable", "model"))
                    .toList();
            try (Workbook book = new Workbook(folder.create("results.xlsx"), texts)) {
                for (String name : Stream.concat(names(program).stream(), Stream.of(Panel.FAILURES))
                        .distinct()
                        .toList()) {
                    Optional<Reader> csv = csvOf(name, shared, folder);
                    if (csv.isPresent()) {
                        book.add(name, csv.get());
                    }
                }
            }
        }
        if (printed.isPresent()) {
            try (Reader csv = csvOf(printed.get(), shared, folder)
                    .orElseThrow(() -> Problem.inSpec("--print: `" + printed.get() + "` has no table")
                            .hint(
                                    "data as they were read have none, and in a panel a result must be a forecast, or shown in the report")
                            .failure())) {
                csv.transferTo(pipe);
                pipe.flush();
            }
        }
    }

    /** A result's file; or if it has none, its rows or its figures. */
    private static Optional<Reader> csvOf(String name, KeyResult shared, OutputFolder folder) throws IOException {
        if (folder.has(name + ".csv")) {
            return Optional.of(folder.read(name + ".csv"));
        }
        return Optional.ofNullable(shared.values().get(name))
                .filter(value -> value.role() != Snapshot.Role.RAW)
                .flatMap(Snapshot::table)
                .map(Csv::of)
                .map(csv -> new StringReader(csv.header() + csv.rows()));
    }
}
