package org.auspex.compiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.auspex.compiler.Compilation;
import org.auspex.compiler.LockFile;
import org.auspex.compiler.check.Editions;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Fault;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.Outcome;
import picocli.CommandLine;

/** What all commands share: where they print, and how a {@link Failure} ends them. */
abstract class Command implements Callable<Integer> {
    private static final int MOST_PROBLEMS = 100;

    @CommandLine.Spec
    CommandLine.Model.CommandSpec command;

    @CommandLine.Option(names = "--debug", description = "Print a stack trace if Auspex itself fails.")
    boolean debug;

    private List<PrintWriter> streams = List.of();

    abstract int execute() throws IOException;

    CommandLine parser() {
        return new CommandLine(this);
    }

    @Override
    public final Integer call() {
        try {
            return execute();
        } catch (Failure failure) {
            return stop(List.of(failure.problem()));
        } catch (Fault fault) {
            return stop(List.of(fault.problem()));
        } catch (IOException e) {
            String file = e instanceof FileSystemException system && system.getFile() != null
                    ? "`" + system.getFile() + "`"
                    : "a file";
            return stop(List.of(Problem.inData("cannot use " + file + ": " + FileProblems.reason(e))));
        }
    }

    /** Runs with no command line behind it. */
    final int callWith(PrintWriter out, PrintWriter err) {
        streams = List.of(out, err);
        return call();
    }

    /** Gives standard output to one use; all else then goes to standard error. */
    final PrintWriter reserveOut() {
        PrintWriter reserved = out();
        streams = List.of(err(), err());
        return reserved;
    }

    final PrintWriter out() {
        return streams.isEmpty() ? command.commandLine().getOut() : streams.get(0);
    }

    final PrintWriter err() {
        return streams.isEmpty() ? command.commandLine().getErr() : streams.get(1);
    }

    /** Prints errors, and gives their exit code. */
    final int stop(List<Problem> errors) {
        print(errors);
        return Exit.after(errors);
    }

    final void print(List<Problem> problems) {
        out().flush();
        problems.stream().limit(MOST_PROBLEMS).forEach(problem -> err().println(problem.render() + traceOf(problem)));
        if (problems.size() > MOST_PROBLEMS) {
            err().println("and " + Wording.count(problems.size() - MOST_PROBLEMS, "more problem"));
        }
        err().flush();
    }

    private String traceOf(Problem problem) {
        return debug ? problem.trace() : "";
    }

    /** Compiles a spec, prints what the compiler says, and hands on the program if there is one. */
    final int withProgram(Path spec, Map<String, String> settings, Overlay overlay, ProgramUse use) throws IOException {
        return withProgram(spec, settings, overlay, LockFile.beside(spec, overlay), use);
    }

    final int withProgram(Path spec, Map<String, String> settings, Overlay overlay, Editions editions, ProgramUse use)
            throws IOException {
        Compilation compilation = Compilation.of(spec, settings, overlay, editions);
        print(compilation.problems());
        compilation
                .program()
                .map(Program::pins)
                .orElse(Map.of())
                .forEach((function, pin) -> err().println("note: the lock file keeps `" + function + "` at edition "
                        + pin.edition() + "; edition " + pin.newest()
                        + " is newer, and `auspex lock --upgrade` takes it"));
        err().flush();
        return compilation.program().isPresent()
                ? use.apply(compilation.program().get())
                : Exit.WRONG_SPEC;
    }

    /** Gives an exit code. */
    interface ProgramUse {
        int apply(Program program) throws IOException;
    }

    /** Prints how a run ended, and gives its exit code. */
    final int conclude(Outcome outcome, Path folder) {
        if (!outcome.errors().isEmpty()) {
            return stop(outcome.errors());
        }
        new TerminalSummary(out(), err()).print(outcome, folder);
        outcome.firstFailures().forEach(problem -> err().print(traceOf(problem)));
        return Exit.of(outcome);
    }
}
