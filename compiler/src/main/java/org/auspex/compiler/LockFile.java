package org.auspex.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.auspex.compiler.check.Editions;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.compare.Lock;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;

/** The lock file beside a spec, which need not exist. It is read only when asked, so a spec without editions never needs it. */
public record LockFile(Path path, Overlay overlay) implements Editions {
    public static LockFile beside(Path spec, Overlay overlay) {
        return new LockFile(
                spec.resolveSibling(String.valueOf(spec.getFileName()).replaceFirst("(?<=.)\\.apx$", "") + ".lock"),
                overlay);
    }

    public Lock read() {
        return Lock.parse(
                content()
                        .orElseThrow(() -> Problem.inSpec("there is no lock file `" + path + "`")
                                .hint("`auspex lock` writes one")
                                .failure()),
                path.toString());
    }

    /** Whether another program has a file of this name. */
    public boolean isForeign() {
        return Files.exists(path) && content().filter(LockFile::isOurs).isEmpty();
    }

    @Override
    public Optional<Integer> pinned(String function) {
        return content()
                .filter(LockFile::isOurs)
                .map(bytes -> Lock.parse(bytes, path.toString()).edition(function));
    }

    private static boolean isOurs(byte[] content) {
        return new String(content, UTF_8).contains("\"Auspex ");
    }

    private Optional<byte[]> content() {
        Optional<byte[]> held = overlay.at(path.toAbsolutePath().normalize());
        try {
            return held.isPresent() || !Files.isRegularFile(path) ? held : Optional.of(Files.readAllBytes(path));
        } catch (IOException e) {
            throw FileProblems.reading(path, path.toString(), e, Problem::inData)
                    .failure();
        }
    }
}
