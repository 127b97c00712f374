package org.auspex.runtime.data.problem;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Says in plain words why a file could not be read or written. */
public final class FileProblems {
    private FileProblems() {}

    public static Problem reading(Path file, String shownAs, IOException cause, Function<String, Problem> kind) {
        if (cause instanceof NoSuchFileException) {
            return kind.apply("there is no file `" + shownAs + "`")
                    .hint(Wording.didYouMean(String.valueOf(file.getFileName()), neighbours(file))
                            .orElse(""));
        }
        if (Files.isDirectory(file)) {
            return kind.apply("`" + shownAs + "` is a folder, not a file");
        }
        return kind.apply("cannot read `" + shownAs + "`: " + reason(cause));
    }

    public static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof java.nio.file.FileAlreadyExistsException exists) {
            return "`" + exists.getFile() + "` is in the way";
        }
        String reason = cause instanceof FileSystemException system ? system.getReason() : cause.getMessage();
        return reason == null ? "the system gave no reason" : reason.toLowerCase(Locale.ROOT);
    }

    private static List<String> neighbours(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        String[] names = folder == null ? null : folder.toFile().list();
        return names == null ? List.of() : List.of(names);
    }
}
