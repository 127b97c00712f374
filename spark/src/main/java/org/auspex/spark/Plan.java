package org.auspex.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.auspex.compiler.Compilation;
import org.auspex.compiler.check.Editions;
import org.auspex.runtime.data.table.ReadOptions;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.numerics.Workers;

/**
 * A spec as it is sent to executors. Each compiles it once, and node hashes then mean the same everywhere.
 *
 * @param texts by absolute path, the spec itself included
 */
record Plan(String spec, Map<String, String> texts, Map<String, String> settings, Map<String, Integer> editions)
        implements Serializable {
    private static final Map<Plan, Program> COMPILED = new ConcurrentHashMap<>();

    static Plan of(Program program) {
        Function<Program.SourceText, String> path = file -> program.folder()
                .resolve(file.name())
                .toAbsolutePath()
                .normalize()
                .toString();
        return new Plan(
                path.apply(program.files().get(0)),
                program.files().stream().collect(Collectors.toMap(path, Program.SourceText::text)),
                program.settings(),
                program.editions());
    }

    Program program() {
        return COMPILED.computeIfAbsent(
                this,
                unused -> Workers.onDeepStack(() -> Compilation.of(
                                Path.of(spec),
                                settings,
                                path -> Optional.ofNullable(texts.get(path.toString()))
                                        .map(text -> text.getBytes(UTF_8)),
                                Editions.of(editions))
                        .program()
                        .orElseThrow()));
    }

    ReadOptions optionsOf(String source) {
        return new Execution(program(), Setup.local(1)).optionsOf(source);
    }
}
