package org.auspex.compiler.cli;

import picocli.CommandLine;

@CommandLine.Command(
        name = "completion",
        description = "Print a completion script for bash and zsh: source <(auspex completion)")
final class CompletionCommand extends Command {
    @Override
    int execute() {
        out().print(picocli.AutoComplete.bash("auspex", command.root().commandLine()));
        return Exit.DONE;
    }
}
