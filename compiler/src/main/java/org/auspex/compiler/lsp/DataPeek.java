package org.auspex.compiler.lsp;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.auspex.compiler.Watcher;
import org.auspex.compiler.lower.Lowering;
import org.auspex.runtime.data.file.FileFormat;
import org.auspex.runtime.data.layout.Arrangement;
import org.auspex.runtime.data.layout.DataFile;
import org.auspex.runtime.data.layout.Located;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Interruption;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Dataset;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.data.table.Tables;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;

/** Reads a spec's data for an editor: only files that are quick to read, and each once until it changes. */
final class DataPeek {
    private static final long LARGEST_BYTES = 20_000_000;
    private static final int MOST_KEPT = 16;

    /** Stops a check that would keep the editor waiting. */
    private static final class TooLarge extends Interruption {
        private static final long serialVersionUID = 1L;
    }

    private final Map<String, Dataset> kept = new ConcurrentHashMap<>();
    private final Consumer<Path> onRead;

    /** {@code onRead} is told of each file that is looked for. */
    DataPeek(Consumer<Path> onRead) {
        this.onRead = onRead;
    }

    private Dataset read(String source, ReadOptions options) {
        List<Path> files = options.location().watched();
        files.forEach(onRead);
        // Standard input is the editor's own channel, and a server is not to be queried at every keystroke.
        if (options.location().isLive()
                || files.stream().mapToLong(file -> file.toFile().length()).sum() > LARGEST_BYTES) {
            throw new TooLarge();
        } else if (kept.size() > MOST_KEPT) {
            kept.clear();
        }
        return kept.computeIfAbsent(
                source + files + files.stream().map(Watcher::stamp).toList(), unused -> Tables.read(options));
    }

    private Execution execution(Program program) {
        return new Execution(program, Setup.local(1).withData(this::read));
    }

    /** What {@code auspex check} would add to the compiler's findings. */
    List<Problem> check(Document document) {
        try {
            Execution execution = execution(Lowering.lower(document.path, document.files, Map.of(), document.checked));
            List<Problem> errors = execution.check();
            return errors.isEmpty() ? execution.warnings() : errors;
        } catch (TooLarge e) {
            return List.of();
        }
    }

    /** The series of a declared table, though other lines of the spec be broken. */
    List<String> seriesOf(Document document, String name) {
        try {
            return execution(Lowering.lowerOnly(name, document.path, document.files, document.checked))
                    .datasets()
                    .stream()
                    .flatMap(data -> data.columnNames().stream())
                    .toList();
        } catch (RuntimeException brokenOrTooLarge) {
            return List.of();
        }
    }

    /** All the names in a file's header. */
    static List<String> headerOf(Document document, String path) {
        try {
            Path file = document.path.resolveSibling(path);
            return file.toFile().length() > LARGEST_BYTES
                    ? List.of()
                    : Located.in(DataFile.open(file, path, FileFormat.DETECTED).views(), Arrangement.DETECTED, path)
                            .header()
                            .names();
        } catch (Failure | InvalidPathException unreadable) {
            return List.of();
        }
    }
}
