package org.auspex.compiler.cli;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.auspex.compiler.syntax.Source;
import org.auspex.compiler.syntax.format.SpecFormatter;
import org.auspex.runtime.compare.Lock;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.Engine;
import org.auspex.runtime.report.Outcome;
import org.auspex.runtime.report.Publication;
import picocli.CommandLine;

/** A command that runs a spec afresh, out of sight, for its headline figures. */
abstract class LockingCommand extends SpecCommand {
    @CommandLine.Mixin
    RunOptions options;

    abstract int use(Program program, Lock lock, Outcome outcome) throws IOException;

    abstract double tolerance();

    /** The results that the run is to be compared with. */
    Map<String, Lock.Result> earlier() {
        return Map.of();
    }

    /** The cache is left out, since the point is to see what this program computes. */
    @Override
    final int use(Program program) throws IOException {
        try (Scratch scratch = Scratch.create()) {
            Path folder = scratch.folder().resolve("out");
            Publication publication = new Publication(
                    program,
                    options.setup().withCache(Optional.empty()),
                    Engine.local(),
                    ProgressBar.onStandardError(err()));
            Outcome outcome = publication.run(folder);
            if (!outcome.errors().isEmpty()) {
                return stop(outcome.errors());
            }
            if (!outcome.status().isEmpty()) {
                out().println(outcome.status());
            }
            String essence = Hashes.of(program.files().stream()
                    .map(file -> SpecFormatter.essence(new Source("", file.text())))
                    .collect(joining()));
            return use(program, Lock.of(publication.execution(), folder, essence, tolerance(), earlier()), outcome);
        }
    }
}
