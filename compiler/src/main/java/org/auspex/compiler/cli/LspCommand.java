package org.auspex.compiler.cli;

import org.auspex.compiler.lsp.SpecServer;
import picocli.CommandLine;

@CommandLine.Command(
        name = "lsp",
        description = "Serve an editor by the Language Server Protocol, on standard input and output.")
final class LspCommand extends Command {
    @CommandLine.Option(names = "--stdio", hidden = true, description = "Some editors always pass this.")
    boolean stdio;

    @Override
    int execute() {
        return SpecServer.serve(System.in, System.out) ? 0 : 1;
    }
}
