package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.decision.Goal;
import org.auspex.runtime.decision.Lever;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.planning.DecisionEntry;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;

/** Checks a {@code decision}. Its params are numbers here, with the keys of whatever they meet; so the block is read twice, first to learn those keys. Each {@code given} becomes limits of a param, conditions, or a budget. */
final class DecisionChecker {
    private static final Map<String, String> MIRRORED = Map.of("<", ">", "<=", ">=", ">", "<", ">=", "<=", "==", "==");
    private static final Type SIDE = Type.union(Type.NUMBER, Type.SERIES);
    /** One number to choose, and the arguments of its lever. */
    private record Slot(Typed choice, Map<String, Typed> arguments, Map<String, List<Typed>> limits) {}

    private final ExpressionChecker outer;
    private final Problems problems;
    private final Statement.Group group;
    private final Builtin block;
    private final Span span;
    private final Map<String, List<Slot>> slots = new LinkedHashMap<>();
    private final Map<String, Typed> names = new LinkedHashMap<>();
    private final List<Typed> conditions = new ArrayList<>();
    private final List<Typed> budgets = new ArrayList<>();
    private final List<Typed> uses = new ArrayList<>();
    private final IdentityHashMap<Typed, Boolean> open = new IdentityHashMap<>();
    private List<String> keys = List.of();

    DecisionChecker(ExpressionChecker outer, Problems problems, Statement.Group group, Builtin block) {
        this.outer = outer;
        this.problems = problems;
        this.group = group;
        this.block = block;
        this.span = group.name().span();
    }

    Typed check() {
        if (!isWellFormed()) {
            return new Typed.Invalid(span);
        }
        Typed over = over();
        declare(over, problems);
        ExpressionChecker inner = outer.scopeOfChoices(names, problems);
        BlockChecker.lines(group, Statement.Given.class).forEach(given -> given(inner, given.condition()));
        Map<String, Typed> extra = new LinkedHashMap<>(Map.of(DecisionEntry.SENSE, Typed.text("", span)));
        extra.put(DecisionEntry.AIM_TEXT, Typed.text("", span));
        List<Expression.Argument> options = new ArrayList<>();
        for (Statement.Option option : BlockChecker.lines(group, Statement.Option.class)) {
            Typed aim = inner.check(option.value());
            Typed own = summed(aim).orElse(aim);
            requireUncrossed(own);
            if (!isOpen(aim)
                    && aim.keys().sound()
                    && block.parameter(option.name().text()).isPresent()) {
                problems.error(
                        aim.span(),
                        "this aim does not depend on the params",
                        "pass them to `predict` here, as in `assume: [price: p]`");
            }
            options.add(new Expression.Argument(Optional.of(option.name()), new Known(own, aim.span())));
            extra.put(DecisionEntry.SENSE, Typed.text(option.name().text(), span));
            extra.put(DecisionEntry.AIM_TEXT, Typed.text(textOf(own.span()), span));
        }
        if (options.isEmpty() && conditions.isEmpty() && !problems.hasErrors()) {
            problems.error(
                    span,
                    "this decision has neither an aim nor a goal",
                    "add `maximise:` or `minimise:`, or a `given` about a forecast");
        }
        Type best = Type.RECORD;
        for (Map.Entry<String, Typed> param : names.entrySet()) {
            best = best.with(param.getKey(), param.getValue().type(), "");
        }
        Typed.Apply levers = Typed.list(
                slots.values().stream().flatMap(List::stream).map(this::lever).toList(), span);
        extra.put(Builtin.PARAMS, levers.as(Type.RECORD.with("best", best, "")));
        extra.put(DecisionEntry.OVER, over);
        extra.put(Goal.CONDITIONS, Typed.list(conditions, span));
        if (!budgets.isEmpty()) {
            extra.put(Goal.USES, Typed.list(uses, span));
            extra.put(DecisionEntry.BUDGETS, Typed.list(budgets, span));
        }
        return outer.calls().apply(block.name(), block, options, extra, span);
    }

    private boolean isWellFormed() {
        List<Span> wrong = new ArrayList<>();
        BlockChecker.lines(group, Statement.Relation.class).forEach(relation -> wrong.add(relation.span()));
        BlockChecker.lines(group, Statement.Given.class)
                .forEach(given -> given.prior().ifPresent(prior -> wrong.add(prior.span())));
        List<Statement.Unknown> params = BlockChecker.lines(group, Statement.Unknown.class);
        params.stream()
                .filter(one -> one.word().text().equals("state"))
                .forEach(state -> wrong.add(state.word().span()));
        wrong.forEach(place -> problems.error(
                place,
                "a decision holds no equations, states or priors",
                "declare a `system` or a function beside it, and use that in the aim or a `given`"));
        if (params.isEmpty()) {
            problems.error(span, "this decision has nothing to choose", "add a line like `param price = 3`");
        }
        return wrong.isEmpty() && !params.isEmpty();
    }
    /** The parts of the block that hold no param, and have keys among those that decide. */
    private Typed over() {
        Problems unheard = new Problems();
        declare(Typed.list(List.of(), span), unheard);
        ExpressionChecker trial = outer.scopeOfChoices(Map.copyOf(names), unheard);
        List<Typed> lines = Stream.concat(
                        slots.values().stream().flatMap(List::stream).flatMap(slot -> slot.arguments.values().stream()),
                        Stream.concat(
                                        BlockChecker.lines(group, Statement.Given.class).stream()
                                                .map(Statement.Given::condition),
                                        group.expressions().stream())
                                .flatMap(line ->
                                        line instanceof Expression.Comparison ? line.parts().stream() : Stream.of(line))
                                .flatMap(part -> isRange(part) ? part.parts().stream() : Stream.of(part))
                                .map(trial::check))
                .toList();
        keys = lines.stream()
                .filter(line -> line.keys().sound())
                .map(line -> line.keys().columns())
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
        return Typed.list(
                lines.stream()
                        .flatMap(this::closedParts)
                        .filter(part -> part.keys().sound()
                                && !part.keys().columns().isEmpty()
                                && keys.containsAll(part.keys().columns()))
                        .toList(),
                span);
    }

    private static boolean isRange(Expression expression) {
        return expression instanceof Expression.Binary range
                && range.operator().text().equals("..");
    }

    private Stream<Typed> closedParts(Typed typed) {
        return isOpen(typed)
                ? ((Typed.Apply) typed).arguments().values().stream().flatMap(this::closedParts)
                : Stream.of(typed);
    }

    private boolean isOpen(Typed typed) {
        if (!open.containsKey(typed)) {
            open.put(
                    typed,
                    typed instanceof Typed.Apply call
                            && (call.operation().equals(DecisionEntry.CHOICE)
                                    || call.arguments().values().stream().anyMatch(this::isOpen)));
        }
        return Boolean.TRUE.equals(open.get(typed));
    }

    private void declare(Typed over, Problems sink) {
        slots.clear();
        names.clear();
        ExpressionChecker plain = outer.scopeOfChoices(Map.of(), sink);
        for (Statement.Unknown unknown : BlockChecker.lines(group, Statement.Unknown.class)) {
            Name name = unknown.name();
            Optional<Typed> start = unknown.start().map(plain::check);
            Optional<List<Typed>> items = start.filter(value -> value.type().kind() == Type.Kind.LIST)
                    .flatMap(plain::itemsOf)
                    .filter(all -> !all.isEmpty());
            List<Slot> own = items.map(all -> IntStream.range(0, all.size())
                            .mapToObj(k -> slot(name, k + 1, Optional.of(all.get(k)), over, sink))
                            .toList())
                    .orElseGet(() -> List.of(slot(name, 0, start, over, sink)));
            if (slots.put(name.text(), own) != null) {
                sink.error(name.span(), "the param `" + name.text() + "` is declared twice", "");
            }
            names.put(
                    name.text(),
                    items.isPresent()
                            ? Typed.list(own.stream().map(Slot::choice).toList(), name.span())
                            : own.get(0).choice);
        }
    }

    private static Slot slot(Name name, int position, Optional<Typed> start, Typed over, Problems sink) {
        Span place = name.span();
        Map<String, Typed> arguments = new TreeMap<>(Map.of(
                "name",
                Typed.text(name.text(), place),
                "position",
                new Typed.Constant(Scalar.of(position), place),
                "whole",
                new Typed.Constant(Scalar.of(false), place)));
        start.ifPresent(value -> {
            arguments.put("start", value);
            if (!SIDE.accepts(value.type())) {
                sink.error(
                        value.span(),
                        "a starting value must be a number or a written list of them, but this is "
                                + value.type().phrase(),
                        "");
            }
        });
        return new Slot(
                Typed.syntax(
                        DecisionEntry.CHOICE,
                        List.of("name", DecisionEntry.OVER),
                        List.of(Typed.text(Lever.nameOf(name.text(), position), place), over),
                        Type.NUMBER,
                        place),
                arguments,
                new TreeMap<>());
    }

    private Typed lever(Slot slot) {
        Map<String, Typed> all = new TreeMap<>(slot.arguments);
        slot.limits.forEach((comparison, limits) -> all.put(comparison, Typed.list(limits, span)));
        return Typed.syntax(
                DecisionEntry.LEVER,
                List.copyOf(all.keySet()),
                List.copyOf(all.values()),
                Type.UNKNOWN,
                slot.choice.span());
    }
    /** Those of a param, an item of one, or a list of such; none for anything else. */
    private List<Slot> slotsOf(Typed typed) {
        if (!(outer.calls().declarations().resolved(typed) instanceof Typed.Apply call) || !isOpen(typed)) {
            return List.of();
        } else if (call.operation().equals(Syntax.LIST)) {
            List<Slot> all = call.arguments().values().stream()
                    .flatMap(item -> slotsOf(item).stream())
                    .toList();
            return all.size() == call.arguments().size() ? all : List.of();
        }
        return slots.values().stream()
                .flatMap(List::stream)
                .filter(slot -> ((Typed.Apply) slot.choice).arguments() == call.arguments())
                .toList();
    }

    private void given(ExpressionChecker inner, Expression written) {
        Expression line = inner.expander().unfolded(written);
        if (line instanceof Expression.Binary both && both.operator().text().equals("and")) {
            both.parts().forEach(part -> given(inner, part));
        } else if (line instanceof Expression.Brackets || line instanceof Expression.Comprehension) {
            inner.expander().items(line).orElse(line.parts()).forEach(item -> given(inner, item));
        } else if (line instanceof Expression.Comparison chain
                && chain.operators().stream().allMatch(one -> MIRRORED.containsKey(one.text()))) {
            List<Typed> sides = chain.operands().stream().map(inner::check).toList();
            for (int k = 0; k + 1 < sides.size(); k++) {
                compare(sides.get(k), chain.operators().get(k).text(), sides.get(k + 1));
            }
        } else if (!(line instanceof Expression.Comparison among && isDomain(inner, among))) {
            Typed truth = inner.check(line);
            if (!Type.union(Type.TRUTH, Type.SERIES).accepts(truth.type())) {
                problems.error(
                        truth.span(),
                        "a condition must be true or false, but this is "
                                + truth.type().phrase(),
                        "compare it with a number");
            }
            condition(textOf(truth.span()), ">=", truth, new Typed.Constant(Scalar.of(1), truth.span()));
        }
    }
    /** Takes {@code n in 0..40} or {@code n in [6, 12]} as the values that a param may have. */
    private boolean isDomain(ExpressionChecker inner, Expression.Comparison among) {
        List<Slot> own =
                among.operators().size() == 1 && among.operators().get(0).text().equals(Syntax.IN)
                        ? slotsOf(inner.check(among.operands().get(0)))
                        : List.of();
        Expression values = among.operands().get(1);
        List<Typed> parts = own.isEmpty()
                ? List.of()
                : partsOf(values).stream().map(inner::check).toList();
        if (own.isEmpty() || parts.stream().anyMatch(this::isOpen)) {
            return false;
        }
        parts.stream()
                .filter(part -> !Type.union(SIDE, Type.listOf(SIDE)).accepts(part.type()))
                .forEach(part -> problems.error(
                        part.span(),
                        "a param's values are numbers, but this is "
                                + part.type().phrase(),
                        "choose a number, and pick the rest from a list by it"));
        for (Slot slot : own) {
            if (isRange(values)) {
                slot.arguments.put("whole", new Typed.Constant(Scalar.of(true), span));
                limit(slot, ">=", parts.get(0));
                limit(slot, "<=", parts.get(1));
            } else {
                slot.arguments.put("among", parts.get(0));
            }
        }
        return true;
    }

    private static List<Expression> partsOf(Expression values) {
        return isRange(values) ? values.parts() : List.of(values);
    }

    private static void limit(Slot slot, String comparison, Typed value) {
        (comparison.equals("==") ? List.of("<=", ">=") : List.of(comparison))
                .forEach(own -> slot.limits
                        .computeIfAbsent(own, unused -> new ArrayList<>())
                        .add(value));
    }

    private static String textOf(Span place) {
        return place.text().replaceAll("\\s+", " ");
    }

    private void compare(Typed left, String comparison, Typed right) {
        String text = textOf(left.span()) + " " + comparison + " " + textOf(right.span());
        boolean turned = !isOpen(left);
        Typed moving = turned ? right : left;
        Typed other = turned ? left : right;
        String sense = turned ? Objects.requireNonNull(MIRRORED.get(comparison)) : comparison;
        Optional<Typed> unfit = Stream.of(left, right)
                .filter(side -> !SIDE.accepts(side.type()) && (slotsOf(side).isEmpty() || isOpen(other)))
                .findFirst();
        if (unfit.isPresent()) {
            Type type = unfit.get().type();
            problems.error(
                    unfit.get().span(),
                    "a condition compares numbers or series, but this is " + type.phrase(),
                    type.kind() == Type.Kind.LIST
                            ? "write one for each item, as in `[x <= 5 for x in list]`"
                            : "pick `.mean` or `.median`, or write `probability(...) <= 0.05`");
        } else if (!keys.isEmpty()
                && moving instanceof Typed.Apply sum
                && sum.operation().equals("sum")
                && !sum.arguments().containsKey("by")
                && isSingle(Objects.requireNonNull(sum.arguments().get("x")))) {
            problems.error(
                    moving.span(),
                    "this adds up one number for each key, and so would hold for each alone",
                    "for a budget across the keys, add `by: []`");
        } else if (!isOpen(moving) && moving.keys().sound() && other.keys().sound()) {
            problems.error(
                    left.span(),
                    "this condition does not depend on the params",
                    "pass them to `predict` here, as in `assume: [price: p]`");
        } else if (!isOpen(other) && !slotsOf(moving).isEmpty() && isOneNumber(other)) {
            slotsOf(moving).forEach(slot -> limit(slot, sense, other));
        } else if (summed(moving).isPresent()
                && !isOpen(other)
                && !sense.equals("==")
                && other.keys().columns().isEmpty()) {
            Typed sign = new Typed.Constant(Scalar.of(sense.startsWith("<") ? 1 : -1), span);
            requireUncrossed(summed(moving).get());
            uses.add(Typed.syntax(
                    "*", List.of("x", "y"), List.of(sign, summed(moving).get()), Type.NUMBER, moving.span()));
            budgets.add(Typed.syntax(
                    DecisionEntry.BUDGET,
                    List.of("text", "sign", "limit"),
                    List.of(Typed.text(text, span), sign, other),
                    Type.UNKNOWN,
                    moving.span()));
        } else {
            condition(text, comparison, left, right);
        }
    }

    private boolean isSingle(Typed typed) {
        return typed.type().kind() == Type.Kind.NUMBER
                || (typed.type().kind() == Type.Kind.SERIES && isOneNumber(typed));
    }
    /** A series may be one, if it is made of attributes. */
    private boolean isOneNumber(Typed typed) {
        if (typed.type().kind() != Type.Kind.SERIES) {
            return true;
        }
        return outer.calls().declarations().resolved(typed) instanceof Typed.Apply call
                && (call.operation().equals(Syntax.ITEM)
                        ? isTimeless(call)
                        : call.function().form() == Builtin.Form.SYNTAX
                                && call.arguments().values().stream().allMatch(this::isOneNumber));
    }

    private boolean isTimeless(Typed.Apply column) {
        return outer.calls()
                                .declarations()
                                .resolved(Objects.requireNonNull(
                                        column.arguments().get("of")))
                        instanceof Typed.Apply table
                && table.function().source().isPresent()
                && !table.arguments().containsKey("time");
    }

    private void condition(String text, String comparison, Typed left, Typed right) {
        requireUncrossed(left);
        requireUncrossed(right);
        conditions.add(Typed.syntax(
                DecisionEntry.CONDITION,
                List.of("text", "comparison", "left", "right"),
                List.of(Typed.text(text, span), Typed.text(comparison, span), left, right),
                Type.UNKNOWN,
                left.span()));
    }
    /** What each key adds to a sum across all the keys that decide. */
    private Optional<Typed> summed(Typed typed) {
        return typed instanceof Typed.Apply call
                        && call.operation().equals("sum")
                        && call.arguments().containsKey("by")
                        && call.keys().columns().isEmpty()
                        && !keys.isEmpty()
                        && isOpen(call)
                ? Optional.ofNullable(call.arguments().get("x"))
                        .filter(x -> x.keys().columns().size() == keys.size())
                : Optional.empty();
    }

    private void requireUncrossed(Typed typed) {
        if (isOpen(typed) && typed instanceof Typed.Apply call) {
            if (call.function().keying().gathers(call.arguments().keySet())
                    && call.keys().sound()
                    && !call.keys().columns().containsAll(keys)) {
                problems.error(
                        call.span(),
                        "each key has its own params here, and only a budget can join them",
                        "write it like `given sum(amount * cost, by: []) <= 1000`");
            } else {
                call.arguments().values().forEach(this::requireUncrossed);
            }
        }
    }
}
