package org.auspex.runtime.data.problem;

import java.util.Optional;
import java.util.function.Supplier;

/** Carries a {@link Problem} out of a computation. It is an expected outcome, so it has no stack trace. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    Failure(Problem problem) {
        super(problem.message(), null, false, false);
        this.problem = problem;
    }

    /** The work's result, or nothing if it fails. */
    public static <T> Optional<T> attempt(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (Failure failure) {
            return Optional.empty();
        }
    }

    public Problem problem() {
        return problem;
    }
}
