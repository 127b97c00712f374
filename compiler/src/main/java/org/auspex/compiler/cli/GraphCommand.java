package org.auspex.compiler.cli;

import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Staleness;
import org.auspex.runtime.report.GraphListing;
import picocli.CommandLine;

@CommandLine.Command(
        name = "graph",
        description = "Print the execution graph of a spec, and which results are stale and why.")
final class GraphCommand extends SpecCommand {
    enum Format {
        TEXT,
        DOT,
        JSON
    }

    @CommandLine.Option(names = "--format", paramLabel = "FORMAT", description = "text (the default), dot or json.")
    Format format = Format.TEXT;

    @CommandLine.Mixin
    RunOptions options;

    @Override
    int use(Program program) {
        Optional<Staleness> staleness = new Execution(program, options.setup()).staleness();
        // The graph itself needs no data, so it is shown even if they cannot be read.
        GraphListing listing = new GraphListing(
                program,
                staleness.flatMap(cache -> Failure.attempt(cache::statuses)).orElse(Map.of()));
        out().print(
                        switch (format) {
                            case TEXT -> listing.text();
                            case DOT -> listing.dot();
                            case JSON -> listing.json();
                        });
        return Exit.DONE;
    }
}
