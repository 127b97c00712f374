package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;

/** Writes out calls of a spec's own functions, lists made by rule, and each {@code if} that needs no data. */
record Expander(ExpressionChecker expressions, Declarations declarations, Problems problems) {
    private Functions functions() {
        return declarations.functions();
    }

    private static Expression invalid(Span span) {
        return new Known(new Typed.Invalid(span), span);
    }

    /** What an expression means, one step on; empty if it means just itself. */
    Optional<Expression> step(Expression written) {
        if (written instanceof Bound bound) {
            return Optional.of(
                    functions().afford(bound.value().withAllParts().size(), bound.span())
                            ? bound.value()
                            : invalid(bound.span()));
        } else if (written instanceof Expression.Invocation call) {
            Optional<Statement.Function> own = functions().find(call.function().text());
            return own.isPresent() ? Optional.of(body(own.get(), call)) : branch(call);
        }
        return Optional.empty();
    }

    /** The same as far as it goes, or until something is as wanted. */
    Expression unfolded(Expression written, Predicate<Expression> wanted) {
        return wanted.test(written)
                ? written
                : step(written).map(next -> unfolded(next, wanted)).orElse(written);
    }

    Expression unfolded(Expression written) {
        return unfolded(written, unused -> false);
    }

    private Expression body(Statement.Function function, Expression.Invocation call) {
        String name = function.name().text();
        declarations.mention(call);
        Supplier<String> usage =
                () -> "usage: " + function.signature() + (function.help().isEmpty() ? "" : "  # " + function.help());
        Map<String, Expression> matched = new Signature(
                        name,
                        function.parameters().stream()
                                .map(one -> one.name().text())
                                .toList(),
                        usage,
                        (position, argument) -> false)
                .match(call.arguments(), problems);
        if (matched.size() < call.arguments().size()) {
            return invalid(call.span());
        }
        for (Statement.Formal parameter : function.parameters()) {
            if (parameter.fallback().isEmpty()
                    && !matched.containsKey(parameter.name().text())) {
                problems.error(
                        call.span(), "`" + name + "` needs `" + parameter.name().text() + "`", usage.get());
                return invalid(call.span());
            }
        }
        return body(
                function,
                matched,
                Optional.of(new Span.Caller(() -> "in this call of `" + name + "`", call.span())),
                call.span());
    }

    /** The body for arguments of which nothing is known, in which only what is wrong in every call is an error. */
    Expression body(Statement.Function function) {
        return body(function, Map.of(), Optional.empty(), function.name().span());
    }

    /** A default may use the parameters before it. */
    private Expression body(
            Statement.Function function, Map<String, Expression> given, Optional<Span.Caller> caller, Span span) {
        if (functions().isRecursive(function.name().text())
                || !functions().afford(Functions.partsOf(function).size(), span)) {
            return invalid(span);
        }
        Substitution substitution = new Substitution(new HashMap<>(), caller);
        for (Statement.Formal parameter : function.parameters()) {
            String name = parameter.name().text();
            Expression value = Optional.ofNullable(given.get(name))
                    .or(() -> parameter.fallback().map(substitution::copy))
                    .orElseGet(() -> invalid(span));
            substitution.bound().put(name, new Bound(name, value, false, span));
        }
        return substitution.copy(function.body());
    }

    /** The branch that is not taken is not checked, so it may be one that would be wrong, as {@code fourier(12, 0)} is. */
    private Optional<Expression> branch(Expression.Invocation call) {
        if (!call.function().text().equals(Syntax.IF)) {
            return Optional.empty();
        }
        Map<String, Expression> matched = expressions
                .calls()
                .signature(Library.find(Builtin.Form.FUNCTION, Syntax.IF).orElseThrow())
                .match(call.arguments(), problems);
        if (matched.size() < 3 || call.arguments().size() > 3) {
            return Optional.empty();
        }
        Optional<Expression> taken = truthOf(Objects.requireNonNull(matched.get("condition")))
                .map(holds -> matched.get(holds ? "then" : "otherwise"));
        taken.ifPresent(unused -> declarations.mention(call));
        return taken;
    }

    private Optional<Boolean> truthOf(Expression condition) {
        return declarations
                .constants()
                .valueOf(expressions.checkOnce(condition))
                .filter(TruthValue.class::isInstance)
                .map(value -> ((TruthValue) value).truth());
    }

    /** The items of a list whose length needs no data. */
    Optional<List<Expression>> items(Expression written) {
        Expression list = unfolded(written);
        if (list instanceof Expression.Brackets brackets
                && brackets.items().stream().allMatch(item -> item.label().isEmpty())) {
            return Optional.of(list.parts());
        } else if (list instanceof Expression.Comprehension rule) {
            declarations.mention(rule);
            List<Expression> items = new ArrayList<>();
            return Optional.of(
                    turn(rule, 0, new Substitution(Map.of(), Optional.empty()), items)
                            ? items
                            : List.of(invalid(rule.span())));
        }
        return expressions
                .itemsOf(expressions.checkOnce(list))
                .map(all -> all.stream()
                        .<Expression>map(item -> new Known(item, list.span()))
                        .toList());
    }

    /** Adds the items from some clause on. False after an error. */
    private boolean turn(Expression.Comprehension rule, int number, Substitution sofar, List<Expression> items) {
        Expression next = number == rule.clauses().size()
                ? rule.item()
                : rule.clauses().get(number).expression();
        if (!functions().afford(next.withAllParts().size(), rule.span())) {
            return false;
        }
        Expression written = sofar.copy(next);
        if (number == rule.clauses().size()) {
            return items.add(written);
        }
        Optional<Name> variable = rule.clauses().get(number).variable();
        if (variable.isEmpty()) {
            Optional<Boolean> holds = truthOf(written);
            if (holds.isEmpty()) {
                return refuse(
                        written,
                        "the `if` of a list needs something true or false that depends on no data",
                        "to choose by the data, use `if(condition, a, b)` or `combine: best`");
            }
            return !holds.get() || turn(rule, number + 1, sofar, items);
        }
        Optional<List<Expression>> values = items(written);
        if (values.isEmpty()) {
            return refuse(
                    written,
                    "`for` needs a list whose length depends on no data",
                    "write one such as `[a, b]` or `1..5`");
        }
        String name = variable.get().text();
        for (Expression value : values.get()) {
            Map<String, Bound> bound = new LinkedHashMap<>(sofar.bound());
            bound.put(name, new Bound(name, value, true, variable.get().span()));
            Span.Caller caller = new Span.Caller(
                    () -> "where "
                            + Wording.joined(
                                    bound.values().stream()
                                            .map(one ->
                                                    "`" + one.name() + "` is " + Wording.shortened(Titles.text(one)))
                                            .toList(),
                                    "and"),
                    variable.get().span());
            if (!turn(rule, number + 1, new Substitution(bound, Optional.of(caller)), items)) {
                return false;
            }
        }
        return true;
    }

    private boolean refuse(Expression written, String message, String hint) {
        if (expressions.checkOnce(written).keys().sound()) {
            problems.error(written.span(), message, hint);
        }
        return false;
    }

    /** {@code 1..0} is empty, so that a count may be zero; any other that falls is a slip. */
    Typed range(Expression.Binary range) {
        Optional<Long> first = wholeNumber(range.left());
        Optional<Long> last = wholeNumber(range.right());
        if (first.isEmpty() || last.isEmpty()) {
            return new Typed.Invalid(range.span());
        }
        long length = last.get() - first.get() + 1;
        if (length < 0) {
            problems.error(
                    range.span(),
                    "a range rises, and this would fall from " + first.get() + " to " + last.get(),
                    "for a falling list, write `[6 - k for k in 1..5]`");
        }
        return length < 0 || !functions().afford(length, range.span())
                ? new Typed.Invalid(range.span())
                : Typed.list(
                        LongStream.rangeClosed(first.get(), last.get())
                                .<Typed>mapToObj(number -> new Typed.Constant(Scalar.of((double) number), range.span()))
                                .toList(),
                        range.span());
    }

    private Optional<Long> wholeNumber(Expression end) {
        if (declarations.constants().valueOf(expressions.checkOnce(end)).orElse(Fields.NONE)
                        instanceof NumberValue value
                && value.number() == Math.rint(value.number())
                && Math.abs(value.number()) < 1e15) {
            return Optional.of((long) value.number());
        }
        refuse(
                end,
                "the ends of a range must be whole numbers that depend on no data",
                "for other steps, write `[k / 10 for k in 1..5]`");
        return Optional.empty();
    }
}
