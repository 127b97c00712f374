package org.auspex.compiler.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.auspex.runtime.data.problem.Problem;

/**
 * Asks git about one repository. Only an answer from git says that a file is absent: when git fails, so does the question.
 *
 * @param top the real path of the working tree
 */
record GitRepository(Path top, String gitDir) {
    /** What git sets for its hooks. They describe one repository as seen from one folder, and mislead from any other. */
    private static final List<String> LOCATING = List.of(
            "GIT_DIR",
            "GIT_WORK_TREE",
            "GIT_COMMON_DIR",
            "GIT_INDEX_FILE",
            "GIT_PREFIX",
            "GIT_IMPLICIT_WORK_TREE",
            "GIT_LITERAL_PATHSPECS",
            "GIT_GLOB_PATHSPECS",
            "GIT_NOGLOB_PATHSPECS",
            "GIT_ICASE_PATHSPECS");

    /** What a commit has at a path. */
    record TreeEntry(String mode, String id) {
        boolean isLink() {
            return mode.equals("120000");
        }

        boolean isSubmodule() {
            return mode.equals("160000");
        }
    }

    private record Answer(int exit, byte[] output, String complaint) {
        /** A filter that is not `required` fails with a complaint, and yet with 0 and the unfiltered bytes. */
        byte[] orFail(String doing) {
            if (exit != 0 || complaint.lines().anyMatch(line -> line.startsWith("error:"))) {
                throw Problem.inData("git cannot " + doing + ": " + reason()).failure();
            }
            return output;
        }

        String reason() {
            return String.join(
                    " ",
                    complaint
                            .lines()
                            .map(String::strip)
                            .filter(line -> !line.isEmpty())
                            .toList());
        }
    }

    /** The repository that a real folder lies in. */
    static GitRepository around(Path folder) {
        boolean found = Stream.iterate(folder, at -> at != null, Path::getParent)
                .anyMatch(at -> Files.exists(at.resolve(".git")));
        String tree = System.getenv("GIT_WORK_TREE");
        if (System.getenv("GIT_DIR") != null && (tree != null || !found)) {
            GitRepository named = locate(new ProcessBuilder(), folder);
            if (folder.startsWith(named.top)) {
                return named;
            }
        }
        return locate(from(folder), folder);
    }

    private static GitRepository locate(ProcessBuilder builder, Path folder) {
        Answer answer = run(builder, List.of("rev-parse", "--show-toplevel", "--absolute-git-dir"));
        List<String> lines = new String(answer.output, UTF_8).lines().toList();
        if (answer.exit != 0 || lines.size() != 2) {
            throw Problem.inSpec("git cannot open a repository for `" + folder + "`: " + answer.reason())
                    .hint(
                            answer.complaint.contains("not a git repository")
                                    ? "the spec must lie in a git repository"
                                    : "")
                    .failure();
        }
        return new GitRepository(Path.of(lines.get(0)), lines.get(1));
    }

    GitRepository submodule(Path folder) {
        if (!Files.exists(folder.resolve(".git"))) {
            throw Problem.inData("the submodule `" + top.relativize(folder) + "` is not checked out")
                    .hint("run `git submodule update --init`")
                    .failure();
        }
        return new GitRepository(folder, locate(from(folder), folder).gitDir);
    }

    /** The commit that a revision names, if there is one. */
    Optional<String> commit(String revision) {
        Answer answer = ask("rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}");
        return answer.exit == 0 ? Optional.of(new String(answer.output, UTF_8).strip()) : Optional.empty();
    }

    Optional<TreeEntry> entry(String commit, Path path) {
        byte[] listing = ask("--literal-pathspecs", "ls-tree", "-z", commit, "--", relative(path))
                .orFail("look up `" + relative(path) + "` in " + commit);
        List<String> parts = List.of(new String(listing, UTF_8).split("[ \t]", 4));
        return listing.length == 0 ? Optional.empty() : Optional.of(new TreeEntry(parts.get(0), parts.get(2)));
    }

    /** The files under a folder of a commit; none if it has no folder there. */
    List<Path> filesUnder(String commit, Path folder) {
        byte[] listing = ask(
                        "--literal-pathspecs", "ls-tree", "-rz", "--name-only", commit, "--", relative(folder) + "/")
                .orFail("list `" + relative(folder) + "` in " + commit);
        return Stream.of(new String(listing, UTF_8).split("\0"))
                .filter(name -> !name.isEmpty())
                .map(top::resolve)
                .toList();
    }

    String target(TreeEntry link) {
        return new String(ask("cat-file", "blob", link.id).orFail("read the link " + link.id), UTF_8);
    }

    /** A file as a checkout would write it. */
    byte[] content(String commit, Path path) {
        return ask("cat-file", "--filters", commit + ":" + relative(path)).orFail("show `" + relative(path) + "`");
    }

    private String relative(Path path) {
        return top.relativize(path).toString().replace(File.separatorChar, '/');
    }

    private Answer ask(String... arguments) {
        List<String> all = new ArrayList<>(List.of("--git-dir=" + gitDir, "--work-tree=" + top));
        all.addAll(List.of(arguments));
        return run(from(top), all);
    }

    private static ProcessBuilder from(Path folder) {
        ProcessBuilder builder = new ProcessBuilder().directory(folder.toFile());
        LOCATING.forEach(builder.environment()::remove);
        return builder;
    }

    private static Answer run(ProcessBuilder builder, List<String> arguments) {
        builder.command(Stream.concat(Stream.of("git"), arguments.stream()).toList());
        // Its complaints are read here, so they must be in English.
        builder.environment().put("LANGUAGE", "en");
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            CompletableFuture<String> complaint = CompletableFuture.supplyAsync(
                    () -> String.join("\n", process.errorReader(UTF_8).lines().toList()),
                    work -> new Thread(work).start());
            byte[] output = process.getInputStream().readAllBytes();
            return new Answer(process.onExit().join().exitValue(), output, complaint.join());
        } catch (IOException | CompletionException e) {
            throw Problem.inData("cannot run `git`")
                    .hint("install it, or compare two output folders")
                    .failure();
        }
    }
}
