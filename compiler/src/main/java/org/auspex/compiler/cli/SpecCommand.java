package org.auspex.compiler.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.auspex.compiler.LockFile;
import org.auspex.compiler.check.Editions;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.graph.Program;
import picocli.CommandLine;

/** A command on one spec. */
abstract class SpecCommand extends Command {
    @CommandLine.Parameters(paramLabel = "SPEC", description = "The spec file.")
    Path spec;

    @CommandLine.Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Replace a let that holds a number, string or truth value.")
    Map<String, String> settings = new LinkedHashMap<>();

    abstract int use(Program program) throws IOException;

    final LockFile lockFile() {
        return LockFile.beside(spec, Overlay.NONE);
    }

    Editions editions() {
        return lockFile();
    }

    @Override
    int execute() throws IOException {
        return withProgram(spec, settings, Overlay.NONE, editions(), this::use);
    }
}
