package org.auspex.runtime.methods.boosting;

import java.util.function.ToDoubleFunction;

/**
 * One column of the table that is learned from.
 *
 * @param driver what it speaks of, for the report: {@link #LEVEL}, a season, the year or a regressor's number from {@link #REGRESSORS}
 */
record Feature(int driver, ToDoubleFunction<Situation> value) {
    static final int LEVEL = 0;
    static final int SEASON = 1;
    static final int LONG_SEASON = 2;
    static final int YEAR = 3;
    static final int REGRESSORS = 4;
}
