package org.auspex.runtime.data.problem;

/** Leaves an evaluation on purpose, to be caught by whoever started it. It is neither a failure nor a fault. */
public abstract class Interruption extends RuntimeException {
    private static final long serialVersionUID = 1L;

    protected Interruption() {
        super(null, null, false, false);
    }
}
