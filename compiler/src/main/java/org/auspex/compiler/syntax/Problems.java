package org.auspex.compiler.syntax;

import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.auspex.runtime.data.problem.Place;
import org.auspex.runtime.data.problem.Problem;

/** The errors and warnings of one compilation. */
public final class Problems {
    private final Set<Problem> found = new LinkedHashSet<>();

    private final Set<Place> copied = new HashSet<>();

    /** A place in a function or in a list's rule gets one error, however often it is written out. */
    public void add(Problem problem) {
        Place place = problem.place();
        if (place == null
                || place.callers().isEmpty()
                || problem.kind() == Problem.Kind.WARNING
                || copied.add(place.within(List.of()))) {
            found.add(problem);
        }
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
