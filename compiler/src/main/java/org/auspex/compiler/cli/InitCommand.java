package org.auspex.compiler.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Resources;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import picocli.CommandLine;

@CommandLine.Command(name = "init", description = "Start a project from an example.")
final class InitCommand extends Command {
    private static final Pattern LISTED = Pattern.compile("(?m)^\\| `([a-z-]+)` \\| (.*) \\|");
    private static final Pattern FURTHER_FILE = Pattern.compile("`([\\w/-]+\\.(?:apx|csv))`");
    private static final Pattern DATA_FILE = Pattern.compile("read\\(\"([\\w-]+\\.csv)\"");

    @CommandLine.Parameters(
            arity = "0..1",
            paramLabel = "DIR",
            description = "The project's folder; the current one by default.")
    Path folder = Path.of("");

    @CommandLine.Option(
            names = "--example",
            paramLabel = "NAME",
            description = "Which example; first-forecast by default.")
    String example = "first-forecast";

    @CommandLine.Option(names = "--list", description = "List the examples.")
    boolean list;

    private static String shipped(String name) {
        return Resources.text(InitCommand.class, "/org/auspex/examples/" + name);
    }

    @Override
    int execute() throws IOException {
        Map<String, String> examples = new LinkedHashMap<>();
        LISTED.matcher(shipped("README.md")).results().forEach(row -> examples.put(row.group(1), row.group(2)));
        if (list) {
            examples.forEach((name, about) -> out().printf("%-18s%s%n", name, about));
            return Exit.DONE;
        } else if (!examples.containsKey(example)) {
            throw Problem.inSpec("there is no example `" + example + "`")
                    .hint(Wording.suggest(example, examples.keySet(), "there are"))
                    .failure();
        }
        String spec = example + ".apx";
        Set<String> files = new LinkedHashSet<>(List.of(spec));
        FURTHER_FILE.matcher(examples.get(example)).results().forEach(named -> files.add(named.group(1)));
        for (String one : List.copyOf(files)) {
            DATA_FILE.matcher(shipped(example + "/" + one)).results().forEach(call -> files.add(call.group(1)));
        }
        for (String name : files) {
            if (Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                throw Problem.inData("`" + folder.resolve(name) + "` is there already, and nothing was written")
                        .hint("name another folder")
                        .failure();
            }
        }
        for (String name : files) {
            Files.createDirectories(folder.resolve(name).toAbsolutePath().resolveSibling(""));
            Files.writeString(folder.resolve(name), shipped(example + "/" + name), StandardOpenOption.CREATE_NEW);
        }
        if (!Files.exists(folder.resolve(".gitignore"), LinkOption.NOFOLLOW_LINKS)) {
            Files.writeString(folder.resolve(".gitignore"), "out/\n");
            files.add(".gitignore");
        }
        out().println("Wrote " + Wording.joined(List.copyOf(files), "and") + ". Next: auspex run "
                + folder.resolve(spec));
        return Exit.DONE;
    }
}
