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

    private SpecLoader(Path spec, Problems problems) {
        this.spec = spec;
        this.problems = problems;
    }

    /** The spec itself comes first; the list is empty if it cannot be read. */
    public static List<SpecFile> load(Path spec, Problems problems) {
        SpecLoader loader = new SpecLoader(spec, problems);
        loader.read(Objects.requireNonNullElse(spec.getFileName(), spec), null);
        return List.copyOf(loader.files);
    }

    private void read(Path relative, @Nullable Place importedAt) {
        Path path = spec.resolveSibling(relative);
        String shownAs = path.normalize().toString();
        try {
            if (!seen.add(path.toRealPath())) {
                return;
            }
            if (!Files.isRegularFile(path)) {
                throw new FileSystemException(shownAs, null, "it is not an ordinary file");
            }
            if (Files.size(path) > LARGEST_BYTES || seen.size() > MOST_FILES) {
                problems.add(Problem.inSpec(
                                seen.size() > MOST_FILES
                                        ? "a spec may import at most " + MOST_FILES + " files"
                                        : "`" + shownAs + "` is too large for a spec: the limit is 2 MB")
                        .at(importedAt));
                return;
            }
            String text = Encodings.decode(Files.readAllBytes(path), shownAs, Problem::inSpec);
            Source source = new Source(shownAs, text);
            SpecFile file = new SpecFile(relative, source, SpecParser.parse(source, problems));
            files.add(file);
            file.statements().stream()
                    .filter(Statement.Import.class::isInstance)
                    .forEach(statement -> follow(file, ((Statement.Import) statement).path()));
        } catch (Failure failure) {
            problems.add(failure.problem());
        } catch (IOException e) {
            problems.add(FileProblems.reading(path, shownAs, e, Problem::inSpec).at(importedAt));
        }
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
