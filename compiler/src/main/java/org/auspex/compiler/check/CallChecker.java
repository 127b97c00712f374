package org.auspex.compiler.check;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;

/**
 * Matches arguments to a table entry's parameters, for functions, blocks and choices alike.
 *
 * @param folder that of the file being checked
 * @param stream names the random numbers of the declaration being checked
 */
record CallChecker(
        ExpressionChecker expressions, Declarations declarations, Problems problems, String folder, String stream) {
    Typed function(Expression.Invocation call) {
        String name = call.function().text();
        Optional<Builtin> function = Library.find(Builtin.Form.FUNCTION, name);
        if (function.isPresent()) {
            return apply(name, function.get(), call.arguments(), Map.of(), call.span());
        }
        problems.error(call.function().span(), "there is no function `" + name + "`", adviceOn(name));
        checkLoosely(call.arguments());
        return new Typed.Invalid(call.span());
    }

    private String adviceOn(String name) {
        if (Library.find(Builtin.Form.BLOCK, name).isPresent()) {
            return "it is a block: `" + name + " NAME { ... }`";
        }
        return Wording.didYouMean(name, Library.names(Builtin.Form.FUNCTION))
                .or(() -> name.equals("c") ? Optional.of("a list is written `[1, 2]`") : Optional.empty())
                .orElse(
                        declarations.entries().containsKey(name)
                                ? "`" + name + "` is a value; index it with `[ ]`"
                                : "`auspex help` lists the functions");
    }

    /** Looks for errors in arguments that match no parameter; a named one may be a choice, so it is left alone. */
    private void checkLoosely(List<Expression.Argument> arguments) {
        arguments.stream()
                .filter(argument -> argument.label().isEmpty())
                .forEach(argument -> expressions.check(argument.value()));
    }

    /** {@code extra} are arguments that the compiler adds, such as a block's equations. */
    Typed apply(
            String operation,
            Builtin function,
            List<Expression.Argument> written,
            Map<String, Typed> extra,
            Span span) {
        Map<String, Expression> matched = new HashMap<>();
        boolean allMatched = match(function, written, matched);
        Map<String, Typed> arguments = new LinkedHashMap<>();
        for (Parameter parameter : function.parameters()) {
            Expression given = matched.get(parameter.name());
            if (given != null) {
                arguments.put(parameter.name(), argument(operation, function, parameter, given));
            } else if (parameter.fallback().isPresent()) {
                arguments.put(
                        parameter.name(),
                        fallback(operation, parameter, parameter.fallback().get(), span));
            } else if (parameter.required()) {
                if (allMatched) {
                    problems.error(
                            span,
                            "`" + function.name() + "` needs `" + parameter.name() + "`: " + parameter.help(),
                            "usage: " + function.signature());
                }
                arguments.put(parameter.name(), new Typed.Invalid(span));
            }
        }
        arguments.putAll(extra);
        if (function.traits().contains(Builtin.Trait.RANDOM)) {
            arguments.put(Builtin.STREAM, Typed.text(stream, span));
        }
        if (function.source().isPresent()) {
            arguments.put(Builtin.FOLDER, Typed.text(folder, span));
        }
        Map<String, Type> types = new LinkedHashMap<>();
        arguments.forEach((name, value) -> types.put(name, value.type()));
        Keys keys = new KeyChecker(declarations, problems).of(function, arguments, span);
        Type type = function.result().apply(types).labelled(function.name());
        return new Typed.Apply(
                operation,
                function,
                arguments,
                function.source().isPresent() ? type.withEach(keys.columns(), Type.TEXT) : type,
                keys,
                span);
    }

    private boolean match(Builtin function, List<Expression.Argument> written, Map<String, Expression> matched) {
        List<String> names = function.parameters().stream().map(Parameter::name).toList();
        boolean named = false;
        int position = 0;
        for (Expression.Argument argument : written) {
            if (argument.label().isEmpty() && skips(function.parameters(), position, argument.value())) {
                position++;
            }
            Span span = argument.label().map(Name::span).orElse(argument.value().span());
            String byPosition = position < names.size() ? names.get(position) : "";
            position++;
            String name = argument.label().map(Name::text).orElse(byPosition);
            named |= argument.label().isPresent();
            if (argument.label().isEmpty() && named) {
                problems.error(
                        span, "an argument without a name cannot follow a named one", "name it, or move it forward");
            } else if (argument.label().isEmpty() && name.isEmpty()) {
                problems.error(
                        span,
                        "`" + function.name() + "` takes "
                                + (names.isEmpty()
                                        ? "no arguments"
                                        : "at most " + Wording.count(names.size(), "argument")),
                        "usage: " + function.signature());
            } else if (!names.contains(name)) {
                problems.error(
                        span,
                        "`" + function.name() + "` has no option `" + name + "`",
                        Wording.didYouMean(name, names)
                                .or(() -> names.stream()
                                        .filter(known -> known.startsWith(name))
                                        .findFirst()
                                        .map(known -> "did you mean `" + known + "`?"))
                                .orElse("usage: " + function.signature()));
            } else if (matched.putIfAbsent(name, argument.value()) != null) {
                problems.error(span, "`" + name + "` is given twice", "");
            }
        }
        return matched.size() == written.size();
    }

    /**
     * Whether an argument without a name passes over the parameter at a position. A choice of the next parameter does,
     * whatever the spec declares by that name, and so does a value whose type is known only when it runs.
     */
    private boolean skips(List<Parameter> parameters, int position, Expression given) {
        if (position + 1 >= parameters.size() || !parameters.get(position).skippable()) {
            return false;
        }
        List<String> words = parameters.get(position + 1).type().allChoices().stream()
                .map(Builtin::name)
                .toList();
        String word = leadingWord(given);
        boolean misspelt = given instanceof Expression.Reference
                && !declarations.entries().containsKey(word)
                && Library.find(Builtin.Form.CONSTANT, word).isEmpty()
                && Wording.didYouMean(word, words).isPresent();
        if (words.contains(word) || misspelt) {
            return true;
        }
        Typed value = expressions.check(given);
        Type.Kind kind = value.type().kind();
        boolean fits = kind == Type.Kind.LIST
                || (kind != Type.Kind.UNKNOWN && parameters.get(position).type().accepts(value.type()));
        return !fits && !(value instanceof Typed.Invalid);
    }

    private Typed fallback(String operation, Parameter parameter, Value value, Span span) {
        if (value instanceof ListValue list) {
            return Typed.list(
                    list.items().stream()
                            .map(item -> fallback(operation, parameter, item, span))
                            .toList(),
                    span);
        }
        Scalar scalar = (Scalar) value;
        return choice(operation, parameter, scalar.exact(), List.of(), span).orElse(new Typed.Constant(scalar, span));
    }

    private Optional<Typed> choice(
            String operation, Parameter parameter, String word, List<Expression.Argument> arguments, Span span) {
        return parameter.type().allChoices().stream()
                .filter(choice -> choice.name().equals(word))
                .findFirst()
                .map(choice ->
                        apply(operation + "." + parameter.name() + "." + word, choice, arguments, Map.of(), span));
    }

    private Typed argument(String operation, Builtin function, Parameter parameter, Expression given) {
        if (parameter.type().kind() == Type.Kind.ROW_CONDITION) {
            return new RowConditionChecker(expressions, problems).check(given);
        }
        Span span = given.span();
        if (given instanceof Expression.Brackets list
                && parameter.type().kind() == Type.Kind.LIST
                && !parameter.type().allChoices().isEmpty()) {
            return Typed.list(
                    list.items().stream()
                            .map(item -> argument(operation, function, parameter, item.value()))
                            .toList(),
                    span);
        }
        List<String> words =
                parameter.type().allChoices().stream().map(Builtin::name).toList();
        String word = leadingWord(given);
        if (words.contains(word)) {
            return choice(
                            operation,
                            parameter,
                            word,
                            given instanceof Expression.Invocation call ? call.arguments() : List.of(),
                            span)
                    .orElseThrow();
        }
        boolean known = given instanceof Expression.Invocation
                ? parameter.type().kind() != Type.Kind.CHOICE
                        && Library.find(Builtin.Form.FUNCTION, word).isPresent()
                : word.isEmpty() || declarations.entries().containsKey(word);
        if (!words.isEmpty() && !known) {
            return notAChoice(parameter, word, words, span);
        }
        Typed value = expressions.check(given);
        Optional<Value> literal = declarations.literalValue(value);
        if (!words.isEmpty() && value.type().kind() == Type.Kind.TEXT) {
            // A word may come in quotes, or from a `let`, so that --set can switch it.
            String text = literal.map(found -> ((Scalar) found).exact()).orElse(span.text());
            return choice(operation, parameter, text, List.of(), span)
                    .orElseGet(() -> notAChoice(parameter, text, words, span));
        }
        if (!parameter.type().accepts(value.type())) {
            return mismatch(function, parameter, value);
        }
        literal.flatMap(parameter::objection).ifPresent(problem -> problems.add(problem.at(span.place())));
        return value;
    }

    private static String leadingWord(Expression given) {
        if (given instanceof Expression.Reference bare) {
            return bare.name();
        }
        return given instanceof Expression.Invocation call ? call.function().text() : "";
    }

    private Typed notAChoice(Parameter parameter, String word, List<String> words, Span span) {
        problems.error(
                span,
                "`" + word + "` is not a choice for `" + parameter.name() + "`",
                Wording.didYouMean(word, words)
                        .orElse("choose " + parameter.type().phrase()));
        return new Typed.Invalid(span);
    }

    /** In a list that is written out, points at the item that does not fit. */
    private Typed mismatch(Builtin function, Parameter parameter, Typed value) {
        Type wanted = parameter.type();
        Typed culprit = value;
        boolean container = wanted.kind() == Type.Kind.LIST || (wanted.kind() == Type.Kind.RECORD && wanted.open());
        if (container
                && wanted.kind() == value.type().kind()
                && value instanceof Typed.Apply written
                && written.function().form() == Builtin.Form.SYNTAX) {
            culprit = written.arguments().values().stream()
                    .filter(item -> !wanted.item().orElseThrow().accepts(item.type()))
                    .findFirst()
                    .orElse(value);
        }
        problems.error(
                culprit.span(),
                "`" + function.name() + "` needs " + wanted.phrase() + " for `" + parameter.name() + "`, but this is "
                        + culprit.type().phrase(),
                conversion(container ? wanted.item().orElseThrow() : wanted, culprit.type())
                        .orElse("usage: " + function.signature()));
        return new Typed.Invalid(value.span());
    }

    /** How to get from what was written to what is wanted, for the usual slips. */
    static Optional<String> conversion(Type wanted, Type actual) {
        boolean seriesWanted = wanted.accepts(Type.SERIES);
        Type.Kind kind = actual.kind();
        if (kind == Type.Kind.DATA && seriesWanted) {
            return Optional.of("pick a column with `.name`");
        }
        if (kind == Type.Kind.FORECAST && seriesWanted) {
            return Optional.of("pick `.mean` or `.median`");
        }
        if (kind == Type.Kind.FORECAST && wanted.accepts(Type.EVENT)) {
            return Optional.of("compare it with a number, as in `f < 100`");
        }
        if (kind == Type.Kind.MODEL && (seriesWanted || wanted.accepts(Type.FORECAST))) {
            return Optional.of("forecast with `predict`, or pick `.fitted` or `.residuals`");
        }
        if (kind == Type.Kind.SERIES && wanted.accepts(Type.MODEL)) {
            return Optional.of("fit a model to it, such as `naive(...)`");
        }
        if (kind == Type.Kind.SERIES && wanted.kind() == Type.Kind.TRUTH) {
            return Optional.of("compare one number, such as `first(...)` or `mean(...)` of the series");
        }
        if (kind == Type.Kind.SERIES && wanted.accepts(Type.NUMBER)) {
            return Optional.of("pick a time with `[ ]`, or take its `mean`");
        }
        return Optional.empty();
    }
}
