package org.auspex.compiler.check;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Type;

/**
 * Checks a condition on a file's rows. Its place in a comparison makes a name a column, so no declaration can hide one,
 * and {@code state == state} compares a column with a {@code let}.
 */
record RowConditionChecker(ExpressionChecker expressions, Problems problems) {
    private static final String FORM =
            "write a column, a comparison and a value, as in `State == \"Victoria\"` or `price > 0`";
    private static final Map<String, Operator> OPERATORS = Map.of(
            "==",
            Operator.EQUAL,
            "!=",
            Operator.UNEQUAL,
            "<",
            Operator.LESS,
            "<=",
            Operator.AT_MOST,
            ">",
            Operator.GREATER,
            ">=",
            Operator.AT_LEAST);

    Typed check(Expression written) {
        Expression condition = expressions.expander().unfolded(written);
        Span span = condition.span();
        if (condition instanceof Expression.Comparison chain
                && chain.operators().size() == 1
                && chain.operators().get(0).text().equals(Syntax.IN)) {
            return membership(chain);
        } else if (condition instanceof Expression.Comparison chain
                && chain.operators().size() <= 2
                && chain.operators().stream().allMatch(operator -> OPERATORS.containsKey(operator.text()))) {
            return chain(chain);
        } else if (condition instanceof Expression.Unary unary
                && unary.operator().text().equals("not")) {
            return Typed.syntax("not", List.of("x"), List.of(check(unary.operand())), Type.ROW_CONDITION, span);
        } else if (condition instanceof Expression.Binary binary
                && List.of("and", "or").contains(binary.operator().text())) {
            return join(binary.operator().text(), check(binary.left()), check(binary.right()), span);
        }
        return invalid(span, "this is not a comparison of a column", FORM);
    }

    private static Typed join(String connective, Typed left, Typed right, Span span) {
        return Typed.syntax(connective, List.of("x", "y"), List.of(left, right), Type.ROW_CONDITION, span);
    }

    private Typed membership(Expression.Comparison test) {
        Optional<Typed> column = column(test.operands().get(0));
        return column.flatMap(name -> expressions
                        .expander()
                        .items(test.operands().get(1))
                        .flatMap(items -> items.stream()
                                .map(item -> comparison(name, Operator.EQUAL, item))
                                .reduce((left, right) -> join("or", left, right, test.span()))))
                .orElseGet(() -> invalid(
                        test.span(),
                        "`in` needs a column on its left, and a list of some values on its right",
                        "as in `State in [\"Victoria\", \"Tasmania\"]`"));
    }

    /** In {@code 1 <= size < 5} the column stands in the middle. */
    private Typed chain(Expression.Comparison chain) {
        List<Expression> operands = chain.operands();
        List<Operator> operators = chain.operators().stream()
                .map(name -> Objects.requireNonNull(OPERATORS.get(name.text())))
                .toList();
        Expression subject = operands.get(operands.size() - 2);
        Optional<Typed> column = column(subject);
        if (column.isEmpty()) {
            return invalid(subject.span(), "a column must stand here", FORM);
        } else if (operators.size() == 1) {
            return comparison(column.get(), operators.get(0), operands.get(1));
        }
        return join(
                "and",
                comparison(column.get(), operators.get(0).mirrored(), operands.get(0)),
                comparison(column.get(), operators.get(1), operands.get(2)),
                chain.span());
    }

    private Optional<Typed> column(Expression written) {
        if (written instanceof Expression.Reference bare) {
            return Optional.of(Typed.text(bare.name(), bare.span()));
        } else if (written instanceof Bound parameter) {
            return Optional.of(Typed.text(parameter.name(), parameter.span()));
        } else if (written instanceof Expression.Invocation call
                && call.function().text().equals("column")
                && call.arguments().size() == 1) {
            return Optional.of(expressions.check(call.arguments().get(0).value()))
                    .filter(name -> Type.TEXT.accepts(name.type()));
        }
        return Optional.empty();
    }

    private Typed comparison(Typed column, Operator operator, Expression written) {
        Typed value = expressions.check(written);
        Type.Kind kind = value.type().kind();
        Span span = written.span();
        if (!value.keys().sound()) {
            return new Typed.Invalid(span);
        } else if (kind != Type.Kind.NUMBER && kind != Type.Kind.TEXT) {
            return invalid(
                    span,
                    "a column is compared with a number or a string, but this is "
                            + value.type().phrase(),
                    FORM);
        } else if (kind == Type.Kind.TEXT && operator != Operator.EQUAL && operator != Operator.UNEQUAL) {
            return invalid(
                    span,
                    "a column is compared with text by `==` or `!=` only",
                    "write a number without quotes; `from:` and `to:` choose a stretch of time");
        }
        return Typed.syntax(
                Syntax.COLUMN_COMPARISON,
                List.of("column", "operator", "value"),
                List.of(column, Typed.text(operator.name(), span), value),
                Type.ROW_CONDITION,
                span);
    }

    private Typed invalid(Span span, String message, String hint) {
        problems.error(span, message, hint);
        return new Typed.Invalid(span);
    }
}
