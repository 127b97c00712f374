package org.auspex.runtime.methods.boosting;

/**
 * Deals a panel's targets into three folds by their distance from the end of their series, in blocks, so that a model which is
 * judged on one fold has not seen those days in any other row or series.
 */
record Folds(int block) {
    static final int COUNT = 3;

    /** In place of a fold: with none left out. */
    static final int NONE = COUNT;

    /** {@code span} is the distance from the earliest target to the end. */
    static Folds over(int span, int horizon) {
        return new Folds(Math.max(1, Math.min(Math.max(horizon, span / 48), span / COUNT)));
    }

    int of(int stepsBeforeLast) {
        return stepsBeforeLast / block % COUNT;
    }
}
