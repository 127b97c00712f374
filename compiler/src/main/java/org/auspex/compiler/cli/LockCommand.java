package org.auspex.compiler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import org.auspex.runtime.compare.Lock;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.Outcome;
import picocli.CommandLine;

@CommandLine.Command(
        name = "lock",
        description = "Run a spec, and record its inputs and headline results in NAME.lock beside it.")
final class LockCommand extends LockingCommand {
    @CommandLine.Option(
            names = "--tolerance",
            paramLabel = "SHARE",
            description = "By what share of its size a figure may move before `verify` fails; 0.001 by default.")
    double tolerance = Lock.USUAL_TOLERANCE;

    @Override
    int execute() throws IOException {
        if (!(tolerance >= 0 && tolerance < 1)) {
            throw Problem.inSpec("--tolerance must be at least 0 and below 1").failure();
        }
        if (Files.exists(lockFile())
                && !new String(Files.readAllBytes(lockFile()), UTF_8).contains("\"program\": \"Auspex ")) {
            throw Problem.inData("`" + lockFile() + "` is there, and is no lock file of Auspex's")
                    .hint("move it away, or rename the spec")
                    .failure();
        }
        return super.execute();
    }

    @Override
    double tolerance() {
        return tolerance;
    }

    @Override
    int use(Program program, Lock lock, Outcome outcome) throws IOException {
        TextFiles.replace(lockFile(), lock.text());
        out().println("Locked " + Wording.count(lock.results().size(), "result") + " in " + lockFile()
                + "; commit it with the spec.");
        return Exit.of(outcome);
    }
}
