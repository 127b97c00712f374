package org.auspex.runtime.methods.smoothing;

/** A linear recursion that predicts the next value and then learns it. */
interface Smoother {
    /** NaN while too few values have been seen. */
    double predict();

    /** Takes the next value, or NaN for a missing one. */
    void learn(double value);

    Smoother copy();
}
