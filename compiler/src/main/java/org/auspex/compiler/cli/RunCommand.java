package org.auspex.compiler.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.auspex.compiler.Watcher;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.table.Tables;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.report.Engine;
import org.auspex.runtime.report.Exports;
import org.auspex.runtime.report.Publication;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(name = "run", description = "Run a spec and write its report.")
final class RunCommand extends SpecCommand {
    @CommandLine.Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write; out/<spec name> by default.")
    @Nullable
    Path folder;

    @CommandLine.Option(
            names = "--watch",
            description = "Run again whenever the spec or its data are saved, until interrupted.")
    boolean watch;

    @CommandLine.Mixin
    RunOptions options;

    @CommandLine.Mixin
    EngineOptions engines;

    @CommandLine.Mixin
    ExportOptions exportOptions;

    private Exports exports = Exports.NONE;

    private final Watcher watcher = new Watcher();

    @Override
    int execute() throws IOException {
        if (watch && engines.kind == EngineOptions.Kind.SPARK) {
            throw Problem.inSpec("--watch works with the local engine only").failure();
        }
        if (engines.parts != null && (exportOptions.archive != null || exportOptions.into != null)) {
            throw Problem.inSpec("with --parts the tables stay on the cluster, out of reach of --keep and --into")
                    .failure();
        }
        exports = exportOptions.of(this);
        Overlay piped = Overlay.NONE;
        if (spec.toString().equals(Location.STANDARD_INPUT)) {
            spec = Path.of("input.apx");
            piped = Overlay.of(spec, new String(System.in.readAllBytes(), StandardCharsets.UTF_8));
        }
        Overlay texts = piped;
        while (true) {
            int code = withProgram(
                    spec,
                    allSettings(),
                    path -> {
                        watcher.add(path);
                        return texts.at(path);
                    },
                    this::use);
            if (!watch) {
                return code;
            }
            out().println("Watching for changes; Ctrl-C stops.");
            out().flush();
            Optional<Path> changed = watcher.await();
            if (changed.isEmpty()) {
                return code;
            }
            out().println("\n" + changed.get().getFileName() + " changed.");
        }
    }

    @Override
    int use(Program program) {
        Path target = folder != null ? folder : Path.of("out", program.name());
        Setup setup = options.setup().withData((source, read) -> {
            read.location().watched().forEach(watcher::add);
            return Tables.read(read);
        });
        try (Engine engine = engines.open()) {
            return conclude(
                    new Publication(program, setup, engine, ProgressBar.onStandardError(err())).run(target, exports),
                    target);
        }
    }
}
