package org.auspex.runtime.systems.solve;

import java.util.Collections;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import org.auspex.runtime.data.series.Calculus;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Interpreter;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.numerics.Statistics;

/**
 * A place where rates stop being smooth. Its mode is its guard, rounded: {@code x > 3} has the guard x - 3, and the sign
 * of that as its mode. A step is taken with every mode held, so that it solves smooth equations, and ends where one changes.
 *
 * @param mode the register that holds the mode
 * @param rounding {@code SIGN}, {@code FLOOR}, {@code CEIL} or {@code ROUND}
 * @param guard a smooth formula of states, inputs, params and earlier switches' modes
 * @param gradient the guard's derivative by each state and input that it reads, by register
 * @param ofState false if its times can be told without solving the equations
 */
record Switch(int mode, Operator rounding, Formula guard, Kind kind, boolean ofState, Map<Integer, Formula> gradient) {
    /** What happens to the rates, from the mildest. */
    enum Kind {
        /** Nothing, but a smooth pulse may peak here, and a step that ends here cannot miss it. */
        LANDMARK,
        KINK,
        JUMP
    }

    /** A guard of states must pass its boundary by this share of its terms, or rounding errors could switch it forever. */
    private static final double ROUNDING_ERROR = 4e-15;

    /** How many stretches that end in the same mode are halved, because bounds cannot rule out a visit to another. */
    private static final int DOUBTS_OF_TIME = 2000;

    private static final int DOUBTS_OF_STATE = 60;

    /** As a share of how far the guard moves in the step. */
    private static final double MOST_DRIFT = 0.01;

    private static final double RESOLUTION = 1e-18;

    static double value(Formula formula, IntToDoubleFunction registers) {
        return new Interpreter(Calendar.COUNTING, (slot, unused) -> registers.applyAsDouble(slot)).at(formula, 0);
    }

    double guardAt(Course course, double time) {
        return value(guard, register -> course.at(register, time));
    }

    double modeAt(Course course, double time) {
        return rounding.apply(guardAt(course, time));
    }

    /** The first time after {@code from}, and up to {@code to}, at which the guard is out of the mode that is held. */
    OptionalDouble firstChange(Course course, double from, double to) {
        return new Search(course, from, to).within(from, to);
    }

    /** The value of the guard, nearest to a given one, at which the mode changes. */
    double boundaryNear(double value) {
        return switch (rounding) {
            case SIGN -> 0;
            case ROUND -> Math.floor(value) + 0.5;
            default -> Math.rint(value);
        };
    }

    /**
     * Whether another guard is on the same boundary at a point, as those of {@code x > 50} and {@code x / 100 < 0.5} are at
     * 50: 1 if it rises with this one, -1 if it falls, and 0 if its boundary is another.
     */
    double orientationOf(Switch other, IntToDoubleFunction point) {
        if (Collections.disjoint(gradient.keySet(), other.gradient.keySet())) {
            return 0;
        }
        Set<Integer> registers = new TreeSet<>(gradient.keySet());
        registers.addAll(other.gradient.keySet());
        double[] own = slopes(registers, point);
        double[] theirs = other.slopes(registers, point);
        double ratio = Statistics.dot(own, theirs) / Statistics.dot(own, own);
        boolean parallel = ratio * Statistics.dot(own, theirs) >= (1 - 1e-12) * Statistics.dot(theirs, theirs);
        double apart = Math.abs(other.offset(point) - ratio * offset(point));
        return parallel
                        && apart
                                <= 1e-12
                                        * (sizeOfTerms(other.guard, point)
                                                + Math.abs(ratio) * sizeOfTerms(guard, point))
                ? Math.signum(ratio)
                : 0;
    }

    private double[] slopes(Set<Integer> registers, IntToDoubleFunction point) {
        return registers.stream()
                .mapToDouble(register -> value(gradient.getOrDefault(register, Calculus.ZERO), point))
                .toArray();
    }

    private double offset(IntToDoubleFunction point) {
        double value = value(guard, point);
        return value - boundaryNear(value);
    }

    private static double sizeOfTerms(Formula formula, IntToDoubleFunction registers) {
        if (formula instanceof Formula.Binary sum
                && (sum.operator() == Operator.ADD || sum.operator() == Operator.SUBTRACT)) {
            return sizeOfTerms(sum.left(), registers) + sizeOfTerms(sum.right(), registers);
        }
        return Math.abs(value(formula, registers));
    }

    /** Bisection that goes left first, and passes over a stretch only if the guard's bounds clear it. */
    private final class Search {
        private final Course course;
        private final double held;
        private final double margin;
        private int doubts = ofState ? DOUBTS_OF_STATE : DOUBTS_OF_TIME;

        Search(Course course, double from, double to) {
            this.course = course;
            this.held = course.at(mode, from);
            double start = guardAt(course, from);
            // A solution that leaves a boundary may have drifted to the wrong side of it, by the error of its steps.
            double drift = rounding.apply(start) == held
                    ? 0
                    : Math.min(
                            Math.abs(start - boundaryNear(start)), MOST_DRIFT * Math.abs(guardAt(course, to) - start));
            this.margin = ofState
                    ? 2 * drift + ROUNDING_ERROR * sizeOfTerms(guard, register -> course.at(register, from))
                    : 0;
        }

        /** Merely touching zero is no change of sign. */
        private boolean isOutside(double value) {
            boolean touches = rounding == Operator.SIGN && Math.abs(value) <= margin;
            return !touches && (rounding.apply(value + margin) < held || rounding.apply(value - margin) > held);
        }

        OptionalDouble within(double from, double to) {
            double middle = from + (to - from) / 2;
            boolean indivisible = to - from < RESOLUTION || middle <= from || middle >= to;
            if (isOutside(guardAt(course, to))) {
                if (indivisible) {
                    return OptionalDouble.of(to);
                }
            } else if (indivisible || !isInDoubt(from, to)) {
                return OptionalDouble.empty();
            }
            OptionalDouble early = within(from, middle);
            return early.isPresent() ? early : within(middle, to);
        }

        private boolean isInDoubt(double from, double to) {
            Interval bounds = Interval.of(guard, register -> course.over(register, from, to));
            return (isOutside(bounds.low()) || isOutside(bounds.high())) && doubts-- > 0;
        }
    }
}
