package org.auspex.runtime.systems.estimation;

/** The scale on which a variable's misses are measured: that of its logarithm, or its own over a unit. */
record ErrorScale(boolean log, double unit) {
    double to(double value) {
        return log ? StrictMath.log(value) : value / unit;
    }

    double from(double scaled) {
        return log ? StrictMath.exp(scaled) : scaled * unit;
    }

    /** A value after a change on this scale. */
    double moved(double value, double change) {
        return log ? value * StrictMath.exp(change) : value + change * unit;
    }
}
