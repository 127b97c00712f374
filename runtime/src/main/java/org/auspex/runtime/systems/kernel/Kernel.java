package org.auspex.runtime.systems.kernel;

/** Compiled assignments that work on many ensemble members at once. */
public interface Kernel {
    /**
     * Runs every assignment, in order, for each lane.
     *
     * @param registers one array for each register, with the members side by side
     */
    void run(double[][] registers, int lanes);
}
