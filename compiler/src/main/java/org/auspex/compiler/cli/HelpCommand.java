package org.auspex.compiler.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.auspex.compiler.help.Manual;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.SpecFile;
import org.auspex.compiler.syntax.SpecLoader;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.library.table.Builtin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(name = "help", description = "List the functions and blocks, or explain one.")
final class HelpCommand extends Command {
    @CommandLine.Option(names = "--all", description = "Print the whole function reference, as Markdown.")
    boolean all;

    @CommandLine.Parameters(arity = "0..1", paramLabel = "NAME", description = "A function, block, choice or command.")
    @Nullable
    String name;

    @CommandLine.Option(
            names = "--spec",
            paramLabel = "SPEC",
            description = "Look among the functions of this spec and its imports first.")
    @Nullable
    Path spec;

    private List<Builtin> ownFunctions() {
        if (spec == null) {
            return List.of();
        }
        Problems problems = new Problems();
        List<SpecFile> files = SpecLoader.load(spec, Overlay.NONE, problems);
        if (files.isEmpty()) {
            throw problems.all().get(0).failure();
        }
        return files.stream()
                .flatMap(file -> file.statements().stream())
                .filter(Statement.Function.class::isInstance)
                .map(function -> Manual.entryOf((Statement.Function) function))
                .toList();
    }

    @Override
    int execute() {
        PrintWriter out = out();
        if (all) {
            out.print(Manual.reference());
            return Exit.DONE;
        }
        List<Builtin> own = ownFunctions().stream()
                .filter(entry -> name == null || entry.name().equals(name))
                .toList();
        if (!own.isEmpty()) {
            out.print(own.stream().map(Manual::page).collect(Collectors.joining("\n")));
            return Exit.DONE;
        }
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
            throw Problem.inSpec("there is no help on `" + name + "`")
                    .hint(Wording.didYouMean(name, Manual.names()).orElse("`auspex help` lists what there is"))
                    .failure();
        }
        out.print(entries.stream().map(Manual::page).collect(Collectors.joining("\n")));
        return Exit.DONE;
    }
}
