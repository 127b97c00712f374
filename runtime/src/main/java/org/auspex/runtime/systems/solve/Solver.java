package org.auspex.runtime.systems.solve;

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

    /** The same method for results at another spacing than 1, which must not make it coarser. */
    Solver forSpacing(double spacing);

    /** The same method, at least as exact as a tolerance if it has one. */
    default Solver within(double tolerance) {
        return this instanceof Adaptive own ? own.within(Math.min(own.tolerance(), tolerance), own.absolute()) : this;
    }

    /** The same method with another tolerance and limit on its steps, for a search that meets wild params. */
    default Solver rough(double tolerance, int mostSteps) {
        return this instanceof Adaptive own ? new Adaptive(tolerance, own.absolute(), mostSteps, own.judged()) : this;
    }

    /** The same method, whose steps are chosen for some of the first states alone. */
    default Solver judging(int states) {
        return this instanceof Adaptive own
                ? new Adaptive(own.tolerance(), own.absolute(), own.mostSteps(), states)
                : this;
    }

    /** Dormand and Prince's pair of orders 5 and 4, or {@link Rosenbrock} where that meets stiffness. A step may be wrong by {@code absolute + tolerance * |state|}.
     *
     * @param mostSteps in a unit of time, or in a period if that is shorter
     * @param judged the error of only so many of the first states is controlled
     */
    record Adaptive(double tolerance, double absolute, int mostSteps, int judged) implements Solver {
        public static final Adaptive USUAL = new Adaptive(1e-8, 0, 20_000, Integer.MAX_VALUE);

        public Adaptive within(double relativeError, double absoluteError) {
            return new Adaptive(relativeError, absoluteError, mostSteps, judged);
        }

        @Override
        public Integrator integrator(Motion motion, Calendar calendar) {
            return new Stepper(motion, Tableau.DORMAND_PRINCE, this, Double.POSITIVE_INFINITY);
        }

        @Override
        public Solver forSpacing(double spacing) {
            return this;
        }

        @Override
        public int stepsPerPeriod(Calendar calendar) {
            return 1;
        }

        @Override
        public String summary(Calendar calendar) {
            return "Dormand-Prince 5(4), tolerance " + Numbers.brief(tolerance)
                    + (absolute > 0 ? ", absolute " + Numbers.brief(absolute) : "");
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

        /** A step is split where a rate jumps or a pulse begins. A kink in a state alone costs too little to forgo the fast loop. */
        @Override
        public Integrator integrator(Motion motion, Calendar calendar) {
            boolean split = motion.switches().stream()
                    .flatMap(switches -> switches.all().stream())
                    .anyMatch(one ->
                            one.kind() == Switch.Kind.JUMP || (one.kind() == Switch.Kind.KINK && !one.ofState()));
            return split || motion.delays().isPresent()
                    ? new Stepper(motion, Tableau.CLASSICAL, Adaptive.USUAL, length(calendar))
                    : new RungeKutta(motion, length(calendar));
        }

        @Override
        public Solver forSpacing(double spacing) {
            return step.isPresent() || spacing <= 1
                    ? this
                    : new Fixed(OptionalDouble.of(spacing / Math.ceil(spacing * USUAL_STEPS)));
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
