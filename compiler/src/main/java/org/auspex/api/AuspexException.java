package org.auspex.api;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import org.auspex.runtime.data.problem.Problem;

/** A spec that is wrong, or data that it cannot be run on. The message is what the command would print. */
public final class AuspexException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean inSpec;

    AuspexException(Collection<Problem> problems) {
        super(problems.stream().map(Problem::render).collect(joining("\n")).strip());
        this.inSpec = problems.stream().anyMatch(problem -> problem.kind() == Problem.Kind.SPEC);
    }

    /** True if the spec is at fault, and false if the data are. */
    public boolean isInSpec() {
        return inSpec;
    }
}
