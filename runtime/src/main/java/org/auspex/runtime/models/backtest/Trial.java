package org.auspex.runtime.models.backtest;

import org.auspex.runtime.data.time.Period;

/**
 * One forecast value set against what happened.
 *
 * @param scale the mean absolute seasonal-naive error of the data known at the origin
 * @param lower the lower edge of the band at each of the backtest's levels
 */
record Trial(
        Period origin,
        int lead,
        Period time,
        double actual,
        double point,
        double scale,
        double[] lower,
        double[] upper) {
    double error() {
        return actual - point;
    }
}
