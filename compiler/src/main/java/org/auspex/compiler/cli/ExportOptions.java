package org.auspex.compiler.cli;

import java.io.Writer;
import java.util.Optional;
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

    /** Takes the command's standard output if a result is to go there. */
    Exports of(Command command) {
        return new Exports(
                workbook, Optional.ofNullable(printed), printed == null ? Writer.nullWriter() : command.reserveOut());
    }
}
