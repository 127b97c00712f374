package org.auspex.compiler.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.auspex.compiler.LockFile;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.compare.Comparison;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.table.Tables;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.report.Engine;
import org.auspex.runtime.report.Outcome;
import org.auspex.runtime.report.Publication;
import picocli.CommandLine;

@CommandLine.Command(
        name = "diff",
        description = "Compare two output folders, or a spec at two git revisions.",
        customSynopsis = {
            "auspex diff [OPTIONS] FOLDER FOLDER",
            "       auspex diff [OPTIONS] SPEC [REVISION [REVISION]]"
        })
final class DiffCommand extends Command {
    private static final int MOST_SHOWN = 16;

    @CommandLine.Parameters(
            arity = "1..3",
            paramLabel = "WHAT",
            description =
                    "Two folders; or a spec, an earlier revision (HEAD by default) and a later one (the files as they are by default).")
    List<String> what = new ArrayList<>();

    @CommandLine.Option(names = "--all", description = "Show every change, not only the largest of each result.")
    boolean all;

    @CommandLine.Option(names = "--check", description = "Exit with 1 if anything differs.")
    boolean check;

    @CommandLine.Option(names = "--set", paramLabel = "NAME=VALUE", description = "Replace a let at both revisions.")
    Map<String, String> settings = new LinkedHashMap<>();

    @CommandLine.Mixin
    RunOptions options;

    @Override
    int execute() throws IOException {
        Path first = Path.of(what.get(0));
        if (Files.isDirectory(first) || (!Files.exists(first) && !what.get(0).endsWith(".apx"))) {
            if (what.size() != 2) {
                throw Problem.inSpec("`diff` takes two output folders, or a spec and up to two revisions")
                        .failure();
            }
            return compare(first, Path.of(what.get(1)), what.get(0), what.get(1), Set.of());
        }
        String earlier = what.size() > 1 ? what.get(1) : "HEAD";
        Optional<GitRevision> from = Optional.of(new GitRevision(first, earlier));
        Optional<GitRevision> to =
                what.size() > 2 ? Optional.of(new GitRevision(first, what.get(2))) : Optional.empty();
        try (Scratch scratch = Scratch.create()) {
            Path before = scratch.folder().resolve("before");
            Path after = scratch.folder().resolve("after");
            int code = run(first, from, before, scratch);
            if (code != Exit.DONE) {
                err().println("That is the spec at " + earlier + ".");
                return code;
            }
            code = run(first, to, after, scratch);
            if (code != Exit.DONE) {
                return code;
            }
            Set<String> unseen = new TreeSet<>(from.get().unseen());
            to.ifPresent(git -> unseen.addAll(git.unseen()));
            return compare(before, after, earlier, to.isPresent() ? what.get(2) : "now", unseen);
        }
    }

    private int run(Path spec, Optional<GitRevision> revision, Path folder, Scratch scratch) throws IOException {
        Overlay files = path -> revision.flatMap(git -> git.content(path));
        LockFile lock = LockFile.beside(spec, path -> revision.flatMap(git -> git.contentIfCommitted(path)));
        return withProgram(spec, settings, files, lock, program -> {
            Setup setup = options.setup()
                    .withData((source, read) ->
                            revision.isPresent() ? revision.get().read(read, scratch.folder()) : Tables.read(read));
            Outcome outcome =
                    new Publication(program, setup, Engine.local(), ProgressBar.onStandardError(err())).run(folder);
            revision.ifPresent(git -> print(git.warnings()));
            return outcome.errors().isEmpty() ? Exit.DONE : stop(outcome.errors());
        });
    }

    /** {@code unseen} are the files that git lacks. */
    private int compare(Path left, Path right, String leftName, String rightName, Set<String> unseen) {
        Comparison comparison = Comparison.of(
                new Comparison.Side(left, leftName),
                new Comparison.Side(right, rightName),
                all ? Integer.MAX_VALUE : MOST_SHOWN);
        comparison.differences().forEach(out()::println);
        boolean differs = !comparison.differences().isEmpty();
        if (!differs
                && unseen.isEmpty()
                && (comparison.unwritten().isEmpty() || !comparison.same().isEmpty())) {
            out().println("No differences.");
        } else if (!comparison.same().isEmpty()) {
            say((unseen.isEmpty() ? "The same: " : "The same on today's files: ")
                    + String.join(", ", comparison.same()));
        } else if (comparison.unwritten().isEmpty() && differs) {
            out().println("Every result differs.");
        }
        if (!comparison.unwritten().isEmpty()) {
            say("Not compared, since a run writes no figures for them: " + String.join(", ", comparison.unwritten()));
        }
        if (!unseen.isEmpty()) {
            say("Changes to " + Wording.quoted(unseen, "and")
                    + " cannot show here, since git has no copy to compare with.");
        }
        return check && differs ? Exit.DIFFERENT : Exit.DONE;
    }

    private void say(String line) {
        out().println(Wording.printable(line));
    }
}
