package org.auspex.compiler.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Optional;

/** Spec files as something other than the disk has them: an editor's buffers, or a revision in git. */
@FunctionalInterface
public interface Overlay {
    Overlay NONE = path -> Optional.empty();

    /** The content at an absolute path; empty to leave it to the disk. */
    Optional<byte[]> at(Path path);

    static Overlay of(Path spec, String text) {
        Path own = spec.toAbsolutePath().normalize();
        return path -> path.equals(own) ? Optional.of(text.getBytes(UTF_8)) : Optional.empty();
    }
}
