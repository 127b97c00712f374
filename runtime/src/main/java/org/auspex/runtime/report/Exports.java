package org.auspex.runtime.report;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.source.Database;
import org.auspex.runtime.data.source.RunTables;
import org.auspex.runtime.data.time.Period;
import org.auspex.runtime.graph.Program;

/**
 * What a run gives beyond its usual files.
 *
 * @param printed the result whose CSV goes to {@code pipe}
 * @param archive where its forecasts are kept
 * @param run its name in {@code database}; by default the spec's, with the latest origin of its forecasts
 */
public record Exports(
        boolean workbook,
        Optional<String> printed,
        Writer pipe,
        Optional<Path> archive,
        Optional<Database> database,
        Optional<String> run) {
    public static final Exports NONE = new Exports(
            false, Optional.empty(), Writer.nullWriter(), Optional.empty(), Optional.empty(), Optional.empty());

    boolean wants(String name) {
        return workbook || database.isPresent() || printed.filter(name::equals).isPresent();
    }

    /** What would stop the run at its end, found at its start. */
    Optional<Problem> problem(Program program) {
        List<String> names = RunFiles.declared(program);
        try {
            database.ifPresent(RunTables::requireReachable);
        } catch (Failure failure) {
            return Optional.of(failure.problem());
        }
        return printed.filter(name -> !names.contains(name))
                .map(name -> Problem.inSpec("--print: there is nothing named `" + name + "`")
                        .hint(Wording.suggest(name, names, "the spec declares")));
    }

    /** Comes before the folder is published, so that what cannot be exported stops the run whole. */
    void write(RunFiles files) throws IOException {
        if (printed.filter(name -> !files.names().contains(name)).isPresent()) {
            throw Problem.inSpec("--print: `" + printed.get() + "` has no table")
                    .hint(
                            "data as they were read have none, and in a panel a result must be a forecast, or shown in the report")
                    .failure();
        }
        if (workbook) {
            try (Workbook book = new Workbook(files.folder().create("results.xlsx"), files.textColumns())) {
                for (String name : files.names()) {
                    book.add(name, files.csvOf(name));
                }
            }
        }
        try (Keeping kept = new Keeping()) {
            archive.ifPresent(folder -> kept.stage(files, folder));
            if (database.isPresent()) {
                store(files, database.get());
            }
            kept.commit();
        }
        if (printed.isPresent()) {
            try (Reader csv = files.csvOf(printed.get())) {
                csv.transferTo(pipe);
                pipe.flush();
            }
        }
    }

    private void store(RunFiles files, Database into) throws IOException {
        try (RunTables tables = RunTables.begin(into, run.isPresent() ? run.get() : usualName(files))) {
            for (String name : files.names()) {
                List<RunTables.Column> columns = files.columnsOf(name);
                files.read(name, (header, rows) -> {
                    // Without rows, the types of its columns are unknown.
                    if (rows.hasNext()) {
                        tables.add(name, columns, rows);
                    }
                    return name;
                });
            }
            tables.commit();
        }
    }

    private static String usualName(RunFiles files) throws IOException {
        List<Period> origins = new ArrayList<>();
        for (String name : files.names()) {
            files.originOf(name).ifPresent(origins::add);
        }
        return files.execution().program().name()
                + origins.stream()
                        .max(Period.BY_END)
                        .map(origin -> " " + origin)
                        .orElse("");
    }
}
