package org.auspex.compiler.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.source.Location;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.Tables;

/** The files of a spec as git has them at one revision. Neither the index nor the working tree is touched. */
final class GitRevision {
    private static final int MOST_LINKS = 40;
    private static final String LFS_POINTER = "version https://git-lfs.github.com/spec/";

    /** A commit of the repository, or of one of its submodules. */
    private record Tree(GitRepository repository, String commit) {}

    /**
     * Where a path leads.
     *
     * @param tree the one that has a file there, if any has
     * @param byTodaysLink whether the way led through a link that git lacks, and that may have led elsewhere then
     */
    private record Destination(Path path, Optional<Tree> tree, boolean byTodaysLink) {}

    private final Path folder;
    private final String name;
    private final Tree root;
    private final Set<String> unseen = new ConcurrentSkipListSet<>();

    GitRevision(Path spec, String name) throws IOException {
        this.folder = spec.toAbsolutePath().normalize().resolveSibling("");
        this.name = name;
        GitRepository repository = GitRepository.around(folder.toRealPath());
        this.root = new Tree(
                repository,
                repository
                        .commit(name)
                        .orElseThrow(() -> Problem.inSpec("git knows no revision `" + name + "` for `" + spec + "`")
                                .failure()));
        if (follow(spec.toAbsolutePath().normalize()).tree.isEmpty()) {
            throw Problem.inSpec("`" + spec + "` is not in git at `" + name + "`")
                    .failure();
        }
    }

    /** Walks a path as the file system would in a checkout of the revision, through its links and submodules. */
    private Destination follow(Path file) throws IOException {
        Deque<Path> ahead = new ArrayDeque<>();
        file.toAbsolutePath().forEach(ahead::add);
        Path at = Objects.requireNonNull(file.toAbsolutePath().getRoot());
        List<Tree> trees = new ArrayList<>(List.of(root));
        Optional<Tree> holder = Optional.empty();
        boolean byTodaysLink = false;
        int links = 0;
        while (!ahead.isEmpty()) {
            Path next = at.resolve(ahead.pop()).normalize();
            Optional<Tree> tree = trees.stream()
                    .filter(one -> next.startsWith(one.repository.top()) && !next.equals(one.repository.top()))
                    .reduce((outer, inner) -> inner);
            Optional<GitRepository.TreeEntry> entry = tree.flatMap(one -> one.repository.entry(one.commit, next));
            Optional<Path> link = Optional.empty();
            if (entry.isPresent() && entry.get().isLink()) {
                link = Optional.of(Path.of(tree.orElseThrow().repository.target(entry.get())));
            } else if (entry.isPresent() && entry.get().isSubmodule()) {
                trees.add(new Tree(
                        tree.orElseThrow().repository.submodule(next),
                        entry.get().id()));
            } else if (entry.isEmpty() && Files.isSymbolicLink(next) && Files.exists(next)) {
                link = Optional.of(Files.readSymbolicLink(next));
                byTodaysLink |= !folder.toRealPath().startsWith(next.toRealPath());
            }
            holder = entry.isPresent() ? tree : Optional.empty();
            if (link.isEmpty()) {
                at = next;
            } else if (++links > MOST_LINKS) {
                throw Problem.inData("`" + shown(file) + "` is a circle of links at `" + name + "`")
                        .failure();
            } else {
                for (int i = link.get().getNameCount() - 1; i >= 0; i--) {
                    ahead.push(link.get().getName(i));
                }
                at = Objects.requireNonNullElse(link.get().getRoot(), at);
            }
        }
        return new Destination(at, holder, byTodaysLink);
    }

    /** Empty for a file that neither the revision nor the disk has. */
    Optional<byte[]> content(Path file) {
        try {
            // An import's `..` has been folded away, but it leads out of the real folder, which a link may hide.
            Destination found = follow(folder.resolve(folder.relativize(file)));
            Optional<byte[]> content = content(file, found);
            return content.isEmpty() && Files.isRegularFile(found.path)
                    ? Optional.of(Files.readAllBytes(found.path))
                    : content;
        } catch (IOException e) {
            throw unpacking(file, e).failure();
        }
    }

    /** For a file that a spec can do without, and whose absence is thus no cause for a warning. */
    Optional<byte[]> contentIfCommitted(Path file) {
        try {
            return follow(file).tree.isPresent() ? content(file) : Optional.empty();
        } catch (IOException e) {
            throw unpacking(file, e).failure();
        }
    }

    private Optional<byte[]> content(Path file, Destination found) {
        Optional<byte[]> content = found.tree.map(tree -> tree.repository.content(tree.commit, found.path));
        if (content.isEmpty() || found.byTodaysLink) {
            unseen.add(shown(file));
        }
        if (content.isPresent()
                && new String(content.get(), 0, Math.min(content.get().length, LFS_POINTER.length()), US_ASCII)
                        .equals(LFS_POINTER)) {
            throw Problem.inData("git has only a Git LFS pointer for `" + shown(file) + "` at `" + name + "`")
                    .hint("install Git LFS, and run `git lfs fetch --all`")
                    .failure();
        }
        return content;
    }

    /** A server and standard input have no past, and are read as they are. */
    Dataset read(ReadOptions options, Path scratch) {
        Location location = options.location();
        if (location.isLive()) {
            unseen.add(options.shownAs());
            return Tables.read(options);
        }
        return Tables.read(
                location.copied(path -> {
                    try {
                        return checkedOut(path, scratch);
                    } catch (IOException e) {
                        throw unpacking(path, e).failure();
                    }
                }),
                options);
    }

    /** A copy of a file, or of a folder of Parquet files, as the revision has it; else the one on the disk. */
    private Path checkedOut(Path file, Path scratch) throws IOException {
        Destination found = follow(file);
        List<Path> parts = found.tree
                .map(tree -> tree.repository.filesUnder(tree.commit, found.path))
                .orElse(List.of());
        if (parts.isEmpty()) {
            Optional<byte[]> content = content(file, found);
            return content.isEmpty()
                    ? found.path
                    : Files.write(Files.createTempFile(scratch, "data", ""), content.get());
        }
        Path copy = Files.createTempDirectory(scratch, "data");
        for (Path part : parts) {
            Path target = copy.resolve(found.path.relativize(part));
            Files.createDirectories(Objects.requireNonNull(target.getParent()));
            Files.copy(checkedOut(part, scratch), target);
        }
        return copy;
    }

    private Problem unpacking(Path file, IOException cause) {
        return Problem.inData("cannot unpack `" + shown(file) + "` from git: " + FileProblems.reason(cause));
    }

    private String shown(Path file) {
        return folder.relativize(file.toAbsolutePath().normalize()).toString().replace(File.separatorChar, '/');
    }

    /** The files that the revision lacks, which were read from the disk. */
    Set<String> unseen() {
        return unseen;
    }

    List<Problem> warnings() {
        return unseen.stream()
                .map(file -> Problem.warning("`" + file + "` is not in git at `" + name
                        + "`, so today's file stands in; commit it to compare its versions"))
                .toList();
    }
}
