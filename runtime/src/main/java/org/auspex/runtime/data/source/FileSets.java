package org.auspex.runtime.data.source;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.file.Stored;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;

/** Finds the files that a pattern or a folder stands for. A file that has the very name comes before a pattern. */
final class FileSets {
    private static final Pattern WILD = Pattern.compile("[*?]");

    /** Hidden files, markers such as {@code _SUCCESS}, and the locks and backups of editors. */
    private static final Pattern PASSED_OVER = Pattern.compile("[._].*|~\\$.*|.*~");

    private FileSets() {}

    static List<Location.Part> of(Path folder, String path) {
        try {
            List<String> names = isPattern(folder, path) ? matching(folder, path) : inFolder(folder, path);
            return names.stream()
                    .sorted(Names::compareNaturally)
                    .map(name -> new Location.Part(folder.resolve(name), name))
                    .toList();
        } catch (IOException e) {
            throw FileProblems.reading(fixedStart(folder, path), path, e, Problem::inData)
                    .about("path")
                    .failure();
        }
    }

    /** It avoids {@link Path}, which on Windows refuses a wildcard. */
    private static boolean isPattern(Path folder, String path) {
        return WILD.matcher(path).find()
                && !new File(
                                path.startsWith("/")
                                        ? null
                                        : folder.toAbsolutePath().toFile(),
                                path)
                        .exists();
    }

    /** The path, or the folder in which a pattern's first wildcard stands. */
    static Path fixedStart(Path folder, String path) {
        return folder.resolve(isPattern(folder, path) ? path.replaceFirst("[^/]*[*?].*", ".") : path);
    }

    /** What follows {@link #fixedStart}. */
    static String wildEnd(Path folder, String path) {
        return isPattern(folder, path) ? "/" + path.replaceFirst("^[^*?]*/", "") : "";
    }

    private static List<String> inFolder(Path folder, String path) throws IOException {
        List<String> files = new ArrayList<>();
        for (String name : children(folder, path)) {
            Path file = folder.resolve(joined(path, name));
            if (Files.isRegularFile(file) && !PASSED_OVER.matcher(name).matches()) {
                if (new Stored.Local(file).isParquet()) {
                    return List.of(path);
                }
                files.add(joined(path, name));
            }
        }
        return files.isEmpty() ? List.of(path) : files;
    }

    private static List<String> matching(Path folder, String pattern) throws IOException {
        List<String> found = List.of(pattern.startsWith("/") ? "/" : "");
        for (String step : pattern.split("/+", -1)) {
            List<String> deeper = new ArrayList<>();
            for (String parent : found) {
                if (!WILD.matcher(step).find()) {
                    deeper.add(joined(parent, step));
                    continue;
                }
                Pattern wanted =
                        Pattern.compile("\\Q" + step.replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q") + "\\E");
                children(folder, parent).stream()
                        .filter(name -> wanted.matcher(name).matches()
                                && (PASSED_OVER.matcher(step).matches()
                                        || !PASSED_OVER.matcher(name).matches()))
                        .forEach(name -> deeper.add(joined(parent, name)));
            }
            found = deeper;
        }
        List<String> files = found.stream()
                .filter(name -> Files.isRegularFile(folder.resolve(name)))
                .toList();
        if (files.isEmpty()) {
            throw Problem.inData("no file matches `" + pattern + "`")
                    .hint(
                            "`*` stands for any part of one name, and `?` for one character; paths start from the spec's folder")
                    .about("path")
                    .failure();
        }
        return files;
    }

    private static List<String> children(Path folder, String path) throws IOException {
        if (!Files.isDirectory(folder.resolve(path))) {
            return List.of();
        }
        return new Stored.Local(folder.resolve(path))
                .children().stream().map(Stored::name).toList();
    }

    private static String joined(String parent, String name) {
        return parent.isEmpty() || parent.endsWith("/") ? parent + name : parent + "/" + name;
    }
}
