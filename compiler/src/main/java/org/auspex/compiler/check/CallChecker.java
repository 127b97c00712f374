package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Habits;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Foresight;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;

/**
 * Matches arguments to a table entry's parameters, for functions, blocks and choices alike.
 *
 *
 * @param stream names the random numbers of the declaration being checked
 */
record CallChecker(ExpressionChecker expressions, Declarations declarations, Problems problems, String stream) {
    Typed function(Expression.Invocation call) {
        String name = call.function().text();
        Optional<Builtin> function = Library.find(Builtin.Form.FUNCTION, name);
        if (function.isPresent()) {
            return apply(name, function.get(), call.arguments(), Map.of(), call.span());
        }
        Declarations.Declared namesake = declarations.entries().get(name);
        if (namesake == null || !(namesake.definition() instanceof Statement.Broken)) {
            problems.error(call.function().span(), "there is no function `" + name + "`", adviceOn(name));
        }
        checkLoosely(call.arguments());
        return new Typed.Invalid(call.span());
    }

    boolean isFunction(String name) {
        return declarations.functions().find(name).isPresent()
                || Library.find(Builtin.Form.FUNCTION, name).isPresent();
    }

    private String adviceOn(String name) {
        if (Library.find(Builtin.Form.BLOCK, name).isPresent()) {
            return "it is a block: `" + name + " NAME { ... }`";
        }
        List<String> known = new ArrayList<>(Library.names(Builtin.Form.FUNCTION));
        declarations.functions().all().forEach(own -> known.add(own.name().text()));
        return Habits.forFunction(name)
                .or(() -> Wording.didYouMean(name, known))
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
        Map<String, Expression> matched = signature(function).match(written, problems);
        boolean allMatched = matched.size() == written.size();
        Inheritance inheritance = new Inheritance(declarations, problems);
        Map<String, Typed> inherited = Optional.ofNullable(matched.get(Builtin.LIKE))
                .map(like -> inheritance.of(function, expressions.check(like), matched.keySet()))
                .orElse(Map.of());
        Map<String, Typed> arguments = new LinkedHashMap<>();
        for (Parameter parameter : function.parameters()) {
            Expression given = matched.get(parameter.name());
            if (inherited.containsKey(parameter.name())) {
                arguments.put(parameter.name(), inherited.get(parameter.name()));
            } else if (given != null) {
                arguments.put(
                        parameter.name(),
                        parameter.type().kind() == Type.Kind.COEFFICIENT_CONDITION
                                ? aboutCoefficients(
                                        given,
                                        Objects.requireNonNull(arguments.get("model"))
                                                .type())
                                : argument(operation, function, parameter, given));
            } else if (parameter.name().equals(Builtin.EDITION)) {
                declarations
                        .pins()
                        .editionFor(operation, function, span)
                        .ifPresent(edition -> arguments.put(Builtin.EDITION, edition));
            } else if (parameter.fallback().isPresent()) {
                arguments.put(
                        parameter.name(),
                        fallback(operation, parameter, parameter.fallback().get(), span));
            } else if (parameter.required()) {
                if (allMatched) {
                    problems.error(
                            span,
                            "`" + function.name() + "` needs `" + parameter.name() + "`: " + parameter.help(),
                            function.usage());
                }
                arguments.put(parameter.name(), new Typed.Invalid(span));
            }
        }
        new Attributes(declarations).regroup(arguments, (x, columns) -> grouped(x, columns, span));
        if (function.traits().contains(Builtin.Trait.GATHERS_OTHERS)) {
            spreadLists(arguments);
        }
        arguments.putAll(extra);
        if (function.traits().contains(Builtin.Trait.RANDOM)) {
            arguments.put(Builtin.STREAM, Typed.text(stream, span));
        }
        arguments.putAll(inherited);
        if (function.source().isPresent()) {
            // A path starts from the file that gives it, which need not be that of the function it is passed to.
            Expression path = matched.get(function.parameters().get(0).name());
            arguments.put(
                    Builtin.FOLDER,
                    Typed.text(
                            declarations.folderOf(
                                    path == null
                                            ? span
                                            : expressions
                                                    .expander()
                                                    .unfolded(path, one -> !(one instanceof Bound))
                                                    .span()),
                            span));
            declarations.settings().replaceData(Call.declarationOf(stream), arguments, span);
        }
        Map<String, Type> types = new LinkedHashMap<>();
        arguments.forEach((name, value) -> types.put(name, value.type()));
        Keys keys = new KeyChecker(declarations, problems).of(function, arguments, span);
        Type type = function.result().apply(types).labelled(function.name());
        Typed.Apply call = new Typed.Apply(
                operation,
                function,
                arguments,
                function.source().isPresent() ? type.withEach(keys.columns(), Type.TEXT) : type,
                keys,
                span);
        inheritance.requireSameKeys(call);
        return allMatched
                        && !(inherited.get(Builtin.LIKE) instanceof Typed.Invalid)
                        && !function.foresight().isBlank()
                ? foreseen(call, !matched.containsKey(Builtin.EDITION) && arguments.containsKey(Builtin.EDITION))
                : call;
    }

    private Typed grouped(Typed x, Typed columns, Span span) {
        return apply(
                "grouped",
                Library.find(Builtin.Form.FUNCTION, "grouped").orElseThrow(),
                Stream.of(x, columns)
                        .map(value -> new Expression.Argument(Optional.empty(), new Known(value, value.span())))
                        .toList(),
                Map.of(),
                span);
    }

    /** Items that are handed over singly need not have key columns in common. */
    private void spreadLists(Map<String, Typed> arguments) {
        for (String name : arguments.keySet().stream().skip(1).toList()) {
            if (declarations.resolved(Objects.requireNonNull(arguments.get(name))) instanceof Typed.Apply list
                    && list.operation().equals(Syntax.LIST)) {
                list.arguments()
                        .forEach((position, item) ->
                                arguments.put(Builtin.item(name, Integer.parseInt(position)), item));
            }
        }
    }

    private Typed aboutCoefficients(Expression written, Type model) {
        Typed condition = expressions
                .scopeOfCoefficients(model.field("coef").orElse(Type.UNKNOWN))
                .check(written);
        if (!Type.SERIES.accepts(condition.type())) {
            problems.error(
                    condition.span(),
                    "a hypothesis must be about the model's coefficients",
                    "name them bare, as in `a + b == 1`");
        }
        return condition;
    }

    /** Applies the entry's rules to the options that are known, and sharpens its type by them. */
    private Typed foreseen(Typed.Apply typed, boolean pinned) {
        Foresight foresight = typed.function().foresight();
        try {
            Call call = declarations.constants().callOf(typed.function(), typed.arguments());
            foresight.enforce(call);
            return typed.as(foresight.narrowed(typed.type(), call));
        } catch (Failure failure) {
            problems.add((pinned ? blamingPin(failure.problem(), typed) : failure.problem())
                    .at(typed.arguments()
                            .getOrDefault(failure.problem().argument(), typed)
                            .span()
                            .place()));
            return typed;
        }
    }

    /** A rule's own hint speaks of an edition that the spec names, which is no help where a lock has chosen it. */
    private Problem blamingPin(Problem problem, Typed.Apply call) {
        Builtin function = call.function();
        Map<String, Typed> unpinned = new LinkedHashMap<>(call.arguments());
        unpinned.remove(Builtin.EDITION);
        try {
            function.foresight().enforce(declarations.constants().callOf(function, unpinned));
        } catch (Failure inAnyEdition) {
            return problem;
        }
        return problem.hint("the lock file keeps that edition; write `edition: " + function.newestEdition()
                + "` here, or run `auspex lock --upgrade`");
    }

    Signature signature(Builtin function) {
        return new Signature(
                function.name(),
                function.parameters().stream().map(Parameter::name).toList(),
                function::usage,
                (position, given) -> skips(function.parameters(), position, given));
    }

    /**
     * Whether an argument without a name passes over the parameter at a position. A choice of the next parameter does,
     * whatever the spec declares by that name, and so does a value whose type is known only when it runs.
     */
    private boolean skips(List<Parameter> parameters, int position, Expression written) {
        if (position + 1 >= parameters.size() || !parameters.get(position).skippable()) {
            return false;
        }
        List<String> words = parameters.get(position + 1).type().allChoices().stream()
                .map(Builtin::name)
                .toList();
        Expression given = upToWord(written, words);
        String word = leadingWord(given);
        boolean misspelt = given instanceof Expression.Reference
                && !declarations.entries().containsKey(word)
                && Library.find(Builtin.Form.CONSTANT, word).isEmpty()
                && Wording.didYouMean(word, words).isPresent();
        if (words.contains(word) || misspelt) {
            return true;
        }
        Typed value = expressions.checkOnce(written);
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

    /** Where choices may stand, a parameter or a call can stand for one; a choice itself comes before a function of its name. */
    private Expression upToWord(Expression written, List<String> words) {
        return words.isEmpty()
                ? written
                : expressions.expander().unfolded(written, one -> words.contains(leadingWord(one)));
    }

    private boolean givesWay(Parameter parameter, Expression given) {
        return given instanceof Expression.Reference bare
                && declarations.entries().containsKey(bare.name())
                && parameter.type().allChoices().stream()
                        .anyMatch(choice -> choice.name().equals(bare.name())
                                && choice.traits().contains(Builtin.Trait.GIVES_WAY))
                && declarations.holdsText(bare.name());
    }

    private Typed argument(String operation, Builtin function, Parameter parameter, Expression written) {
        if (parameter.type().kind() == Type.Kind.ROW_CONDITION) {
            return new RowConditionChecker(expressions, problems).check(written);
        }
        List<String> words =
                parameter.type().allChoices().stream().map(Builtin::name).toList();
        Expression given = upToWord(written, words);
        Span span = given.span();
        if ((given instanceof Expression.Brackets || given instanceof Expression.Comprehension)
                && parameter.type().kind() == Type.Kind.LIST
                && !words.isEmpty()) {
            List<Expression> items = given instanceof Expression.Brackets
                    ? given.parts()
                    : expressions.expander().items(given).orElseThrow();
            return Typed.list(
                    items.stream()
                            .map(item -> argument(operation, function, parameter, item))
                            .toList(),
                    span);
        }
        String word = leadingWord(given);
        if (words.contains(word) && !givesWay(parameter, given)) {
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
        Typed value = new Attributes(declarations)
                .as(words.isEmpty() ? parameter.type() : Type.UNKNOWN, expressions.check(given));
        Optional<Value> literal = declarations.constants().optionOf(value);
        if (value instanceof Typed.Invalid) {
            return value;
        } else if (!words.isEmpty() && value.type().kind() == Type.Kind.TEXT) {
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
                        .orElse(function.form() == Builtin.Form.BLOCK ? "" : function.usage()));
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
