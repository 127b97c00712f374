package org.auspex.compiler.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Writes the files that belong to the user. */
final class TextFiles {
    private TextFiles() {}

    /** The old text stands until the new one is whole. A link stays a link, and permissions stay as they are. */
    static void replace(Path file, String text) throws IOException {
        Path real = Files.exists(file) ? file.toRealPath() : file;
        Path part = real.resolveSibling(".auspex-" + UUID.randomUUID());
        try {
            if (Files.exists(real)) {
                Files.copy(real, part, StandardCopyOption.COPY_ATTRIBUTES);
            }
            Files.move(Files.writeString(part, text), real, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(part);
        }
    }
}
