package org.auspex.runtime.data.problem;

import org.jspecify.annotations.Nullable;

/**
 * Something wrong with a spec or its data: what, where, and what to do about it.
 *
 * @param hint a suggestion, or empty
 * @param argument the parameter at fault, which lets the executor point at it rather than at the whole call
 * @param trace the stack trace of a fault, which only {@code --debug} shows; otherwise empty
 */
public record Problem(
        Kind kind, String message, String hint, @Nullable Place place, String argument, String trace, Cause cause) {
    /** What went wrong, where a caller depends on that. */
    public enum Cause {
        OTHER,
        /** A regressor has no values for the times that are asked for. */
        NO_FUTURE
    }

    public Problem(Kind kind, String message, String hint, @Nullable Place place, String argument, String trace) {
        this(kind, message, hint, place, argument, trace, Cause.OTHER);
    }

    public Problem from(Cause why) {
        return new Problem(kind, message, hint, place, argument, trace, why);
    }

    /** Whose fault it is; this decides the exit code. */
    public enum Kind {
        WARNING,
        SPEC,
        DATA,
        /** Ours. */
        FAULT
    }

    public static Problem inSpec(String message) {
        return new Problem(Kind.SPEC, message, "", null, "", "");
    }

    public static Problem inData(String message) {
        return new Problem(Kind.DATA, message, "", null, "", "");
    }

    public static Problem warning(String message) {
        return new Problem(Kind.WARNING, message, "", null, "", "");
    }

    public Problem hint(String suggestion) {
        return new Problem(kind, message, suggestion, place, argument, trace, cause);
    }

    public Problem at(@Nullable Place where) {
        return new Problem(kind, message, hint, where, argument, trace, cause);
    }

    public Problem about(String parameter) {
        return new Problem(kind, message, hint, place, parameter, trace, cause);
    }

    /** The same problem, with words in front that say what was being done. */
    public Problem during(String activity) {
        return new Problem(kind, activity + ": " + message, hint, place, argument, trace, cause);
    }

    public Failure failure() {
        return new Failure(this);
    }

    /** The problem as the terminal shows it, with the source line underlined. */
    public String render() {
        StringBuilder text = new StringBuilder(kind == Kind.WARNING ? "warning: " : "error: ");
        text.append(Wording.printable(message)).append('\n');
        if (place != null && place.column() > 0) {
            return text.append(Excerpt.underline(place, Wording.printable(hint)))
                    .append(Excerpt.callers(place))
                    .toString();
        }
        if (place != null) {
            text.append("  --> ").append(place).append('\n');
        }
        if (!hint.isEmpty()) {
            text.append("  hint: ").append(Wording.printable(hint)).append('\n');
        }
        return text.toString();
    }
}
