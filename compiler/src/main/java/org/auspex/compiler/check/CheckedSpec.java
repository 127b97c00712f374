package org.auspex.compiler.check;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.graph.Program;

/** A spec and its imports after checking. It is sound only if no error was reported. */
public record CheckedSpec(
        long seed,
        Map<String, Program.Pin> pins,
        List<Declared> declarations,
        List<Expected> expectations,
        Optional<Program.Layout> layout) {
    /** A declaration; {@code word} declared it. */
    public record Declared(String word, String name, Typed value) {}

    /** An {@code expect} line, with the expressions whose values a failure prints. */
    public record Expected(Typed condition, List<Typed> sides) {}
}
