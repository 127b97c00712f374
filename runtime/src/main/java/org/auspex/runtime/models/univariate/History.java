package org.auspex.runtime.models.univariate;

import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Timeline;
import org.auspex.runtime.numerics.Statistics;

/**
 * What a method is fitted to: the transformed series from its first observed value to its last.
 *
 * @param label how the user wrote the series, such as {@code log(sales)}
 * @param values NaN where one is missing, which is never the first or the last; not to be changed
 * @param firstPosition the value of {@code t} at the first time
 * @param regressors the values of each of the method's regressors at the same times
 */
public record History(String label, Timeline times, double[] values, int firstPosition, double[][] regressors) {
    public int length() {
        return values.length;
    }

    /** The main seasonal period; 1 when there is no season. */
    public int period() {
        return times.calendar().period();
    }

    /** The number of values that are not missing. */
    public int count() {
        return Statistics.present(values).length;
    }

    /** Refuses a history with too few values for something, saying how many it needs. */
    public void require(int needed, String what) {
        if (count() < needed) {
            throw Problem.inData(what + " needs at least " + Wording.count(needed, "value") + ", and `" + label
                            + "` has " + count())
                    .failure();
        }
    }

    /** The seasonal period, which must exist. */
    public int requirePeriod(String what) {
        if (period() < 2) {
            throw Problem.inSpec(what + " needs a seasonal period, and "
                            + times.calendar().describe() + " data have none")
                    .hint("give one with `period:` in `read`")
                    .failure();
        }
        return period();
    }
}
