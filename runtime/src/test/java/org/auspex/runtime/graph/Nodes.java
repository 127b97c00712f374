package org.auspex.runtime.graph;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;

/** Builds graphs by hand, as the compiler would. */
final class Nodes {
    private Nodes() {}

    static Node text(String text) {
        return Node.constant(Scalar.of(text));
    }

    /** A function that only the test knows. */
    static Node of(String name, Function<Call, Value> body, Map<String, Node> inputs) {
        return Node.of(name, Builtin.function(name, "").runs(body), inputs);
    }

    static Node syntax(String name, Map<String, Node> inputs) {
        return Node.of(name, Library.find(Builtin.Form.SYNTAX, name).orElseThrow(), inputs);
    }

    /** The column {@code y} of a file with the time column {@code t}, and one key column if it is named. */
    static Node column(String file, Optional<String> key) {
        Builtin read = Library.find(Builtin.Form.FUNCTION, "read").orElseThrow();
        Map<String, Node> inputs = new LinkedHashMap<>();
        read.parameters()
                .forEach(parameter -> parameter
                        .fallback()
                        .ifPresent(value -> inputs.put(parameter.name(), Node.constant((Scalar) value))));
        inputs.put("path", text(file));
        inputs.put("time", text("t"));
        inputs.put(Builtin.FOLDER, text(""));
        key.ifPresent(name -> inputs.put("key", text(name)));
        Map<String, Node> item = new LinkedHashMap<>();
        item.put("of", Node.of("read", read, inputs, Map.of(), key.stream().toList()));
        item.put("key", text("y"));
        return syntax(Syntax.ITEM, item);
    }

    /** The roots are declared as r0, r1 and so on. */
    static Execution execution(Path folder, int threads, Node... roots) {
        List<Program.Declaration> declarations = IntStream.range(0, roots.length)
                .mapToObj(i -> new Program.Declaration("r" + i, "let", roots[i]))
                .toList();
        return new Execution(
                new Program(
                        "spec",
                        folder,
                        List.of(),
                        Map.of(),
                        Map.of(),
                        0,
                        declarations,
                        List.of(),
                        Optional.empty(),
                        Map.of()),
                Setup.local(threads));
    }
}
