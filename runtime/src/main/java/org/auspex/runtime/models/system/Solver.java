package org.auspex.runtime.models.system;

import java.util.OptionalDouble;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.value.Value;

/**
 * The classical fourth-order Runge-Kutta method.
 *
 * @param step in the calendar's unit; when empty, a quarter of the data's spacing
 */
public record Solver(OptionalDouble step) implements Value {
    private static final int USUAL_STEPS = 4;
    private static final int MOST_STEPS = 100_000;

    /** The number of steps in one period. They must fill it, or the results would fall between the data's times. */
    int stepsPerPeriod(Calendar calendar) {
        if (step.isEmpty()) {
            return USUAL_STEPS;
        }
        double ratio = calendar.stepLength() / step.getAsDouble();
        long whole = Math.round(ratio);
        if (whole > MOST_STEPS) {
            throw Problem.inSpec(
                            "this step is too small: a period may have at most " + Wording.count(MOST_STEPS, "step"))
                    .about("solver")
                    .failure();
        }
        if (whole < 1 || Math.abs(ratio - (double) whole) > 1e-6 * ratio) {
            throw Problem.inSpec("a step of " + Numbers.brief(step.getAsDouble())
                            + " does not divide the data's spacing of " + Numbers.brief(calendar.stepLength()))
                    .hint("try `step: " + Numbers.brief(calendar.stepLength()) + " / " + Math.max(1, whole) + "`")
                    .about("solver")
                    .failure();
        }
        return (int) whole;
    }
}
