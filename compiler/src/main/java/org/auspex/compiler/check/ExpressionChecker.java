package org.auspex.compiler.check;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.auspex.compiler.syntax.Expression;
import org.auspex.compiler.syntax.Name;
import org.auspex.compiler.syntax.Problems;
import org.auspex.compiler.syntax.Span;
import org.auspex.compiler.syntax.Statement;
import org.auspex.runtime.data.Numbers;
import org.auspex.runtime.data.problem.Wording;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.Library;
import org.auspex.runtime.library.data.Syntax;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.systems.equations.Lattice;

/** Resolves and types the expressions of one declaration. */
final class ExpressionChecker {
    private final Declarations declarations;
    private final Problems problems;
    private final CallChecker calls;
    private final Set<String> params = new LinkedHashSet<>();
    private final Set<String> usedParams = new HashSet<>();
    private final Set<String> states = new HashSet<>();
    private Map<String, Typed> choices = Map.of();
    private boolean hasSites;
    private boolean modelsAreShares;
    private boolean namesAreParams;

    private final Expander expander;
    private final IdentityHashMap<Expression, Typed> checkedOnce = new IdentityHashMap<>();

    ExpressionChecker(Declarations declarations, Problems problems, String stream) {
        this.expander = new Expander(this, declarations, problems);
        this.declarations = declarations;
        this.problems = problems;
        this.calls = new CallChecker(this, declarations, problems, stream);
    }

    /** A scope without this one's params, in which a model's name may stand for its weight. */
    ExpressionChecker scopeOfShares(boolean ofModels) {
        ExpressionChecker scope = new ExpressionChecker(declarations, problems, calls.stream());
        scope.modelsAreShares = ofModels;
        return scope;
    }

    /** A scope in which a bare name is one of a model's coefficients; where those are not known, any name but a number's is. */
    ExpressionChecker scopeOfCoefficients(Type coefficients) {
        ExpressionChecker scope = scopeOfShares(false);
        coefficients.fields().keySet().forEach(scope::declareParam);
        scope.namesAreParams = coefficients.open() || coefficients.kind() == Type.Kind.UNKNOWN;
        return scope;
    }

    /** A scope in which some names are a decision's params, and whose errors go to a sink. */
    ExpressionChecker scopeOfChoices(Map<String, Typed> names, Problems sink) {
        ExpressionChecker scope = new ExpressionChecker(declarations, sink, calls.stream());
        scope.choices = names;
        return scope;
    }

    Expander expander() {
        return expander;
    }

    CallChecker calls() {
        return calls;
    }

    /** Brings a block's param into scope; false if it is there already. */
    boolean declareParam(String name) {
        return params.add(name);
    }

    /** Brings the indices of sites into scope. The second gives way to anything else of its name. */
    void declareIndices() {
        hasSites = true;
        declareParam(Lattice.INDEX);
    }

    void markState(String name) {
        states.add(name);
    }

    boolean isState(String name) {
        return states.contains(name);
    }

    boolean isParamUsed(String name) {
        return usedParams.contains(name);
    }

    static Typed param(String name, Span span) {
        return Typed.syntax(
                Syntax.PARAM, List.of("name"), List.of(Typed.text(name, span)), Type.SERIES.labelled(name), span);
    }

    void checkUncalled(Statement.Function function) {
        check(expander.body(function));
    }

    /** For an expression that is looked at before it is known whether it will be checked as a whole. */
    Typed checkOnce(Expression expression) {
        Typed typed = check(expression);
        checkedOnce.put(expression, typed);
        return typed;
    }

    Typed check(Expression expression) {
        Typed earlier = checkedOnce.get(expression);
        if (earlier != null) {
            return earlier;
        }
        return expander.step(expression)
                .map(meant -> check(meant).at(expression.span()))
                .orElseGet(() -> checkAsWritten(expression));
    }

    private Typed checkAsWritten(Expression expression) {
        Span span = expression.span();
        if (expression instanceof Known known) {
            return known.value();
        } else if (expression instanceof Expression.Comprehension) {
            return list(expander.items(expression).orElseThrow(), span);
        } else if (expression instanceof Expression.Literal literal) {
            return new Typed.Constant(literal.value(), span);
        } else if (expression instanceof Expression.Reference reference) {
            return reference(reference.name(), span);
        } else if (expression instanceof Expression.Unary unary) {
            return unary(unary);
        } else if (expression instanceof Expression.Binary binary) {
            return binary.operator().text().equals("..") ? expander.range(binary) : binary(binary);
        } else if (expression instanceof Expression.Comparison chain) {
            return chain(chain);
        } else if (expression instanceof Expression.Field field) {
            return field(check(field.target()), field.field(), span);
        } else if (expression instanceof Expression.Index index) {
            return index(check(index.target()), check(index.key()), span);
        } else if (expression instanceof Expression.Invocation call) {
            return calls.function(call);
        }
        return brackets((Expression.Brackets) expression);
    }

    private Typed reference(String name, Span span) {
        if (choices.containsKey(name)) {
            usedParams.add(name);
            return choices.get(name).at(span);
        } else if (params.contains(name)
                || (hasSites
                        && name.equals(Lattice.SECOND_INDEX)
                        && !declarations.entries().containsKey(name))) {
            usedParams.add(name);
            return param(name, span);
        } else if (namesAreParams) {
            return declarations
                    .use(name, span)
                    .filter(used -> used.type().kind() == Type.Kind.NUMBER)
                    .orElseGet(() -> param(name, span));
        }
        return declarations
                .use(name, span)
                .map(used -> modelsAreShares && used.type().kind() == Type.Kind.MODEL ? param(name, span) : used)
                .or(() -> Library.find(Builtin.Form.CONSTANT, name)
                        .map(constant -> calls.apply(name, constant, List.of(), Map.of(), span)))
                .orElseGet(() -> invalid(span, "there is nothing named `" + name + "`", adviceOn(name)));
    }

    private String adviceOn(String name) {
        if (calls.isFunction(name)) {
            return "`" + name + "` is a function; call it like `" + name + "(...)`";
        }
        List<String> known = new ArrayList<>(params);
        known.addAll(choices.keySet());
        known.addAll(declarations.entries().keySet());
        known.addAll(Library.names(Builtin.Form.CONSTANT));
        known.addAll(List.of("true", "false"));
        return Wording.didYouMean(name, known)
                .orElse(
                        params.isEmpty()
                                ? "declare it, or put it in quotes if it is text"
                                : "declare it, or add it to a `param` line");
    }

    private Typed unary(Expression.Unary unary) {
        Typed operand = check(unary.operand());
        String symbol = unary.operator().text();
        if (!symbol.equals("not")
                && operand instanceof Typed.Constant constant
                && constant.value() instanceof NumberValue number) {
            return new Typed.Constant(
                    Scalar.of(symbol.equals("-") ? 0 - number.number() : number.number()), unary.span());
        }
        Typed applied = operator(symbol.equals("not") ? symbol : Syntax.NEGATE, symbol, List.of(operand), unary.span());
        return symbol.equals("+") && !(applied instanceof Typed.Invalid) ? operand : applied;
    }

    /** A date may be taken from {@code time}, which counts the time since then. */
    private Typed binary(Expression.Binary binary) {
        String symbol = binary.operator().text();
        Typed left = check(binary.left());
        Typed right = check(binary.right());
        if (symbol.equals("-")
                && left instanceof Typed.Apply call
                && call.operation().equals("time")
                && right.type().kind() == Type.Kind.TEXT) {
            right = Typed.syntax(Syntax.DATE, List.of("of"), List.of(right), Type.SERIES, right.span());
        }
        return operator(symbol, symbol, List.of(left, right), binary.span());
    }

    private Typed operator(String entry, String symbol, List<Typed> operands, Span span) {
        Builtin function = Library.find(Builtin.Form.SYNTAX, entry).orElseThrow();
        Map<String, Type> types = new LinkedHashMap<>();
        for (int i = 0; i < operands.size(); i++) {
            Typed operand = operands.get(i);
            Parameter parameter = function.parameters().get(i);
            if (!parameter.type().accepts(operand.type())) {
                return invalid(
                        operand.span(),
                        "`" + symbol + "` does not apply to " + operand.type().phrase(),
                        CallChecker.conversion(parameter.type(), operand.type())
                                .orElse("it takes " + parameter.type().phrase()));
            }
            types.put(parameter.name(), operand.type());
        }
        return Typed.syntax(
                entry, List.copyOf(types.keySet()), operands, function.result().apply(types), span);
    }

    /** {@code a < b < c} is {@code a < b and b < c}. */
    private Typed chain(Expression.Comparison chain) {
        List<Typed> operands = chain.operands().stream().map(this::check).toList();
        Typed all = link(chain, operands, 0);
        for (int i = 1; i < chain.operators().size(); i++) {
            all = operator("and", "and", List.of(all, link(chain, operands, i)), chain.span());
        }
        return all;
    }

    private Typed link(Expression.Comparison chain, List<Typed> operands, int i) {
        Name operator = chain.operators().get(i);
        return operator.text().equals(Syntax.IN)
                ? membership(operands.get(i), operands.get(i + 1), operator, chain.span())
                : compare(operands.get(i), operator, operands.get(i + 1), chain.span());
    }

    /** In a list whose items are known, {@code x in [a, b]} is {@code x == a or x == b}. */
    private Typed membership(Typed value, Typed list, Name in, Span span) {
        if (list.type().kind() != Type.Kind.LIST && list.type().kind() != Type.Kind.UNKNOWN) {
            return invalid(
                    list.span(),
                    "`in` needs a list on its right, but this is " + list.type().phrase(),
                    "write one such as `[a, b]` or `1..5`");
        }
        return itemsOf(list)
                .filter(items -> !items.isEmpty()
                        && items.stream().noneMatch(item -> item.type().kind() == Type.Kind.LIST))
                .map(items -> any(
                        items.stream()
                                .map(item -> compare(value, new Name("==", in.span()), item, span))
                                .toList(),
                        span))
                .orElseGet(() -> operator(Syntax.IN, Syntax.IN, List.of(value, list), span));
    }

    /** Halving keeps the formula shallow. */
    private Typed any(List<Typed> tests, Span span) {
        int half = tests.size() / 2;
        return half == 0
                ? tests.get(0)
                : operator(
                        "or",
                        "or",
                        List.of(any(tests.subList(0, half), span), any(tests.subList(half, tests.size()), span)),
                        span);
    }

    /** Those of a list whose length needs no data. */
    Optional<List<Typed>> itemsOf(Typed list) {
        if (declarations.resolved(list) instanceof Typed.Apply written
                && written.operation().equals(Syntax.LIST)) {
            return Optional.of(List.copyOf(written.arguments().values()));
        }
        return declarations
                .constants()
                .optionOf(list)
                .filter(ListValue.class::isInstance)
                .map(value -> IntStream.rangeClosed(
                                1, ((ListValue) value).items().size())
                        .mapToObj(position ->
                                index(list, new Typed.Constant(Scalar.of(position), list.span()), list.span()))
                        .toList());
    }

    private Typed compare(Typed x, Name operator, Typed y, Span span) {
        Type left = x.type();
        Type right = y.type();
        if (Set.of(Type.Kind.SERIES, Type.Kind.TEXT).equals(EnumSet.of(left.kind(), right.kind()))) {
            Optional<Typed.Apply> text = new Attributes(declarations).text(left.kind() == Type.Kind.SERIES ? x : y);
            if (text.isPresent()) {
                return left.kind() == Type.Kind.SERIES
                        ? compare(text.get(), operator, y, span)
                        : compare(x, operator, text.get(), span);
            }
        }
        Set<Type.Kind> scalars = EnumSet.of(Type.Kind.NUMBER, Type.Kind.TEXT, Type.Kind.TRUTH);
        if (left.kind() != right.kind() && scalars.contains(left.kind()) && scalars.contains(right.kind())) {
            return invalid(operator.span(), "cannot compare " + left.phrase() + " with " + right.phrase(), "");
        }
        return operator(operator.text(), operator.text(), List.of(x, y), span);
    }

    private Typed field(Typed target, Name field, Span span) {
        Type owner = target.type();
        Optional<Type> type = owner.field(field.text());
        if (owner.kind() == Type.Kind.DATA
                ? owner.fields().containsKey(field.text())
                : type.isEmpty() && target.keys().columns().contains(field.text())) {
            return keyText(target, field, span);
        } else if (type.isPresent()) {
            Type found = owner.kind() == Type.Kind.DATA ? type.get().labelled(field.text()) : type.get();
            return item(target, Typed.text(field.text(), field.span()), found, span);
        }
        String subject = "`" + target.span().text() + "`";
        Optional<String> reason = owner.reasonAgainst(field.text());
        if (reason.isPresent()) {
            return invalid(field.span(), subject + " has no field `" + field.text() + "`", reason.get());
        } else if (owner.kind() == Type.Kind.FORECAST
                && owner.variables().size() > 1
                && Wording.didYouMean(field.text(), owner.variables()).isEmpty()) {
            return invalid(
                    field.span(),
                    subject + " forecasts several variables, so pick one first",
                    Wording.suggest("", owner.variables(), "it has"));
        }
        boolean isFunction = owner.fields().isEmpty()
                && Library.find(Builtin.Form.FUNCTION, field.text()).isPresent();
        return invalid(
                field.span(),
                subject + " is " + owner.phrase()
                        + (owner.fields().isEmpty()
                                ? ", which has no fields"
                                : " with no field `" + field.text() + "`"),
                isFunction
                        ? "write `" + field.text() + "(" + target.span().text() + ")`"
                        : Wording.suggest(field.text(), owner.fields().keySet(), "it has"));
    }

    /** A key column's text has that column alone as its key, so it goes with a sum over the others too. */
    private static Typed keyText(Typed table, Name column, Span span) {
        Typed.Apply text = Typed.syntax(
                Syntax.KEY_TEXT,
                List.of("of", "column"),
                List.of(table, Typed.text(column.text(), column.span())),
                Type.TEXT,
                span);
        Keys keys = new Keys(
                List.of(column.text()), table.keys().columns(), table.keys().sound());
        return new Typed.Apply(text.operation(), text.function(), text.arguments(), Type.TEXT, keys, span);
    }

    private Typed index(Typed target, Typed key, Span span) {
        Type owner = target.type();
        boolean bySite = hasSites && owner.kind() == Type.Kind.LIST && BlockChecker.holdsParam(key);
        if ((bySite || isSite(target)) && Type.union(Type.NUMBER, Type.SERIES).accepts(key.type())) {
            return item(target, key, bySite ? Type.SERIES : owner, span);
        }
        boolean byName = owner.open() || !owner.fields().isEmpty();
        Optional<Value> literal = declarations.constants().optionOf(key);
        if (byName && key.type().kind() == Type.Kind.TEXT) {
            return literal.isPresent()
                    ? field(target, new Name(((Scalar) literal.get()).exact(), key.span()), span)
                    : item(target, key, owner.item().orElse(Type.UNKNOWN), span);
        }
        if (owner.kind() == Type.Kind.UNKNOWN || key instanceof Typed.Invalid) {
            return item(target, key, Type.UNKNOWN, span);
        }
        if (owner.item().isEmpty() || owner.open()) {
            return invalid(
                    key.span(),
                    "`" + target.span().text() + "` is " + owner.phrase() + ", which is not indexed by "
                            + key.type().phrase(),
                    indexHint(owner, byName));
        }
        Type wanted = owner.kind() == Type.Kind.SERIES ? Type.TIME : Type.NUMBER;
        if (!wanted.accepts(key.type())) {
            return invalid(
                    key.span(),
                    owner.phrase() + " is indexed by " + wanted.phrase() + ", not by "
                            + key.type().phrase(),
                    "");
        }
        if (wanted.equals(Type.TIME)
                && literal.isPresent()
                && Times.parse(literal.get()).isEmpty()) {
            problems.add(Times.notATime(literal.get()).at(key.span().place()));
        }
        if (owner.kind() == Type.Kind.LIST
                && !owner.parts().isEmpty()
                && literal.orElse(Fields.NONE) instanceof NumberValue position) {
            return itemAt(target, key, position.number(), span);
        }
        return item(target, key, owner.item().get().labelled(""), span);
    }

    /** A param, or what an index has picked from one or from a list. */
    private static boolean isSite(Typed typed) {
        return typed instanceof Typed.Apply call
                && (call.operation().equals(Syntax.PARAM)
                        || (call.operation().equals(Syntax.ITEM)
                                && call.type().kind() == Type.Kind.SERIES
                                && BlockChecker.holdsParam(call)));
    }

    private Typed itemAt(Typed list, Typed key, double position, Span span) {
        List<Type> items = list.type().parts();
        if (position != Math.rint(position) || position < 1 || position > items.size()) {
            return invalid(
                    key.span(),
                    "this list has no item " + Numbers.brief(position),
                    "it has " + Wording.count(items.size(), "item") + ", counted from 1");
        }
        return item(list, key, items.get((int) position - 1), span);
    }

    private static String indexHint(Type owner, boolean byName) {
        if (owner.kind() == Type.Kind.FORECAST) {
            return "pick `.mean` or `.median` first";
        }
        return byName ? "its parts have names" : "";
    }

    private static Typed item(Typed target, Typed key, Type type, Span span) {
        return Typed.syntax(Syntax.ITEM, List.of("of", "key"), List.of(target, key), type, span);
    }

    private Typed list(List<Expression> items, Span span) {
        return Typed.list(items.stream().map(this::titled).toList(), span);
    }

    /** An item under the name that tables and charts will show. An {@code if} that is settled has no part in it. */
    private Typed titled(Expression written) {
        Expression item = expander.unfolded(
                written,
                one -> !(one instanceof Expression.Invocation call
                        && call.function().text().equals(Syntax.IF)));
        Typed value = check(item);
        Titles titles = new Titles(declarations.functions());
        if (value instanceof Typed.Apply call && value.type().kind() == Type.Kind.FORECAST) {
            return call.as(value.type().labelled(titles.ofForecast(item)));
        }
        if (value.type().kind() != Type.Kind.MODEL) {
            return value;
        }
        return titles.ofModel(item)
                .<Typed>map(title -> Typed.syntax(
                        Syntax.TITLE,
                        List.of("of", "as"),
                        List.of(value, Typed.text(title, value.span())),
                        value.type().labelled(title),
                        value.span()))
                .orElse(value);
    }

    private Typed brackets(Expression.Brackets brackets) {
        if (brackets.items().stream().allMatch(item -> item.label().isEmpty())) {
            return list(brackets.parts(), brackets.span());
        }
        List<Typed> values = brackets.parts().stream().map(this::check).toList();
        List<String> labels = new ArrayList<>();
        Type type = Type.RECORD;
        for (int i = 0; i < values.size(); i++) {
            Optional<Name> label = brackets.items().get(i).label();
            if (label.isEmpty()) {
                return invalid(
                        values.get(i).span(),
                        "this item has no name, but others in these brackets do",
                        "name all of them for a record, or none for a list");
            }
            if (labels.contains(label.get().text())) {
                return invalid(label.get().span(), "`" + label.get().text() + "` is given twice", "");
            }
            labels.add(label.get().text());
            type = type.with(label.get().text(), values.get(i).type(), "");
        }
        return Typed.syntax(Syntax.RECORD, labels, values, type, brackets.span());
    }

    private Typed invalid(Span span, String message, String hint) {
        problems.error(span, message, hint);
        return new Typed.Invalid(span);
    }
}
