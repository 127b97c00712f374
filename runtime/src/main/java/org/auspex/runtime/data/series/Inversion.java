package org.auspex.runtime.data.series;

import static org.auspex.runtime.data.series.Calculus.constant;
import static org.auspex.runtime.data.series.Calculus.minus;
import static org.auspex.runtime.data.series.Calculus.over;
import static org.auspex.runtime.data.series.Calculus.plus;
import static org.auspex.runtime.data.series.Calculus.power;
import static org.auspex.runtime.data.series.Calculus.times;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.auspex.runtime.data.time.Timeline;
import org.jspecify.annotations.Nullable;

/**
 * Solves {@code left = right} for an unknown that stands once in {@code left}, by undoing one operation at a time. A
 * value outside the range of an operation is clamped to the range's edge, so the solution is monotone and never folds
 * back.
 *
 * @param hasPole whether the solution is infinite at such an edge, as that of {@code 1 / y} is
 */
public record Inversion(Formula solution, boolean hasPole) {
    /**
     * Empty when the unknown stands more than once, or under an operation that has no inverse.
     *
     * @param sign gives 1 for a part of {@code left} that is never negative in the data, -1 for one that is always
     *     negative, and 0 otherwise; it picks the branch of a power or a reciprocal
     */
    public static Optional<Inversion> solve(Formula left, Formula unknown, Formula right, ToIntFunction<Formula> sign) {
        if (occurrences(left, unknown) != 1) {
            return Optional.empty();
        }
        Formula rest = left;
        Formula solution = right;
        boolean hasPole = false;
        while (!rest.equals(unknown)) {
            Formula inner = rest.parts().stream()
                    .filter(part -> occurrences(part, unknown) == 1)
                    .findFirst()
                    .orElseThrow();
            hasPole |= hasPole(rest, inner);
            if (rest instanceof Formula.Unary unary) {
                solution = undo(unary.operator(), solution);
            } else if (rest instanceof Formula.Binary binary) {
                solution = inner.equals(binary.left())
                        ? undoLeft(binary, solution, sign)
                        : undoRight(binary, solution, sign);
            }
            if (solution == null) {
                return Optional.empty();
            }
            rest = inner;
        }
        return Optional.of(new Inversion(solution, hasPole));
    }

    /** What the solution clamps, given the right side: each is negative where that side is out of range. */
    public List<Formula> margins(Formula right) {
        return solution.find(Formula.Binary.class).stream()
                .filter(part -> part.operator() == Operator.MAX && occurrences(part.left(), right) > 0)
                .map(Formula.Binary::left)
                .toList();
    }

    /** Whether an operation only nears the edge of its range as one operand goes to infinity. */
    private static boolean hasPole(Formula operation, Formula operand) {
        if (!(operation instanceof Formula.Binary binary)) {
            return operation instanceof Formula.Unary unary && unary.operator() == Operator.EXP;
        }
        if (operand.equals(binary.left())) {
            return binary.operator() == Operator.POWER
                    && binary.right() instanceof Formula.Constant exponent
                    && exponent.value() < 0;
        }
        return binary.operator() == Operator.DIVIDE || binary.operator() == Operator.POWER;
    }

    /** The branch rule for {@link #solve}, judged on the values that parts take over some times. */
    public static ToIntFunction<Formula> signsOver(Timeline times) {
        return part -> {
            double[] values = Series.evaluate(part, times).present();
            if (Arrays.stream(values).allMatch(x -> x >= 0)) {
                return 1;
            }
            return Arrays.stream(values).allMatch(x -> x < 0) ? -1 : 0;
        };
    }

    /** How often the unknown stands at the present time: its lags and rates are other quantities. */
    public static int occurrences(Formula formula, Formula unknown) {
        if (formula.equals(unknown)) {
            return 1;
        }
        if (formula instanceof Formula.Lag || formula instanceof Formula.Delay || formula instanceof Formula.Rate) {
            return 0;
        }
        return formula.parts().stream()
                .mapToInt(part -> occurrences(part, unknown))
                .sum();
    }

    private static @Nullable Formula undo(Operator operator, Formula value) {
        return switch (operator) {
            case NEGATE -> minus(Calculus.ZERO, value);
            case LOG -> new Formula.Unary(Operator.EXP, value);
            case LOG10 -> power(constant(10), value);
            case EXP -> logarithm(value);
            case SQRT -> power(notNegative(value), constant(2));
            default -> null;
        };
    }

    private static @Nullable Formula undoLeft(Formula.Binary binary, Formula value, ToIntFunction<Formula> sign) {
        Formula other = binary.right();
        return switch (binary.operator()) {
            case ADD -> minus(value, other);
            case SUBTRACT -> plus(value, other);
            case MULTIPLY -> Calculus.isZero(other) ? null : over(value, other);
            case DIVIDE -> times(value, other);
            case POWER -> {
                if (!(other instanceof Formula.Constant exponent) || exponent.value() == 0) {
                    yield null;
                }
                Formula root = constant(1 / exponent.value());
                if (exponent.value() % 2 == 1) {
                    yield times(
                            new Formula.Unary(Operator.SIGN, value),
                            power(new Formula.Unary(Operator.ABS, value), root));
                }
                yield sign.applyAsInt(binary.left()) > 0 ? power(notNegative(value), root) : null;
            }
            default -> null;
        };
    }

    private static @Nullable Formula undoRight(Formula.Binary binary, Formula value, ToIntFunction<Formula> sign) {
        Formula other = binary.left();
        return switch (binary.operator()) {
            case ADD -> minus(value, other);
            case SUBTRACT -> minus(other, value);
            case MULTIPLY -> Calculus.isZero(other) ? null : over(value, other);
            case DIVIDE -> {
                int side = sign.applyAsInt(binary);
                yield side == 0 || Calculus.isZero(other)
                        ? null
                        : over(times(constant(side), other), notNegative(times(constant(side), value)));
            }
            case POWER ->
                other instanceof Formula.Constant base && base.value() > 0 && base.value() != 1
                        ? over(logarithm(value), constant(Math.log(base.value())))
                        : null;
            default -> null;
        };
    }

    private static Formula logarithm(Formula value) {
        return new Formula.Unary(Operator.LOG, notNegative(value));
    }

    private static Formula notNegative(Formula value) {
        return new Formula.Binary(Operator.MAX, value, constant(0));
    }
}
