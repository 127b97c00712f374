package org.auspex.compiler.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.auspex.runtime.compare.Lock;
import org.auspex.runtime.compare.Verification;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.report.Outcome;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
        name = "verify",
        description =
                "Run a spec again, and say whether the data, the spec or the program moved what its lock file records.")
final class VerifyCommand extends LockingCommand {
    private @Nullable Lock locked;

    @Override
    int execute() throws IOException {
        locked = lockFile().read();
        locked.settings().forEach(settings::putIfAbsent);
        return super.execute();
    }

    @Override
    double tolerance() {
        return Objects.requireNonNull(locked).tolerance();
    }

    @Override
    Map<String, Lock.Result> earlier() {
        return Objects.requireNonNull(locked).results();
    }

    @Override
    int use(Program program, Lock now, Outcome outcome) {
        List<String> differences = new Verification(Objects.requireNonNull(locked), now, program).differences();
        differences.forEach(out()::println);
        out().println(
                        differences.isEmpty()
                                ? spec + " agrees with " + lockFile().path() + " to within "
                                        + Numbers.brief(tolerance())
                                : spec + " differs from " + lockFile().path()
                                        + "; if that is meant, run `auspex lock` again");
        return differences.isEmpty() ? Exit.DONE : Exit.DIFFERENT;
    }
}
