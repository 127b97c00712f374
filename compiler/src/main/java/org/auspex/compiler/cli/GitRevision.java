package org.auspex.compiler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.DataFile;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.Tables;

/** The files of a spec as git has them at one revision. Neither the index nor the working tree is touched. */
final class GitRevision {
    private final Path folder;
    private final String name;
    private final String commit;
    private final Set<String> untracked = new java.util.concurrent.ConcurrentSkipListSet<>();

    GitRevision(Path spec, String name) {
        this.folder = spec.toAbsolutePath().normalize().resolveSibling("");
        this.name = name;
        this.commit = new String(
                        git("rev-parse", "--verify", "--quiet", "--end-of-options", name + "^{commit}")
                                .orElseThrow(
                                        () -> Problem.inSpec("git knows no revision `" + name + "` for `" + spec + "`")
                                                .hint("the spec must lie in a git repository")
                                                .failure()),
                        UTF_8)
                .strip();
        if (content(spec).isEmpty()) {
            throw Problem.inSpec("`" + spec + "` is not in git at `" + name + "`")
                    .failure();
        }
    }

    private Optional<byte[]> git(String... arguments) {
        try {
            Process process = new ProcessBuilder(
                            Stream.concat(Stream.of("git", "-C", folder.toString()), Stream.of(arguments))
                                    .toList())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            byte[] output = process.getInputStream().readAllBytes();
            return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
        } catch (IOException e) {
            throw Problem.inData("cannot run `git`")
                    .hint("install it, or compare two output folders")
                    .failure();
        }
    }

    /** Empty for a file that the revision lacks, which is then read from the disk. */
    Optional<byte[]> content(Path file) {
        String relative = folder.relativize(file.toAbsolutePath().normalize())
                .toString()
                .replace(java.io.File.separatorChar, '/');
        Optional<byte[]> content =
                Files.isSymbolicLink(file) ? Optional.empty() : git("cat-file", "--filters", commit + ":./" + relative);
        if (content.isEmpty()) {
            untracked.add(relative);
        }
        return content;
    }

    Dataset read(ReadOptions options, Path scratch) {
        Optional<byte[]> content = content(options.file());
        try {
            Path file = content.isEmpty()
                    ? options.file()
                    : Files.write(Files.createTempFile(scratch, "data", ""), content.get());
            return Tables.read(DataFile.open(file, options.shownAs(), options.format()), options);
        } catch (IOException e) {
            throw Problem.inData("cannot unpack `" + options.shownAs() + "` from git: " + FileProblems.reason(e))
                    .failure();
        }
    }

    List<Problem> warnings() {
        return untracked.stream()
                .map(file ->
                        Problem.warning("`" + file + "` is not in git at `" + name + "`, so today's file stands in"))
                .toList();
    }
}
