package org.auspex.compiler.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.data.value.External;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.library.Library;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
        name = "fetch",
        description = "Download and check pretrained weights, so that runs need no network.")
final class FetchCommand extends Command {
    @CommandLine.Parameters(
            paramLabel = "SPEC",
            arity = "0..1",
            description = "The spec whose weights to fetch; without one, the usual weights. Its data are not read.")
    @Nullable
    Path spec;

    @Override
    int execute() throws IOException {
        if (spec == null) {
            return fetch(List.of(Library.usualWeights()));
        }
        return withProgram(
                spec, Map.of(), Overlay.NONE, program -> fetch(new Execution(program, Setup.local(1)).externals()));
    }

    private int fetch(List<External> all) {
        if (all.isEmpty()) {
            out().println("This spec needs no weights.");
        }
        for (External files : all) {
            List<String> hashes = files.fetched(line -> {
                        err().println(line);
                        err().flush();
                    })
                    .hashes();
            out().println(files.name() + " is ready. The SHA-256 of its weights is " + hashes.get(hashes.size() - 1)
                    + ".");
        }
        return Exit.DONE;
    }
}
