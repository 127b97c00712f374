package org.auspex.compiler.syntax;

import java.util.List;
import java.util.Optional;
import org.auspex.runtime.data.value.Scalar;

/** The syntax tree of an expression. */
public sealed interface Expression {
    Span span();

    /** A number, a string, {@code true} or {@code false}. */
    record Literal(Scalar value, Span span) implements Expression {}

    /** A name. */
    record Reference(String name, Span span) implements Expression {}

    /** A sign or {@code not}. */
    record Unary(Name operator, Expression operand, Span span) implements Expression {}

    /** Arithmetic, {@code and} or {@code or}. */
    record Binary(Name operator, Expression left, Expression right, Span span) implements Expression {}

    /** {@code a < b < c}: one more operand than operators. */
    record Comparison(List<Expression> operands, List<Name> operators, Span span) implements Expression {}

    /** {@code target.field}. */
    record Field(Expression target, Name field, Span span) implements Expression {}

    /** {@code target[key]}. */
    record Index(Expression target, Expression key, Span span) implements Expression {}

    /** {@code function(arguments)}. */
    record Invocation(Name function, List<Argument> arguments, Span span) implements Expression {}

    /** A list or, when its items have labels, a record. */
    record Brackets(List<Argument> items, Span span) implements Expression {}

    /** An argument of a call or an item in brackets. */
    record Argument(Optional<Name> label, Expression value) {}
}
