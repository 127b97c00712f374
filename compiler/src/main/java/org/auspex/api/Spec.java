package org.auspex.api;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.auspex.compiler.Compilation;
import org.auspex.compiler.LockFile;
import org.auspex.compiler.check.Editions;
import org.auspex.compiler.syntax.Overlay;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.table.Tables;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.KeyResult;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.graph.Snapshot;
import org.auspex.runtime.numerics.Workers;

/** A compiled spec, with any tables that stand in for its files. */
public final class Spec {
    private final Program program;
    private final Map<String, DataTable> tables;

    private Spec(Program program, Map<String, DataTable> tables) {
        this.program = program;
        this.tables = tables;
    }

    /**
     * Compiles the text of a spec, whose paths start from the current folder.
     *
     * @throws AuspexException with all its errors
     */
    public static Spec parse(String text) {
        Path name = Path.of("spec.apx");
        return compile(name, Map.of(), Overlay.of(name, text), Editions.NEWEST);
    }

    /**
     * Compiles a spec file, with the editions of the lock file beside it if there is one.
     *
     * @param settings new values for its {@code let}s, as {@code --set} gives them
     * @throws AuspexException with all its errors
     */
    public static Spec load(Path file, Map<String, String> settings) {
        return compile(file, settings, Overlay.NONE, LockFile.beside(file, Overlay.NONE));
    }

    private static Spec compile(Path file, Map<String, String> settings, Overlay overlay, Editions editions) {
        Compilation compilation = Workers.onDeepStack(() -> Compilation.of(file, settings, overlay, editions));
        return new Spec(compilation.program().orElseThrow(() -> new AuspexException(compilation.problems())), Map.of());
    }

    /** This spec, in which {@code read(path)} takes a table from memory. Other paths are still files. */
    public Spec with(String path, DataTable table) {
        Map<String, DataTable> all = new HashMap<>(tables);
        all.put(path, table);
        return new Spec(program, all);
    }

    /** Runs on all processors. */
    public Results run() {
        return run(Runtime.getRuntime().availableProcessors());
    }

    /**
     * Runs the spec, with the command's results for any number of threads. No file is written, and no cache used.
     *
     * @throws AuspexException if it cannot run; when only some keys fail, see {@link Results#errors}
     */
    public Results run(int threads) {
        if (threads < 1) {
            throw new IllegalArgumentException("a run needs at least one thread");
        }
        Execution execution = new Execution(program, Setup.local(threads).withData((source, options) -> {
            DataTable table = tables.get(options.shownAs());
            return table == null ? Tables.read(options) : Tables.read(table.asFile(), options);
        }));
        return Workers.onDeepStack(() -> results(execution));
    }

    private static Results results(Execution execution) {
        Snapshot.Wanted fields = (name, key) -> Set.of(Snapshot.Part.FIELDS);
        List<Problem> problems = execution.check();
        if (!problems.isEmpty()) {
            throw new AuspexException(problems);
        }
        KeyResult shared = execution.run(Key.NONE, fields);
        if (!shared.failures().isEmpty()) {
            throw new AuspexException(shared.failures().keySet());
        }
        Map<List<String>, Results> byKey = new LinkedHashMap<>();
        execution.runKeys(
                execution.keys(),
                fields,
                result -> result,
                result -> byKey.put(result.key().values(), new Results(result, Map.of())));
        return new Results(shared, byKey);
    }
}
