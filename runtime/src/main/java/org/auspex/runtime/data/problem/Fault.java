package org.auspex.runtime.data.problem;

import java.io.PrintWriter;
import java.io.StringWriter;

/**
 * Carries a fault of Auspex itself, or of the engine under it. It is not a {@link Failure}, so nothing that passes over
 * bad data can catch it: it ends every result that needs the faulty one.
 */
public final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    public Fault(Problem problem, Throwable cause) {
        super(problem.message(), cause);
        this.problem = problem;
    }

    /** The problem to report for an exception that nothing expected; {@code what} is the work that it stopped. */
    public static Problem unexpected(String what, Throwable cause) {
        return of(what + " failed unexpectedly", cause)
                .hint("this is a fault in Auspex; run with --debug and report what it prints");
    }

    /** The problem to report for an exception from an engine. */
    public static Problem of(String message, Throwable cause) {
        StringWriter trace = new StringWriter();
        cause.printStackTrace(new PrintWriter(trace));
        return new Problem(Problem.Kind.FAULT, message, "", null, "", trace.toString());
    }

    public Problem problem() {
        return problem;
    }
}
