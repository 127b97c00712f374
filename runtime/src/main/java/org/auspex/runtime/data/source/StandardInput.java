package org.auspex.runtime.data.source;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;

/** Standard input, copied to a private file when it is first read, since a format is found in several passes. */
final class StandardInput {
    private static final Memo<Path> COPY = new Memo<>(StandardInput::copy);

    private StandardInput() {}

    static Path file() {
        return COPY.get();
    }

    private static Path copy() {
        try {
            Path file = Files.createTempFile("auspex-input", "");
            file.toFile().deleteOnExit();
            try (OutputStream out = Files.newOutputStream(file)) {
                System.in.transferTo(out);
            }
            return file;
        } catch (IOException e) {
            throw Problem.inData("cannot read standard input: " + FileProblems.reason(e))
                    .about("path")
                    .failure();
        }
    }
}
