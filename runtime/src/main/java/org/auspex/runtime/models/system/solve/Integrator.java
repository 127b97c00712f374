package org.auspex.runtime.models.system.solve;

/** Carries states forward. A member that cannot be carried becomes NaN. */
public interface Integrator {
    void advance(double period, Drive drive);

    /** Whether stability, rather than accuracy, has held the step down. */
    default boolean metStiffness() {
        return false;
    }
}
