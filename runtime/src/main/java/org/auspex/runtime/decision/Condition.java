package org.auspex.runtime.decision;

import java.util.Comparator;
import java.util.stream.LongStream;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;

/** A comparison that must hold, with the values of its sides in one trial. Of series, they are those at the worst time. */
public record Condition(String text, Operator comparison, double left, double right) implements Value {
    private static final double ROUNDING = 1e-12;

    public static Condition of(String text, Operator comparison, Value left, Value right) {
        if (!(Arithmetic.apply(Operator.SUBTRACT, left, right) instanceof Series gaps) || gaps.isTimeless()) {
            return new Condition(text, comparison, numberOf(left, text), numberOf(right, text));
        }
        return LongStream.rangeClosed(gaps.times().first(), gaps.times().last())
                .filter(index -> !Double.isNaN(gaps.atIndex(index)))
                .mapToObj(index -> {
                    double limit = right instanceof Series series && !series.isTimeless()
                            ? series.atIndex(index)
                            : numberOf(right, text);
                    return new Condition(text, comparison, limit + gaps.atIndex(index), limit);
                })
                .max(Comparator.comparingDouble(Condition::miss))
                .orElse(new Condition(text, comparison, Double.NaN, Double.NaN));
    }
    /** A truth is 1 or 0, and a series of one value that value. */
    public static double numberOf(Value value, String text) {
        if (value instanceof NumberValue number) {
            return number.number();
        } else if (value instanceof TruthValue truth) {
            return truth.truth() ? 1 : 0;
        } else if (value instanceof Series series && series.length() == 1) {
            return series.isTimeless() ? ((NumberValue) series.asNumber()).number() : series.get(0);
        }
        throw Problem.inSpec("`" + Wording.shortened(text) + "` must be one number")
                .hint("pick a time with `[ ]`, or take its `sum`, `mean` or `last`")
                .failure();
    }

    boolean isEquality() {
        return comparison == Operator.EQUAL;
    }
    /** Above zero where an inequality fails; for an equality, the difference. */
    double excess() {
        double gap = comparison == Operator.AT_LEAST || comparison == Operator.GREATER ? right - left : left - right;
        if (!(Math.abs(gap) <= ROUNDING * Math.abs(right))) {
            return gap;
        }
        return comparison == Operator.LESS || comparison == Operator.GREATER ? Double.MIN_NORMAL : 0;
    }

    double miss() {
        return isEquality() ? Math.abs(excess()) : excess();
    }
}
