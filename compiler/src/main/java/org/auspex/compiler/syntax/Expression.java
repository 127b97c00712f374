package org.auspex.compiler.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.runtime.data.value.Scalar;

/** The syntax tree of an expression. The checker adds leaves of its own as it writes calls out. */
public interface Expression {
    Span span();

    /** The expressions directly inside this one, in the order of the text. */
    default List<Expression> parts() {
        if (this instanceof Unary unary) {
            return List.of(unary.operand());
        } else if (this instanceof Binary binary) {
            return List.of(binary.left(), binary.right());
        } else if (this instanceof Comparison chain) {
            return chain.operands();
        } else if (this instanceof Field field) {
            return List.of(field.target());
        } else if (this instanceof Index index) {
            return List.of(index.target(), index.key());
        } else if (this instanceof Invocation call) {
            return call.arguments().stream().map(Argument::value).toList();
        } else if (this instanceof Brackets list) {
            return list.items().stream().map(Argument::value).toList();
        } else if (this instanceof Comprehension rule) {
            return Stream.concat(Stream.of(rule.item()), rule.clauses().stream().map(Clause::expression))
                    .toList();
        }
        return List.of();
    }

    /** This expression and all that it holds at any depth. */
    default List<Expression> withAllParts() {
        List<Expression> all = new ArrayList<>(List.of(this));
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).parts());
        }
        return all;
    }

    /** A number, a string, {@code true} or {@code false}. */
    record Literal(Scalar value, Span span) implements Expression {}

    /** A name. */
    record Reference(String name, Span span) implements Expression {}

    /** A sign or {@code not}. */
    record Unary(Name operator, Expression operand, Span span) implements Expression {}

    /** Arithmetic, {@code and}, {@code or} or {@code ..}. */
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

    /** {@code [item for x in list if condition]}. */
    record Comprehension(Expression item, List<Clause> clauses, Span span) implements Expression {}

    /** {@code for variable in expression}; or, without a variable, {@code if expression}. */
    record Clause(Optional<Name> variable, Expression expression) {}

    /** An argument of a call or an item in brackets. */
    record Argument(Optional<Name> label, Expression value) {}
}
