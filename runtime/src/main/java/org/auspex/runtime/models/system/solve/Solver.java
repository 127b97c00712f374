package org.auspex.runtime.models.system.solve;

import java.util.OptionalDouble;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.value.Value;

/** The choice of a method for differential equations. */
public sealed interface Solver extends Value {
    Integrator integrator(Motion motion, Calendar calendar);

    /** The number of steps in one period, at the least. It refuses a step that does not fit the calendar. */
    int stepsPerPeriod(Calendar calendar);

    String summary(Calendar calendar);

    /** Dormand and Prince's pair of orders 5 and 4, with a relative tolerance for the error of each step. */
    record Adaptive(double tolerance) implements Solver {
        public static final double USUAL_TOLERANCE = 1e-8;

        @Override
        public Integrator integrator(Motion motion, Calendar calendar) {
            return new DormandPrince(motion, tolerance);
        }

        @Override
        public int stepsPerPeriod(Calendar calendar) {
            return 1;
        }

        @Override
        public String summary(Calendar calendar) {
            return "Dormand-Prince 5(4), tolerance " + Numbers.brief(tolerance);
        }
    }

    /**
     * The classical fourth-order Runge-Kutta method.
     *
     * @param step in the calendar's unit; when empty, a quarter of the data's spacing
     */
    record Fixed(OptionalDouble step) implements Solver {
        private static final int USUAL_STEPS = 4;
        private static final int MOST_STEPS = 100_000;

        private double length(Calendar calendar) {
            return step.orElse(calendar.stepLength() / USUAL_STEPS);
        }

        @Override
        public Integrator integrator(Motion motion, Calendar calendar) {
            return new RungeKutta(motion, length(calendar));
        }

        /** The steps must fill the period, or the results would fall between the data's times. */
        @Override
        public int stepsPerPeriod(Calendar calendar) {
            double ratio = calendar.stepLength() / length(calendar);
            long whole = Math.round(ratio);
            if (whole > MOST_STEPS) {
                throw Problem.inSpec("this step is too small: a period may have at most "
                                + Wording.count(MOST_STEPS, "step"))
                        .about("solver")
                        .failure();
            }
            if (whole < 1 || Math.abs(ratio - (double) whole) > 1e-6 * ratio) {
                throw Problem.inSpec("a step of " + Numbers.brief(length(calendar))
                                + " does not divide the data's spacing of " + Numbers.brief(calendar.stepLength()))
                        .hint("try `step: " + Numbers.brief(calendar.stepLength()) + " / " + Math.max(1, whole) + "`")
                        .about("solver")
                        .failure();
            }
            return (int) whole;
        }

        @Override
        public String summary(Calendar calendar) {
            return "Runge-Kutta 4, step " + Numbers.brief(length(calendar));
        }
    }
}
