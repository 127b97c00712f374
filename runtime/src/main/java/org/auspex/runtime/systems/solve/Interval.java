package org.auspex.runtime.systems.solve;

import java.util.function.IntFunction;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;

/**
 * Bounds on the values that a formula takes while its slots range over intervals (Moore, 1966). They may be wider than
 * the truth but not narrower, so they can show that a stretch of time holds no switch, however short.
 */
record Interval(double low, double high) {
    private static final Interval ANY = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    private static final Interval TRUTH = new Interval(0, 1);

    static Interval between(double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? ANY : new Interval(Math.min(a, b), Math.max(a, b));
    }

    static Interval point(double value) {
        return between(value, value);
    }

    /** The formula is one of constants, operators and slots. */
    static Interval of(Formula formula, IntFunction<Interval> slots) {
        if (formula instanceof Formula.Slot slot) {
            return slots.apply(slot.number());
        } else if (formula instanceof Formula.Binary binary) {
            return of(binary.left(), slots).apply(binary.operator(), of(binary.right(), slots));
        } else if (formula instanceof Formula.Unary unary) {
            return of(unary.operand(), slots).apply(unary.operator());
        }
        return point(((Formula.Constant) formula).value());
    }

    private boolean isPoint() {
        return low == high;
    }

    private boolean holds(double value) {
        return low <= value && value <= high;
    }

    /** Whether it holds {@code phase} plus some multiple of {@code spacing}. */
    private boolean holdsOneOf(double phase, double spacing) {
        return Math.ceil((low - phase) / spacing) <= (high - phase) / spacing;
    }

    private Interval with(Interval other) {
        return new Interval(Math.min(low, other.low), Math.max(high, other.high));
    }

    private Interval atEnds(Operator operator) {
        return between(operator.apply(low), operator.apply(high));
    }

    private Interval atCorners(Operator operator, Interval other) {
        return between(operator.apply(low, other.low), operator.apply(low, other.high))
                .with(between(operator.apply(high, other.low), operator.apply(high, other.high)));
    }

    private Interval apply(Operator operator) {
        if (isPoint()) {
            return point(operator.apply(low));
        }
        return switch (operator) {
            case NOT -> TRUTH;
            case ABS -> holds(0) ? atEnds(operator).with(point(0)) : atEnds(operator);
            case SIN -> wave(operator, Math.PI / 2);
            case COS -> wave(operator, 0);
            case TAN -> holdsOneOf(Math.PI / 2, Math.PI) ? ANY : atEnds(operator);
            // The others are monotone.
            default -> atEnds(operator);
        };
    }

    private Interval wave(Operator operator, double crest) {
        Interval ends = atEnds(operator);
        return new Interval(
                holdsOneOf(crest + Math.PI, 2 * Math.PI) ? -1 : ends.low,
                holdsOneOf(crest, 2 * Math.PI) ? 1 : ends.high);
    }

    private Interval apply(Operator operator, Interval other) {
        if (isPoint() && other.isPoint()) {
            return point(operator.apply(low, other.low));
        }
        return switch (operator) {
            case ADD, SUBTRACT, MULTIPLY, MIN, MAX -> atCorners(operator, other);
            case DIVIDE -> other.holds(0) ? ANY : atCorners(operator, other);
            // A power is monotone in each operand on either side of a zero base.
            case POWER -> holds(0) ? atCorners(operator, other).with(aboutZero(other)) : atCorners(operator, other);
            case MOD -> ANY;
            case WHEN -> other.with(point(0));
            default -> TRUTH;
        };
    }

    private static Interval aboutZero(Interval exponent) {
        return exponent.low > 0 ? point(0) : ANY;
    }
}
