package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Type;

/** Checks a block: its options are a call's named arguments, and its other lines become arguments of their own. */
record BlockChecker(ExpressionChecker expressions, Problems problems) {
    private static final Type SIDE = Type.union(Type.NUMBER, Type.SERIES);

    Typed check(Statement.Group group) {
        String word = group.word().text();
        Span span = group.name().span();
        Builtin block = Library.find(Builtin.Form.BLOCK, word).orElseThrow();
        List<Expression.Argument> options = lines(group, Statement.Option.class).stream()
                .map(option -> new Expression.Argument(Optional.of(option.name()), option.value()))
                .toList();
        if (block.traits().contains(Builtin.Trait.TRIES)) {
            return new DecisionChecker(expressions, problems, group, block).check();
        } else if (block.traits().contains(Builtin.Trait.EQUATIONS)) {
            return expressions.calls().apply(word, block, options, equationArguments(group), span);
        }
        Set<Builtin.Trait> traits = block.traits();
        List<Statement.Line> others = group.lines().stream()
                .filter(line -> !(line instanceof Statement.Option)
                        && !(line instanceof Statement.Given && traits.contains(Builtin.Trait.GIVEN))
                        && !(line instanceof Statement.Unknown && traits.contains(Builtin.Trait.PARAMS)))
                .toList();
        others.forEach(line -> refuse(word, line));
        if (!others.isEmpty()) {
            return new Typed.Invalid(span);
        }
        return expressions
                .calls()
                .apply(
                        word,
                        block,
                        options,
                        group.lines().size() == options.size() ? Map.of() : judgements(group, block),
                        span);
    }

    /** Names mean shares here, so these lines have a scope of their own, apart from the block's options. */
    private Map<String, Typed> judgements(Statement.Group group, Builtin block) {
        boolean aboutModels = !block.traits().contains(Builtin.Trait.PARAMS);
        BlockChecker inner = new BlockChecker(expressions.scopeOfShares(aboutModels), problems);
        lines(group, Statement.Option.class).stream()
                .filter(option -> aboutModels
                        && option.name().text().equals(block.parameters().get(0).name()))
                .forEach(option -> expressions
                        .check(option.value())
                        .type()
                        .itemLabels()
                        .orElse(List.of())
                        .forEach(inner.expressions::declareParam));
        Map<String, Typed> arguments = new LinkedHashMap<>();
        arguments.put(
                Builtin.PARAMS,
                Typed.list(
                        lines(group, Statement.Unknown.class).stream()
                                .map(inner::declare)
                                .toList(),
                        group.name().span()));
        arguments.put(
                Builtin.GIVEN,
                Typed.list(
                        lines(group, Statement.Given.class).stream()
                                .map(inner::given)
                                .toList(),
                        group.name().span()));
        return arguments;
    }

    private void refuse(String word, Statement.Line line) {
        if (line instanceof Statement.Relation relation) {
            refuse(word, "equations", relation.span());
        } else if (line instanceof Statement.Given given) {
            refuse(word, "`given` lines", given.condition().span());
        } else {
            Name keyword = ((Statement.Unknown) line).word();
            refuse(word, "`" + keyword.text() + "` lines", keyword.span());
        }
    }

    private void refuse(String word, String kind, Span span) {
        problems.error(span, "`" + word + "` blocks hold no " + kind, "an option is written `name: value`");
    }

    private Map<String, Typed> equationArguments(Statement.Group group) {
        Span span = group.name().span();
        List<Statement.Unknown> unknowns = lines(group, Statement.Unknown.class);
        List<Typed> params = unknowns.stream().map(this::declare).toList();
        List<Statement.Relation> relations = lines(group, Statement.Relation.class);
        Typed.Apply equations =
                Typed.list(relations.stream().map(this::equation).toList(), span);
        List<Typed> given =
                lines(group, Statement.Given.class).stream().map(this::given).toList();
        for (Statement.Unknown unknown : unknowns) {
            if (!expressions.isParamUsed(unknown.name().text())) {
                problems.warn(
                        unknown.name().span(),
                        "the " + unknown.word().text() + " `" + unknown.name().text() + "` is never used",
                        "use it in an equation, or take it out");
            }
        }
        List<String> variables = relations.stream()
                .flatMap(relation -> leftNames(relation.left()))
                .distinct()
                .toList();
        Map<String, Typed> arguments = new LinkedHashMap<>();
        arguments.put(Builtin.PARAMS, Typed.list(params, span));
        arguments.put(Builtin.EQUATIONS, equations.as(equations.type().forecasting(variables)));
        arguments.put(Builtin.GIVEN, Typed.list(given, span));
        return arguments;
    }

    private Typed declare(Statement.Unknown unknown) {
        Name name = unknown.name();
        String word = unknown.word().text();
        List<Typed> parts = new ArrayList<>(List.of(
                Typed.text(name.text(), name.span()),
                new Typed.Constant(Scalar.of(word.equals("state")), name.span())));
        unknown.start().map(expressions::check).ifPresent(start -> {
            parts.add(start);
            if (start.type().name().equals(Syntax.LATTICE.name())) {
                expressions.declareIndices();
            } else if (!Type.NUMBER.accepts(start.type()) && !(word.equals("state") && holdsParam(start))) {
                problems.error(
                        start.span(),
                        "a starting value must be a number, but this is "
                                + start.type().phrase(),
                        start.type().kind() == Type.Kind.SERIES
                                ? "take one with `first(...)`; a state's may also be made of params"
                                : "");
            }
        });
        if (word.equals("state")) {
            expressions.markState(name.text());
        }
        if (!expressions.declareParam(name.text())) {
            problems.error(name.span(), "the " + word + " `" + name.text() + "` is declared twice", "");
        }
        return Typed.syntax(
                Syntax.UNKNOWN,
                List.of("name", "state", "start").subList(0, parts.size()),
                parts,
                (parts.size() > 2 && parts.get(2).type().name().equals(Syntax.LATTICE.name())
                                ? Syntax.LATTICE
                                : Type.SERIES)
                        .marked(word.equals("state") ? Set.of(Type.Mark.HIDDEN_STATES) : Set.of())
                        .labelled(name.text()),
                name.span());
    }

    static boolean holdsParam(Typed typed) {
        return typed instanceof Typed.Apply call
                && (call.operation().equals(Syntax.PARAM)
                        || call.arguments().values().stream().anyMatch(BlockChecker::holdsParam));
    }

    /** A series that equals something made of states is an exact observation. */
    private boolean holdsState(Typed typed) {
        return typed instanceof Typed.Apply call
                && (call.operation().equals(Syntax.PARAM)
                        ? expressions.isState(call.type().label())
                        : call.arguments().values().stream().anyMatch(this::holdsState));
    }

    private Typed equation(Statement.Relation relation) {
        Typed estimated = new Typed.Constant(Scalar.of(relation.estimated()), relation.span());
        Typed left = side(relation.left(), Syntax.JUMP);
        Typed right = side(relation.right(), Syntax.DISTRIBUTION);
        if (!relation.estimated() && right.type().name().equals(Syntax.DISTRIBUTION.name())) {
            problems.error(relation.span(), "a distribution goes with `~`, not with `=`", "");
        }
        return Typed.syntax(
                Syntax.EQUATION,
                List.of("left", "right", "estimated"),
                List.of(left, right, estimated),
                Type.UNKNOWN
                        .forecasting(
                                relation.estimated() || (!holdsParam(left) && holdsState(right))
                                        ? leftNames(relation.left()).toList()
                                        : List.of())
                        .labelled(holdsParam(left) ? "" : Syntax.OF_SERIES)
                        .marked(
                                right.type().name().equals(Syntax.DISTRIBUTION.name())
                                        ? Set.of(Type.Mark.HIDDEN_STATES)
                                        : Set.of()),
                relation.span());
    }

    /** {@code special} is what else may stand on this side. */
    private Typed side(Expression expression, Type special) {
        Typed side = expressions.check(expression);
        if (!SIDE.accepts(side.type()) && !side.type().name().equals(special.name())) {
            problems.error(
                    side.span(),
                    "a side of an equation must be a series or a number, but this is "
                            + side.type().phrase(),
                    CallChecker.conversion(SIDE, side.type())
                            .orElse(
                                    side.type().name().equals(Syntax.JUMP.name())
                                                    || side.type().name().equals(Syntax.DISTRIBUTION.name())
                                            ? "it belongs on the other side"
                                            : "an option is written `name: value`"));
        }
        return side;
    }

    private Typed given(Statement.Given given) {
        Typed condition = expressions.check(given.condition());
        if (!Type.SERIES.accepts(condition.type())) {
            problems.error(
                    condition.span(),
                    "a constraint must be about the block's params",
                    "write it like `given a + b == 1`");
        }
        if (given.prior().isPresent()) {
            Typed prior = expressions.check(given.prior().get());
            if (!(prior instanceof Typed.Invalid) && !prior.type().name().equals(Syntax.DISTRIBUTION.name())) {
                problems.error(
                        prior.span(),
                        "a prior must be a distribution, but this is "
                                + prior.type().phrase(),
                        "write it like `given K ~ normal(400, 30)`");
            }
            return Typed.syntax(
                    Syntax.GIVEN, List.of("that", "law"), List.of(condition, prior), Type.UNKNOWN, condition.span());
        }
        return Typed.syntax(Syntax.GIVEN, List.of("that"), List.of(condition), Type.UNKNOWN, condition.span());
    }

    /** The names on a left side that the equation could be solved for. Under {@code d}, there is no choice. */
    private Stream<String> leftNames(Expression left) {
        List<Expression> all = parts(left).toList();
        List<Expression> rates = all.stream()
                .filter(part -> part instanceof Expression.Invocation call
                        && call.function().text().equals("d"))
                .toList();
        return (rates.isEmpty() ? all.stream() : rates.stream().flatMap(this::parts))
                .filter(part -> part instanceof Expression.Reference
                        || part instanceof Expression.Field
                        || part instanceof Expression.Index
                        || part instanceof Known)
                .map(expressions::check)
                .filter(typed -> typed.type().kind() == Type.Kind.SERIES
                        && !(typed instanceof Typed.Apply call
                                && call.function().form() == Builtin.Form.CONSTANT))
                .map(typed -> typed.type().label());
    }

    private Stream<Expression> parts(Expression written) {
        Expression expression = expressions.expander().unfolded(written);
        Stream<Expression> inner = Stream.empty();
        if (expression instanceof Expression.Binary binary) {
            inner = Stream.of(binary.left(), binary.right());
        } else if (expression instanceof Expression.Unary unary) {
            inner = Stream.of(unary.operand());
        } else if (expression instanceof Expression.Invocation call) {
            inner = call.arguments().stream()
                    .filter(argument -> argument.label().isEmpty())
                    .map(Expression.Argument::value);
        }
        return Stream.concat(Stream.of(expression), inner.flatMap(this::parts));
    }

    static <T extends Statement.Line> List<T> lines(Statement.Group group, Class<T> kind) {
        return group.lines().stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
