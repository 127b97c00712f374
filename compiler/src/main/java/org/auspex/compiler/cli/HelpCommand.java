package org.auspex.compiler.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.library.table.Builtin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(name = "help", description = "List the functions and blocks, or explain one.")
final class HelpCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec command;

    @CommandLine.Parameters(arity = "0..1", paramLabel = "NAME", description = "A function, block, choice or command.")
    @Nullable
    String name;

    @Override
    public Integer call() {
        PrintWriter out = command.commandLine().getOut();
        if (name == null) {
            command.root().commandLine().usage(out);
            out.print(Manual.index());
            return Exit.DONE;
        }
        CommandLine subcommand = command.root().subcommands().get(name);
        List<Builtin> entries = Manual.entriesFor(name);
        if (subcommand != null) {
            subcommand.usage(out);
        } else if (entries.isEmpty()) {
            command.commandLine()
                    .getErr()
                    .print(Problem.inSpec("there is no help on `" + name + "`")
                            .hint(Wording.didYouMean(name, Manual.names()).orElse("`auspex help` lists what there is"))
                            .render());
            return Exit.WRONG_SPEC;
        }
        out.print(entries.stream().map(Manual::page).collect(Collectors.joining("\n")));
        return Exit.DONE;
    }
}
