package org.auspex.compiler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.auspex.compiler.syntax.BareDate;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Source;
import org.auspex.compiler.syntax.SpecLoader;
import org.auspex.compiler.syntax.format.SpecFormatter;
import picocli.CommandLine;

@CommandLine.Command(
        name = "fmt",
        description = "Rewrite specs in the one canonical layout, as UTF-8; comments are kept.")
final class FormatCommand extends Command {
    @CommandLine.Parameters(arity = "1..*", paramLabel = "SPEC", description = "The spec files.")
    List<Path> specs = new ArrayList<>();

    @CommandLine.Option(
            names = "--check",
            description = "Change nothing; list the files that would change, and exit with 1 if there are any.")
    boolean check;

    @Override
    int execute() throws IOException {
        int code = Exit.DONE;
        for (Path spec : specs) {
            Problems problems = new Problems();
            Optional<Source> source = SpecLoader.source(spec, problems);
            Optional<String> text = source.flatMap(own -> SpecFormatter.format(own, problems));
            source.ifPresent(own -> print(BareDate.warnings(own)));
            // A space after the comma of 0,5 would hide the slip for good.
            if (text.isEmpty() || !problems.all().isEmpty()) {
                print(problems.all());
                code = Exit.WRONG_SPEC;
            } else if (!Arrays.equals(Files.readAllBytes(spec), text.get().getBytes(UTF_8))) {
                if (check) {
                    code = Math.max(code, Exit.DIFFERENT);
                } else {
                    TextFiles.replace(spec, text.get());
                }
                out().println(spec + (check ? " would change" : " formatted"));
            }
        }
        return code;
    }
}
