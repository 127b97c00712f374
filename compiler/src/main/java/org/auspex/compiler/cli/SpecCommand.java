package org.auspex.compiler.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.auspex.compiler.Compilation;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.graph.Program;
import picocli.CommandLine;

/** A command that first compiles a spec. */
abstract class SpecCommand implements Callable<Integer> {
    private static final int MOST_PROBLEMS = 100;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec command;

    @CommandLine.Parameters(paramLabel = "SPEC", description = "The spec file.")
    Path spec;

    @CommandLine.Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description = "Replace a let that holds a number, string or truth value.")
    Map<String, String> settings = new LinkedHashMap<>();

    @CommandLine.Option(names = "--debug", description = "Print a stack trace if Auspex itself fails.")
    boolean debug;

    abstract int use(Program program);

    @Override
    public final Integer call() {
        Compilation compilation = Compilation.of(spec, settings);
        print(compilation.problems());
        return compilation.program().map(this::use).orElse(Exit.WRONG_SPEC);
    }

    final PrintWriter out() {
        return command.commandLine().getOut();
    }

    final PrintWriter err() {
        return command.commandLine().getErr();
    }

    final void print(List<Problem> problems) {
        problems.stream().limit(MOST_PROBLEMS).forEach(problem -> err().println(problem.render()));
        if (problems.size() > MOST_PROBLEMS) {
            err().println("and " + Wording.count(problems.size() - MOST_PROBLEMS, "more problem"));
        }
        err().flush();
    }
}
