package org.auspex.compiler.check;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.auspex.compiler.syntax.Span;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;

/** An expression after checking: names are resolved, and every operator and block is a call into the function table. */
public sealed interface Typed {
    Type type();

    Keys keys();

    Span span();

    /** The same value where a call or a parameter stands for it. */
    default Typed at(Span other) {
        if (this instanceof Constant constant) {
            return new Constant(constant.value, other);
        } else if (this instanceof Use use) {
            return new Use(use.name, use.type, use.keys, other);
        }
        return this instanceof Apply call
                ? new Apply(call.operation, call.function, call.arguments, call.type, call.keys, other, call.site)
                : new Invalid(other);
    }

    /** A literal, or a default from the table. */
    record Constant(Scalar value, Span span) implements Typed {
        @Override
        public Type type() {
            if (value instanceof NumberValue) {
                return Type.NUMBER;
            }
            return value instanceof TextValue ? Type.TEXT : Type.TRUTH;
        }

        @Override
        public Keys keys() {
            return Keys.NONE;
        }
    }

    /** A use of a declaration. */
    record Use(String name, Type type, Keys keys, Span span) implements Typed {}

    /**
     * A call with its arguments in the table's order; {@code operation} names it in the graph.
     *
     * @param site where the call itself is written, which may be inside a function
     */
    record Apply(
            String operation,
            Builtin function,
            Map<String, Typed> arguments,
            Type type,
            Keys keys,
            Span span,
            Span site)
            implements Typed {
        Apply(String operation, Builtin function, Map<String, Typed> arguments, Type type, Keys keys, Span span) {
            this(operation, function, arguments, type, keys, span, span);
        }

        Apply as(Type other) {
            return new Apply(operation, function, arguments, other, keys, span, site);
        }
    }

    /** An expression whose error has been reported. */
    record Invalid(Span span) implements Typed {
        @Override
        public Type type() {
            return Type.UNKNOWN;
        }

        @Override
        public Keys keys() {
            return Keys.UNSOUND;
        }
    }

    /** A call of one of the table's entries for syntax. */
    static Apply syntax(String name, List<String> labels, List<Typed> values, Type type, Span span) {
        Map<String, Typed> arguments = new LinkedHashMap<>();
        for (int i = 0; i < labels.size(); i++) {
            arguments.put(labels.get(i), values.get(i));
        }
        return new Apply(
                name,
                Library.find(Builtin.Form.SYNTAX, name).orElseThrow(),
                arguments,
                type,
                Keys.joined(values),
                span);
    }

    static Apply list(List<Typed> items, Span span) {
        List<String> positions = IntStream.rangeClosed(1, items.size())
                .mapToObj(Integer::toString)
                .toList();
        return syntax(
                Syntax.LIST,
                positions,
                items,
                Type.listWith(items.stream().map(Typed::type).toList()),
                span);
    }

    static Constant text(String text, Span span) {
        return new Constant(Scalar.of(text), span);
    }
}
