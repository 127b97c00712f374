package org.auspex.runtime.data.series;

import java.util.List;
import java.util.stream.Collectors;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.time.Unit;

/** Writes a formula in the language's syntax, with no more brackets than it needs. */
public final class FormulaText {
    private FormulaText() {}

    static String of(Formula formula) {
        if (formula instanceof Formula.Binary binary) {
            return binary(binary);
        } else if (formula instanceof Formula.Unary unary) {
            Operator operator = unary.operator();
            if (operator.precedence() == Operator.ATOM) {
                return operator.symbol() + "(" + of(unary.operand()) + ")";
            }
            return (operator == Operator.NOT ? "not " : "-") + operand(unary.operand(), operator.precedence());
        } else if (formula instanceof Formula.Constant constant) {
            return constant.value() == Math.PI ? "pi" : Numbers.brief(constant.value());
        } else if (formula instanceof Formula.Variable variable) {
            return variable.name();
        } else if (formula instanceof Formula.Param param) {
            return param.name();
        } else if (formula instanceof Formula.Element element) {
            return of(element.owner()) + "[" + of(element.index()) + "]";
        } else if (formula instanceof Formula.Lag lag) {
            return "lag(" + of(lag.operand()) + (lag.steps() == 1 ? "" : ", " + lag.steps()) + ")";
        } else if (formula instanceof Formula.Delay delay) {
            return "lag(" + of(delay.operand()) + ", " + of(delay.length()) + ")";
        } else if (formula instanceof Formula.Special special
                && special.function().equals("jump")
                && special.arguments().size() > 1) {
            return special.arguments().stream()
                    .skip(1)
                    .map(FormulaText::of)
                    .collect(Collectors.joining(
                            ", ", "jump(" + of(special.arguments().get(0)) + ", at: [", "])"));
        } else if (formula instanceof Formula.Special special) {
            return special.arguments().stream()
                    .map(FormulaText::of)
                    .collect(Collectors.joining(", ", special.function() + "(", ")"));
        } else if (formula instanceof Formula.Rate rate) {
            return "d(" + of(rate.operand()) + ")";
        } else if (formula instanceof Formula.Titled titled) {
            return titled.text();
        } else if (formula instanceof Formula.Date date) {
            return date.period().unit() == Unit.NUMBER ? date.period().toString() : "\"" + date.period() + "\"";
        } else if (formula instanceof Formula.Dated dated) {
            return dated.term().text();
        } else if (formula instanceof Formula.Slot slot) {
            return "#" + slot.number();
        } else if (formula instanceof Formula.Position) {
            return "t";
        }
        return formula instanceof Formula.Time ? "time" : "values";
    }

    /** The formula as one factor of a product. */
    public static String factor(Formula formula) {
        return operand(formula, Operator.MULTIPLY.precedence());
    }

    /** The formula as it can stand anywhere. */
    static String atom(Formula formula) {
        return operand(formula, Operator.ATOM);
    }

    /** The three parts of what {@link Calculus#either} makes; none for any other formula. */
    private static List<Formula> choice(Formula formula) {
        return formula instanceof Formula.Binary sum
                        && sum.left() instanceof Formula.Binary first
                        && sum.right() instanceof Formula.Binary second
                        && first.operator() == Operator.WHEN
                        && formula.equals(Calculus.either(first.left(), first.right(), second.right()))
                ? List.of(first.left(), first.right(), second.right())
                : List.of();
    }

    private static String binary(Formula.Binary binary) {
        if (!choice(binary).isEmpty()) {
            return choice(binary).stream().map(FormulaText::of).collect(Collectors.joining(", ", "if(", ")"));
        }
        Operator operator = binary.operator();
        int level = operator.precedence();
        if (level == Operator.ATOM) {
            return operator.symbol() + "(" + of(binary.left()) + ", " + of(binary.right()) + ")";
        }
        if (operator == Operator.POWER) {
            return operand(binary.left(), level + 1) + "^" + operand(binary.right(), level - 1);
        }
        String left = operand(binary.left(), operator.isComparison() ? level + 1 : level);
        // A fitted equation reads better as "a - 2 * x" than as "a + -2 * x".
        String right = operand(binary.right(), level + 1);
        if (right.startsWith("-") && (operator == Operator.ADD || operator == Operator.SUBTRACT)) {
            return left + (operator == Operator.ADD ? " - " : " + ") + right.substring(1);
        }
        return left + " " + operator.symbol() + " " + right;
    }

    private static String operand(Formula formula, int level) {
        return precedence(formula) < level ? "(" + of(formula) + ")" : of(formula);
    }

    private static int precedence(Formula formula) {
        if (formula instanceof Formula.Binary binary) {
            return choice(binary).isEmpty() ? binary.operator().precedence() : Operator.ATOM;
        } else if (formula instanceof Formula.Unary unary) {
            return unary.operator().precedence();
        }
        boolean negative = formula instanceof Formula.Constant constant && constant.value() < 0;
        return negative ? Operator.NEGATE.precedence() : Operator.ATOM;
    }
}
