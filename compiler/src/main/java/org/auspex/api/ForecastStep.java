package org.auspex.api;

import java.util.Map;

/**
 * The forecast of one variable at one time: a row of a forecast's CSV file. What cannot be estimated is NaN.
 *
 * @param time in ISO form
 * @param control the path with no noise and no perturbation
 * @param bands by level, such as 95.0
 */
public record ForecastStep(
        String variable, String time, double mean, double median, double sd, double control, Map<Double, Band> bands) {
    /** A central interval. */
    public record Band(double lower, double upper) {}
}
