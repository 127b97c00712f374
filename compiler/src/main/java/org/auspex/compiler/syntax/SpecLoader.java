package org.auspex.compiler.syntax;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.auspex.runtime.data.file.Encodings;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;
import org.jspecify.annotations.Nullable;

/** Parses a spec and all that it imports. A file is read once however often it is imported, so imports may circle. */
public final class SpecLoader {
    private static final long LARGEST_BYTES = 2_000_000;
    private static final int MOST_FILES = 200;

    private final Path spec;
    private final Problems problems;
    private final Set<Path> seen = new HashSet<>();
    private final List<SpecFile> files = new ArrayList<>();

    private final Overlay overlay;

    private SpecLoader(Path spec, Overlay overlay, Problems problems) {
        this.spec = spec;
        this.overlay = overlay;
        this.problems = problems;
    }

    /** The spec itself comes first; the list is empty if it cannot be read. */
    public static List<SpecFile> load(Path spec, Overlay overlay, Problems problems) {
        SpecLoader loader = new SpecLoader(spec, overlay, problems);
        loader.read(Objects.requireNonNullElse(spec.getFileName(), spec), null);
        return List.copyOf(loader.files);
    }

    /** The text of one file, without its imports. */
    public static Optional<Source> source(Path spec, Problems problems) {
        return new SpecLoader(spec, Overlay.NONE, problems).open(spec, null);
    }

    private void read(Path relative, @Nullable Place importedAt) {
        open(spec.resolveSibling(relative), importedAt).ifPresent(source -> {
            SpecFile file = new SpecFile(relative, source, SpecParser.parse(source, problems));
            files.add(file);
            file.statements().stream()
                    .filter(Statement.Import.class::isInstance)
                    .forEach(statement -> follow(file, ((Statement.Import) statement).path()));
        });
    }

    /** Empty if the file was seen before, or cannot be read. */
    private Optional<Source> open(Path path, @Nullable Place importedAt) {
        String shownAs = path.normalize().toString();
        Path whole = path.toAbsolutePath().normalize();
        try {
            Optional<byte[]> held = overlay.at(whole);
            if (!seen.add(Files.exists(path) ? path.toRealPath() : whole)) {
                return Optional.empty();
            }
            if (held.isEmpty() && Files.exists(path) && !Files.isRegularFile(path)) {
                throw new FileSystemException(shownAs, null, "it is not an ordinary file");
            }
            if ((held.isPresent() ? held.get().length : Files.size(path)) > LARGEST_BYTES || seen.size() > MOST_FILES) {
                throw Problem.inSpec(
                                seen.size() > MOST_FILES
                                        ? "a spec may import at most " + MOST_FILES + " files"
                                        : "`" + shownAs + "` is too large for a spec: the limit is 2 MB")
                        .at(importedAt)
                        .failure();
            }
            return Optional.of(new Source(
                    shownAs,
                    Encodings.decode(
                            held.isPresent() ? held.get() : Files.readAllBytes(path), shownAs, Problem::inSpec)));
        } catch (Failure failure) {
            problems.add(failure.problem());
        } catch (IOException e) {
            problems.add(FileProblems.reading(path, shownAs, e, Problem::inSpec).at(importedAt));
        }
        return Optional.empty();
    }

    private void follow(SpecFile from, Name path) {
        try {
            if (path.text().endsWith(".apx")) {
                read(from.path().resolveSibling(path.text()), path.span().place());
            } else {
                problems.error(
                        path.span(), "only a spec, ending in `.apx`, can be imported", "data are read with `read`");
            }
        } catch (InvalidPathException e) {
            problems.error(path.span(), "this is not a path", "");
        }
    }
}
