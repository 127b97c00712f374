package org.auspex.runtime.data.source;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Wording;

/**
 * Where the rows of one {@code read} are.
 *
 * @param paths files, folders or patterns as the spec gives them, from {@code folder}; none for a database
 * @param database the name of one that the environment describes
 * @param standsIn whether the command line put it in place of the spec's own, whose query it then need not take
 */
public record Location(
        Path folder, List<String> paths, Optional<String> database, Optional<String> query, boolean standsIn) {
    public static final String STANDARD_INPUT = "-";
    private static final int LONGEST_QUERY_SHOWN = 40;

    /** One file, or a folder of Parquet files. */
    public record Part(Path file, String shownAs) {}

    public static Location of(Path folder, String path) {
        return new Location(folder, List.of(path), Optional.empty(), Optional.empty(), false);
    }

    /** Tells this table from the others of a spec, in messages and in lock files. */
    public String shownAs() {
        String where = database.orElse(String.join(", ", paths));
        if (query.isEmpty() || (standsIn && !Database.isSqlite(file()))) {
            return where;
        }
        String text = query.get().strip().replaceAll("\\s+", " ");
        return where + ": "
                + (text.length() <= LONGEST_QUERY_SHOWN
                        ? text
                        : Wording.shortened(text) + " #" + Hashes.of(text).substring(0, 6));
    }

    /** The first path; for what is no single file, only a name by which to know it again. */
    public Path file() {
        return folder.resolve(database.orElseGet(() -> paths.get(0)));
    }

    public boolean isQuery() {
        return database.isPresent() || (query.isPresent() && (!standsIn || Database.isSqlite(file())));
    }

    /** Whether some rows come from outside the file system, and so cannot be watched or read at will. */
    public boolean isLive() {
        return database.isPresent() || paths.stream().anyMatch(this::isStandardInput);
    }

    private boolean isStandardInput(String path) {
        return path.equals(STANDARD_INPUT) && !Files.exists(folder.resolve(path));
    }

    /** Whether it is one file, or what the Parquet reader takes for one. */
    public boolean isOneFile() {
        return !isQuery() && !isLive() && parts().equals(List.of(new Part(file(), paths.get(0))));
    }

    /** The files in the order of the paths, each once; those of one pattern or folder in the order of their names. */
    public List<Part> parts() {
        Map<Path, Part> parts = new LinkedHashMap<>();
        for (String path : paths) {
            (isStandardInput(path)
                            ? List.of(new Part(StandardInput.file(), "standard input"))
                            : FileSets.of(folder, path))
                    .forEach(
                            part -> parts.putIfAbsent(part.file.toAbsolutePath().normalize(), part));
        }
        return List.copyOf(parts.values());
    }

    /** The same table among copies of its files and folders. */
    public Location copied(UnaryOperator<Path> copy) {
        return new Location(
                folder,
                paths.stream()
                        .map(path ->
                                copy.apply(FileSets.fixedStart(folder, path).normalize())
                                                .toAbsolutePath()
                                        + FileSets.wildEnd(folder, path))
                        .toList(),
                database,
                query,
                standsIn);
    }

    /** The files and folders whose change may change the table. */
    public List<Path> watched() {
        if (isLive()) {
            return List.of();
        }
        Set<Path> all = new LinkedHashSet<>();
        paths.forEach(path -> all.add(FileSets.fixedStart(folder, path)));
        Failure.attempt(this::parts).orElse(List.of()).forEach(part -> all.add(part.file));
        return List.copyOf(all);
    }
}
