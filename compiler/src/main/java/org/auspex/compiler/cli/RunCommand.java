package org.auspex.compiler.cli;

import java.nio.file.Path;
import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.Expectations;
import org.auspex.runtime.report.Outcome;
import org.auspex.runtime.report.Publication;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(name = "run", description = "Run a spec and write its report.")
final class RunCommand extends SpecCommand {
    private static final int MOST_THREADS = 1024;

    @CommandLine.Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write; out/<spec name> by default.")
    @Nullable
    Path folder;

    @CommandLine.Option(
            names = "--threads",
            paramLabel = "N",
            description = "How many threads; all processors by default. Results are the same.")
    int threads = Runtime.getRuntime().availableProcessors();

    @CommandLine.Option(
            names = "--no-cache",
            description = "Compute everything afresh. No results are kept between runs, so every run does.")
    boolean noCache;

    @Override
    int use(Program program) {
        if (threads < 1 || threads > MOST_THREADS) {
            print(List.of(Problem.inSpec("--threads must be from 1 to " + MOST_THREADS + ", not " + threads)));
            return Exit.WRONG_SPEC;
        }
        Path target = folder != null ? folder : Path.of("out", program.name());
        Outcome outcome = new Publication(program, threads, debug, ProgressBar.onStandardError(err())).run(target);
        if (!outcome.errors().isEmpty()) {
            print(outcome.errors());
            return Exit.after(outcome.errors());
        }
        new TerminalSummary(out(), err()).print(outcome, target);
        if (outcome.failedKeys() > 0) {
            return Exit.SOME_KEYS_FAILED;
        }
        return outcome.expectations().stream().allMatch(Expectations.Tally::holds)
                ? Exit.DONE
                : Exit.EXPECTATION_FAILED;
    }
}
