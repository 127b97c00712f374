package org.auspex.compiler.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.auspex.compiler.LockFile;
import org.auspex.compiler.check.Editions;
import org.auspex.compiler.check.Settings;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.data.source.Location;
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

    @CommandLine.Option(
            names = "--data",
            paramLabel = "NAME=PATH",
            description = "Read this file, folder or pattern for a data declaration; - is standard input.")
    Map<String, String> data = new LinkedHashMap<>();

    /** With those of {@code --data}, whose paths are made to start from the spec's folder as all others do. */
    final Map<String, String> allSettings() throws IOException {
        Map<String, String> all = new LinkedHashMap<>(settings);
        for (Map.Entry<String, String> entry : data.entrySet()) {
            String path = entry.getValue();
            boolean asGiven = path.equals(Location.STANDARD_INPUT)
                    || new File(path).isAbsolute()
                    || !Files.exists(spec.resolveSibling("."));
            String way = asGiven
                    ? ""
                    : spec.toAbsolutePath()
                            .resolveSibling(".")
                            .toRealPath()
                            .relativize(Path.of("").toRealPath())
                            .toString();
            all.put(
                    Settings.DATA + entry.getKey(),
                    way.isEmpty() ? path : way.replace(File.separatorChar, '/') + "/" + path);
        }
        return all;
    }

    abstract int use(Program program) throws IOException;

    final LockFile lockFile() {
        return LockFile.beside(spec, Overlay.NONE);
    }

    Editions editions() {
        return lockFile();
    }

    @Override
    int execute() throws IOException {
        return withProgram(spec, allSettings(), Overlay.NONE, editions(), this::use);
    }
}
