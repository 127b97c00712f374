package org.auspex.compiler.cli;

import java.io.Writer;
import java.nio.file.Path;
import java.util.Optional;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.source.Database;
import org.auspex.runtime.report.Exports;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The options that get results out in other forms. */
final class ExportOptions {
    @CommandLine.Option(names = "--xlsx", description = "Also write results.xlsx, with a sheet for each result.")
    boolean workbook;

    @CommandLine.Option(
            names = "--print",
            paramLabel = "NAME",
            description = "Put this result's CSV, and nothing else, on standard output.")
    @Nullable
    String printed;

    @CommandLine.Option(
            names = "--keep",
            paramLabel = "DIR",
            description = "Add the forecasts to this archive, from which `stored` reads them.")
    @Nullable
    Path archive;

    @CommandLine.Option(
            names = "--into",
            paramLabel = "DATABASE",
            description =
                    "Also write the tables, all or none, to an SQLite file such as plan.db, or to the database NAME that AUSPEX_DB_NAME describes.")
    @Nullable
    String into;

    @CommandLine.Option(
            names = "--run-id",
            paramLabel = "TEXT",
            description =
                    "The name under which --into stores them, replacing an earlier run's of that name; by default the spec's name and the forecasts' origin.")
    @Nullable
    String run;

    private static Database database(String target) {
        if (target.matches("(?s)\\w\\w+:.*")) {
            throw Problem.inSpec(
                            "--into takes a file or a name, and no address, which others could read in the list of processes")
                    .hint("set AUSPEX_DB_SHOP to the address, and write `--into shop`")
                    .failure();
        }
        return Database.isName(target)
                ? Database.named(target, System.getenv())
                : Database.inFile(Path.of(target), target);
    }

    /** Takes the command's standard output if a result is to go there. */
    Exports of(Command command) {
        if (run != null && into == null) {
            throw Problem.inSpec("--run-id needs --into").failure();
        }
        return new Exports(
                workbook,
                Optional.ofNullable(printed),
                printed == null ? Writer.nullWriter() : command.reserveOut(),
                Optional.ofNullable(archive),
                Optional.ofNullable(into).map(ExportOptions::database),
                Optional.ofNullable(run));
    }
}
