package org.auspex.runtime.systems.solve;

/** Carries states forward. A member that cannot be carried becomes NaN. */
public interface Integrator {
    /** What has hindered some member. */
    enum Trouble {
        NONE,
        /** Stability, rather than accuracy, has held the step down, and there is no Jacobian for an implicit method. */
        STIFFNESS,
        /** The rates switch or swing too often to be followed. */
        TOO_MANY_STEPS
    }

    void advance(double period, Drive drive);

    /** Whether some member was stiff, and was carried by an implicit method. */
    default boolean wentImplicit() {
        return false;
    }

    default Trouble trouble() {
        return Trouble.NONE;
    }
}
