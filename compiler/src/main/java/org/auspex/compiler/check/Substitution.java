package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Span;

/**
 * Copies a function's body or a list's rule, with each of some names replaced.
 *
 * @param caller what the copy is made for
 */
record Substitution(Map<String, Bound> bound, Optional<Span.Caller> caller) {
    Span copy(Span span) {
        return caller.map(span::within).orElse(span);
    }

    private Name copy(Name name) {
        return new Name(name.text(), copy(name.span()));
    }

    private List<Expression.Argument> copy(List<Expression.Argument> arguments) {
        return arguments.stream()
                .map(one -> new Expression.Argument(one.label().map(this::copy), copy(one.value())))
                .toList();
    }

    Expression copy(Expression written) {
        Span span = copy(written.span());
        if (written instanceof Expression.Reference name) {
            Bound meant = bound.get(name.name());
            return meant == null
                    ? new Expression.Reference(name.name(), span)
                    : new Bound(meant.name(), meant.value(), meant.turns(), span);
        } else if (written instanceof Expression.Literal literal) {
            return new Expression.Literal(literal.value(), span);
        } else if (written instanceof Expression.Unary unary) {
            return new Expression.Unary(copy(unary.operator()), copy(unary.operand()), span);
        } else if (written instanceof Expression.Binary binary) {
            return new Expression.Binary(copy(binary.operator()), copy(binary.left()), copy(binary.right()), span);
        } else if (written instanceof Expression.Comparison chain) {
            return new Expression.Comparison(
                    chain.operands().stream().map(this::copy).toList(),
                    chain.operators().stream().map(this::copy).toList(),
                    span);
        } else if (written instanceof Expression.Field field) {
            return new Expression.Field(copy(field.target()), copy(field.field()), span);
        } else if (written instanceof Expression.Index index) {
            return new Expression.Index(copy(index.target()), copy(index.key()), span);
        } else if (written instanceof Expression.Invocation call) {
            return new Expression.Invocation(copy(call.function()), copy(call.arguments()), span);
        } else if (written instanceof Expression.Brackets list) {
            return new Expression.Brackets(copy(list.items()), span);
        } else if (written instanceof Bound earlier) {
            return new Bound(earlier.name(), earlier.value(), earlier.turns(), span);
        }
        return written instanceof Expression.Comprehension rule ? copy(rule, span) : written;
    }

    /** A list's own variables hide the names that are being replaced. */
    private Expression copy(Expression.Comprehension rule, Span span) {
        Substitution inner = new Substitution(new HashMap<>(bound), caller);
        List<Expression.Clause> clauses = new ArrayList<>();
        for (Expression.Clause clause : rule.clauses()) {
            clauses.add(new Expression.Clause(clause.variable().map(this::copy), inner.copy(clause.expression())));
            clause.variable().ifPresent(variable -> inner.bound.remove(variable.text()));
        }
        return new Expression.Comprehension(inner.copy(rule.item()), clauses, span);
    }
}
