package org.auspex.runtime.data.series;

import java.util.function.UnaryOperator;

/** Symbolic derivatives, simplified just enough that a derivative of zero is recognised. */
public final class Calculus {
    public static final Formula ZERO = constant(0);
    public static final Formula ONE = constant(1);

    private Calculus() {}

    /** The partial derivative with respect to a leaf: a param, a slot or a variable. */
    public static Formula derivative(Formula formula, Formula leaf) {
        if (formula.equals(leaf)) {
            return ONE;
        } else if (formula instanceof Formula.Titled titled) {
            return derivative(titled.operand(), leaf);
        } else if (formula instanceof Formula.Unary unary) {
            Formula inner = derivative(unary.operand(), leaf);
            return isZero(inner) ? inner : times(outer(unary), inner);
        } else if (formula instanceof Formula.Binary binary) {
            return ofBinary(binary, derivative(binary.left(), leaf), derivative(binary.right(), leaf));
        } else if (leaf instanceof Formula.Param && !formula.parts().isEmpty()) {
            // A param is the same at all times, so it passes through a lag or a rate.
            Formula inner = derivative(formula.parts().get(0), leaf);
            return isZero(inner) ? inner : formula.mapParts(part -> inner);
        }
        return ZERO;
    }

    /** The derivative in a direction, given how each leaf changes. A delay's own length is taken to stand still. */
    public static Formula along(Formula formula, UnaryOperator<Formula> changeOfLeaf) {
        if (formula.parts().isEmpty()) {
            return changeOfLeaf.apply(formula);
        }
        Formula inner = along(formula.parts().get(0), changeOfLeaf);
        if (formula instanceof Formula.Binary binary) {
            return ofBinary(binary, inner, along(binary.right(), changeOfLeaf));
        } else if (isZero(inner) || formula instanceof Formula.Titled) {
            return inner;
        } else if (formula instanceof Formula.Delay delay) {
            return new Formula.Delay(inner, delay.length());
        }
        return formula instanceof Formula.Unary unary ? times(outer(unary), inner) : formula.mapParts(part -> inner);
    }

    private static Formula outer(Formula.Unary unary) {
        Formula x = unary.operand();
        return switch (unary.operator()) {
            case NEGATE -> constant(-1);
            case LOG -> over(ONE, x);
            case LOG10 -> over(constant(1 / Math.log(10)), x);
            case EXP -> unary;
            case SQRT -> over(constant(0.5), unary);
            case ABS -> new Formula.Unary(Operator.SIGN, x);
            case SIN -> new Formula.Unary(Operator.COS, x);
            case COS -> minus(ZERO, new Formula.Unary(Operator.SIN, x));
            case TAN -> plus(ONE, times(unary, unary));
            case ATAN -> over(ONE, plus(ONE, times(x, x)));
            case TANH -> minus(ONE, times(unary, unary));
            default -> ZERO;
        };
    }

    private static Formula ofBinary(Formula.Binary binary, Formula dx, Formula dy) {
        Formula x = binary.left();
        Formula y = binary.right();
        return switch (binary.operator()) {
            case ADD -> plus(dx, dy);
            case SUBTRACT -> minus(dx, dy);
            case MULTIPLY -> plus(times(dx, y), times(x, dy));
            case DIVIDE -> minus(over(dx, y), over(times(x, dy), times(y, y)));
            case POWER ->
                plus(
                        times(times(y, power(x, minus(y, ONE))), dx),
                        times(times(binary, new Formula.Unary(Operator.LOG, x)), dy));
            case MIN -> select(Operator.AT_MOST, Operator.GREATER, binary, dx, dy);
            case MAX -> select(Operator.AT_LEAST, Operator.LESS, binary, dx, dy);
            case WHEN -> isZero(dy) ? dy : new Formula.Binary(Operator.WHEN, x, dy);
            case MOD -> minus(dx, times(new Formula.Unary(Operator.FLOOR, over(x, y)), dy));
            default -> ZERO;
        };
    }

    private static Formula select(Operator takesLeft, Operator takesRight, Formula.Binary of, Formula dx, Formula dy) {
        return plus(
                times(new Formula.Binary(takesLeft, of.left(), of.right()), dx),
                times(new Formula.Binary(takesRight, of.left(), of.right()), dy));
    }

    /** One of two formulas, as a condition says. The other may be missing or infinite. */
    public static Formula either(Formula condition, Formula ifSo, Formula otherwise) {
        return new Formula.Binary(
                Operator.ADD,
                new Formula.Binary(Operator.WHEN, condition, ifSo),
                new Formula.Binary(Operator.WHEN, new Formula.Unary(Operator.NOT, condition), otherwise));
    }

    public static Formula constant(double value) {
        return new Formula.Constant(value);
    }

    public static boolean isZero(Formula formula) {
        return formula instanceof Formula.Constant constant && constant.value() == 0;
    }

    public static Formula plus(Formula x, Formula y) {
        if (isZero(x)) {
            return y;
        }
        return isZero(y) ? x : folded(Operator.ADD, x, y);
    }

    public static Formula minus(Formula x, Formula y) {
        if (isZero(x) && !(y instanceof Formula.Constant)) {
            return new Formula.Unary(Operator.NEGATE, y);
        }
        return isZero(y) ? x : folded(Operator.SUBTRACT, x, y);
    }

    public static Formula times(Formula x, Formula y) {
        if (isZero(x) || isZero(y)) {
            return ZERO;
        }
        if (x.equals(ONE)) {
            return y;
        }
        return y.equals(ONE) ? x : folded(Operator.MULTIPLY, x, y);
    }

    public static Formula over(Formula x, Formula y) {
        return isZero(x) || y.equals(ONE) ? x : folded(Operator.DIVIDE, x, y);
    }

    public static Formula power(Formula x, Formula y) {
        return y.equals(ONE) ? x : folded(Operator.POWER, x, y);
    }

    private static Formula folded(Operator operator, Formula x, Formula y) {
        return x instanceof Formula.Constant a && y instanceof Formula.Constant b
                ? constant(operator.apply(a.value(), b.value()))
                : new Formula.Binary(operator, x, y);
    }
}
