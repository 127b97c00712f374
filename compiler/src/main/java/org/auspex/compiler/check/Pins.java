package org.auspex.compiler.check;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.library.table.Builtin;

/** Writes an earlier edition into the calls that name none, so that all later steps see them as if the spec had named it. */
final class Pins {
    private final Editions editions;
    private final Problems problems;
    private final Map<String, Optional<Integer>> asked = new HashMap<>();
    private final Map<String, Program.Pin> used = new TreeMap<>();

    Pins(Editions editions, Problems problems) {
        this.editions = editions;
        this.problems = problems;
    }

    /** The argument {@link Builtin#EDITION} for a call; empty for the newest. */
    Optional<Typed> editionFor(String operation, Builtin function, Span span) {
        int newest = function.newestEdition();
        int edition =
                newest == 1 ? 1 : asked.computeIfAbsent(operation, this::ask).orElse(newest);
        if (edition > newest) {
            problems.error(
                    span,
                    "the lock file asks for edition " + edition + " of `" + function.name()
                            + "`, but this Auspex has only " + newest,
                    "install a later Auspex, or take this one's editions with `auspex lock --upgrade`");
        }
        if (edition >= newest) {
            return Optional.empty();
        }
        used.put(operation, new Program.Pin(edition, newest));
        return Optional.of(new Typed.Constant(Scalar.of(edition), span));
    }

    private Optional<Integer> ask(String operation) {
        try {
            return editions.pinned(operation);
        } catch (Failure failure) {
            problems.add(failure.problem());
            return Optional.empty();
        }
    }

    Map<String, Program.Pin> used() {
        return used;
    }
}
