package org.auspex.compiler.syntax;

import java.io.File;
import java.nio.file.Path;
import java.util.List;

/**
 * One parsed file.
 *
 * @param path relative to the folder of the spec that is run
 */
public record SpecFile(Path path, Source source, List<Statement> statements) {
    /** The folder that the file's own paths start from, written the same on every system. */
    public String folder() {
        Path parent = path.getParent();
        return parent == null ? "" : parent.toString().replace(File.separatorChar, '/');
    }
}
