package org.auspex.compiler.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.methods.pretrained.Published;
import org.auspex.runtime.methods.pretrained.weights.Checkpoint;
import org.auspex.runtime.methods.pretrained.weights.Hub;
import picocli.CommandLine;

@CommandLine.Command(name = "fetch", description = "Download and check a pretrained model, so that runs need no network.")
final class FetchCommand extends Command {
    @CommandLine.Parameters(paramLabel = "MODEL", arity = "0..*", description = "As `model:` of `pretrained` names it; by default " + Checkpoint.DEFAULT + ".")
    List<String> models = new ArrayList<>();

    @Override
    int execute() {
        Hub hub = new Hub(System.getenv(), line -> {
            err().println(line);
            err().flush();
        }, true);
        for (String name : models.isEmpty() ? List.of(Checkpoint.DEFAULT) : models) {
            Published model = new Published(Checkpoint.named(name, Path.of("")), hub);
            model.network();
            out().println(name + " is ready. The SHA-256 of its weights is " + model.hashes().get(1) + ".");
        }
        return Exit.DONE;
    }
}
