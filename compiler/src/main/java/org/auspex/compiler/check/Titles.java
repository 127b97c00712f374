package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Type;

/** Names the items of a list for tables, by what tells each from the others: {@code waves(pairs: 3)}. */
record Titles(Functions functions) {
    /** Empty for an item that goes by its declaration or its method, as one that is written out does. */
    Optional<String> ofModel(Expression item) {
        if (item instanceof Bound bound) {
            return ofModel(bound.value());
        }
        return item instanceof Expression.Invocation call
                        && (turns(call)
                                || functions.find(call.function().text()).isPresent())
                ? Optional.of(ofCall(call))
                : Optional.empty();
    }

    /** In a list made by rule, only the arguments that change are shown; elsewhere, those with names. */
    private String ofCall(Expression.Invocation call) {
        List<Statement.Formal> parameters = functions
                .find(call.function().text())
                .map(Statement.Function::parameters)
                .orElse(List.of());
        List<String> shown = new ArrayList<>();
        for (int i = 0; i < call.arguments().size(); i++) {
            Expression.Argument argument = call.arguments().get(i);
            Optional<Name> label = argument.label();
            if (label.isEmpty()
                    && i < parameters.size()
                    && parameters.get(i).fallback().isPresent()) {
                label = Optional.of(parameters.get(i).name());
            }
            if (turns(call) ? turns(argument.value()) : label.isPresent()) {
                shown.add(label.map(name -> name.text() + ": ").orElse("")
                        + (argument.value() instanceof Expression.Invocation inner && turns(inner)
                                ? ofCall(inner)
                                : text(argument.value())));
            }
        }
        return call.function().text() + (shown.isEmpty() ? "" : "(" + String.join(", ", shown) + ")");
    }

    /** A forecast is named as it is written, or by what changes. */
    String ofForecast(Expression item) {
        return turns(item) ? ofModel(item).orElseGet(() -> text(item)) : text(item);
    }

    private static boolean turns(Expression expression) {
        return expression.withAllParts().stream()
                .anyMatch(part -> part instanceof Bound bound && (bound.turns() || turns(bound.value())));
    }

    /** As it would be written out. */
    static String text(Expression expression) {
        if (expression instanceof Bound bound) {
            return text(bound.value());
        } else if (expression instanceof Known known) {
            return text(known.value());
        }
        return expression
                .span()
                .textWith(expression.withAllParts().stream()
                        .filter(Bound.class::isInstance)
                        .sorted(Comparator.comparingInt(part -> part.span().start()))
                        .map(part -> Map.entry(part.span(), text(part)))
                        .toList());
    }

    static String text(Typed value) {
        if (value instanceof Typed.Constant constant) {
            return constant.value().exact();
        } else if (value instanceof Typed.Use use) {
            return use.name();
        } else if (value instanceof Typed.Apply list && list.operation().equals(Syntax.LIST)) {
            return list.arguments().values().stream().map(Titles::text).collect(Collectors.joining(", ", "[", "]"));
        }
        boolean titled = value.type().kind() == Type.Kind.MODEL || value.type().kind() == Type.Kind.FORECAST;
        return titled && !value.type().label().isEmpty()
                ? value.type().label()
                : value.span().text();
    }
}
