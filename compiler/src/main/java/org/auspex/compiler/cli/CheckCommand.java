package org.auspex.compiler.cli;

import java.util.List;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import picocli.CommandLine;

@CommandLine.Command(name = "check", description = "Compile a spec and check it against its data; fit nothing.")
final class CheckCommand extends SpecCommand {
    @Override
    int use(Program program) {
        Execution execution = new Execution(program, Setup.local(1));
        List<Problem> problems = execution.check();
        if (!problems.isEmpty()) {
            return stop(problems);
        }
        print(execution.warnings());
        for (Dataset dataset : execution.datasets()) {
            out().println(Wording.printable(dataset.summary()));
            dataset.findings()
                    .forEach(note ->
                            out().println((note.warning() ? "  warning: " : "  ") + Wording.printable(note.text())));
        }
        out().println(spec + " is sound: "
                + Wording.count(program.declarations().size(), "declaration") + ", "
                + Wording.count(program.expectations().size(), "expectation"));
        return Exit.DONE;
    }
}
