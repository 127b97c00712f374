package org.auspex.compiler.syntax;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** The errors and warnings of one compilation. */
public final class Problems {
    private final Set<Problem> found = new LinkedHashSet<>();

    public void add(Problem problem) {
        found.add(problem);
    }

    public void error(Span span, String message, String hint) {
        add(Problem.inSpec(message).hint(hint).at(span.place()));
    }

    public void warn(Span span, String message, String hint) {
        add(Problem.warning(message).hint(hint).at(span.place()));
    }

    public boolean hasErrors() {
        return found.stream().anyMatch(problem -> problem.kind() != Problem.Kind.WARNING);
    }

    /** In the order of the text. */
    public List<Problem> all() {
        return found.stream()
                .sorted(Comparator.comparing(
                        Problem::place,
                        Comparator.nullsFirst(Comparator.comparing(Place::file)
                                .thenComparingInt(Place::line)
                                .thenComparingInt(Place::column))))
                .toList();
    }
}
