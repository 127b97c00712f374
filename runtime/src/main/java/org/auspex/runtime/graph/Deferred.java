package org.auspex.runtime.graph;

import java.util.Optional;
import org.auspex.runtime.data.problem.Interruption;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.library.table.Pending;
import org.auspex.runtime.library.table.Type;

/** Stops an evaluation that cannot go on yet: a check where a run would fit, or a task that lacks a gather's answer. */
public final class Deferred extends Interruption {
    private static final long serialVersionUID = 1L;

    private final transient Optional<Outline> outline;

    public Deferred() {
        this(Optional.empty());
    }

    Deferred(Optional<Outline> outline) {
        this.outline = outline;
    }

    /** What is known of the value that was not computed. */
    Pending pending() {
        return new Pending(Type.UNKNOWN, outline);
    }
}
