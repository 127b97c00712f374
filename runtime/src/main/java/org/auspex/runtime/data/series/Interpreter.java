package org.auspex.runtime.data.series;

import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.time.Calendar;
import org.auspex.runtime.data.time.Timeline;

/**
 * Evaluates a formula at one time by walking it.
 *
 * @param slots the values of the formula's slots
 */
public record Interpreter(Calendar calendar, Slots slots) {
    /** Supplies slots, at any time that a lag may ask for. */
    @FunctionalInterface
    public interface Slots {
        double at(int slot, long index);
    }

    /** For formulas without slots. */
    public static Interpreter on(Calendar calendar) {
        return new Interpreter(calendar, (slot, index) -> {
            throw new IllegalStateException("slot " + slot + " has no value");
        });
    }

    /** The value of a formula that {@link Formula#isTimeless}. */
    public static double valueOf(Formula formula, ToDoubleFunction<String> params) {
        return on(Calendar.COUNTING)
                .at(
                        formula.mapLeaves(leaf -> leaf instanceof Formula.Param param
                                ? new Formula.Constant(params.applyAsDouble(param.name()))
                                : leaf),
                        0);
    }

    /** NaN where an input is missing. */
    public double at(Formula formula, long index) {
        if (formula instanceof Formula.Binary binary) {
            return binary.operator().apply(at(binary.left(), index), at(binary.right(), index));
        } else if (formula instanceof Formula.Slot slot) {
            return slots.at(slot.number(), index);
        } else if (formula instanceof Formula.Constant constant) {
            return constant.value();
        } else if (formula instanceof Formula.Variable variable) {
            return variable.series().atIndex(index);
        } else if (formula instanceof Formula.Unary unary) {
            return unary.operator().apply(at(unary.operand(), index));
        } else if (formula instanceof Formula.Lag lag) {
            return at(lag.operand(), index - lag.steps());
        } else if (formula instanceof Formula.Titled titled) {
            return at(titled.operand(), index);
        } else if (formula instanceof Formula.Position position) {
            return (double) (index - position.first().orElseThrow() + 1);
        } else if (formula instanceof Formula.Time) {
            return calendar.time(index);
        } else if (formula instanceof Formula.Date date) {
            return calendar.time(calendar.indexOf(date.period()));
        } else if (formula instanceof Formula.Dated dated) {
            return dated.term().at(calendar, index);
        } else if (formula instanceof Formula.Cycle cycle) {
            Timeline known = cycle.component().times();
            long own = known.calendar().alignsWith(calendar)
                    ? index
                    : known.calendar().floorIndex(calendar.at(index).tick());
            long base = own > known.last() ? known.last() - cycle.period() + 1 : known.first();
            return cycle.component()
                    .atIndex(known.contains(own) ? own : base + Math.floorMod(own - base, cycle.period()));
        } else if (formula instanceof Formula.Rate rate) {
            return rate(rate.operand(), index);
        } else if (formula instanceof Formula.Delay) {
            // Only a solver knows the values between the times.
            return Double.NaN;
        } else if (formula instanceof Formula.Special) {
            throw Problem.inSpec("`" + formula.text() + "` has a meaning only in a system with `state` lines")
                    .failure();
        }
        throw new IllegalStateException(formula.text() + " has no value");
    }

    public double[] over(Formula formula, Timeline times) {
        double[] values = new double[times.length()];
        for (int i = 0; i < values.length; i++) {
            values[i] = at(formula, times.first() + i);
        }
        return values;
    }

    /** A central difference, one-sided at the ends and beside a gap. */
    private double rate(Formula operand, long index) {
        double before = at(operand, index - 1);
        double now = at(operand, index);
        double after = at(operand, index + 1);
        if (Double.isNaN(now)) {
            return now;
        } else if (Double.isNaN(before)) {
            return (after - now) / calendar.length(index, index + 1);
        }
        return Double.isNaN(after)
                ? (now - before) / calendar.length(index - 1, index)
                : (after - before) / calendar.length(index - 1, index + 1);
    }
}
