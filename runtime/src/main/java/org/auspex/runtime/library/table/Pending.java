package org.auspex.runtime.library.table;

import java.util.Optional;
import java.util.function.Supplier;
import org.auspex.runtime.data.problem.Interruption;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Outline;

/**
 * Stands for an argument that is not known yet: in the compiler, one that needs data; in a check, one that needs a fit.
 *
 * @param type as far as the compiler knows it
 * @param outline as far as a check does
 */
public record Pending(Type type, Optional<Outline> outline) implements Value {
    public static final Pending BLANK = new Pending(Type.UNKNOWN, Optional.empty());

    /** Leaves a rule or a body that asks for such an argument, or for a run where there is none. */
    public static final class Needed extends Interruption {
        private static final long serialVersionUID = 1L;
    }

    /** The work's result, unless it needs something that is not known yet. */
    public static <T> Optional<T> attempt(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (Needed later) {
            return Optional.empty();
        }
    }
}
