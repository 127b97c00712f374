package org.auspex.compiler.cli;

import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.GraphListing;
import picocli.CommandLine;

@CommandLine.Command(name = "graph", description = "Print the execution graph of a spec.")
final class GraphCommand extends SpecCommand {
    enum Format {
        TEXT,
        DOT,
        JSON
    }

    @CommandLine.Option(names = "--format", paramLabel = "FORMAT", description = "text (the default), dot or json.")
    Format format = Format.TEXT;

    @Override
    int use(Program program) {
        GraphListing listing = new GraphListing(program);
        out().print(
                        switch (format) {
                            case TEXT -> listing.text();
                            case DOT -> listing.dot();
                            case JSON -> listing.json();
                        });
        return Exit.DONE;
    }
}
