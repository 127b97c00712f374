package org.auspex.compiler.cli;

import java.io.IOException;
import org.auspex.compiler.check.Editions;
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

    @CommandLine.Option(
            names = "--upgrade",
            description = "Take the newest edition of each function, in place of those that the lock file keeps.")
    boolean upgrade;

    @Override
    Editions editions() {
        return upgrade ? Editions.NEWEST : lockFile();
    }

    @Override
    int execute() throws IOException {
        if (!(tolerance >= 0 && tolerance < 1)) {
            throw Problem.inSpec("--tolerance must be at least 0 and below 1").failure();
        }
        if (lockFile().isForeign()) {
            throw Problem.inData("`" + lockFile().path() + "` is there, and is no lock file of Auspex's")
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
        TextFiles.replace(lockFile().path(), lock.text());
        out().println("Locked " + Wording.count(lock.results().size(), "result") + " in "
                + lockFile().path() + "; commit it with the spec.");
        return Exit.of(outcome);
    }
}
