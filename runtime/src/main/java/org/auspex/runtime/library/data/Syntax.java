package org.auspex.runtime.library.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.auspex.runtime.data.problem.Failure;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Times;
import org.auspex.runtime.data.table.Frame;
import org.auspex.runtime.data.value.Fields;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.Overlay;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.computed.ForecastArithmetic;
import org.auspex.runtime.systems.equations.Constraint;
import org.auspex.runtime.systems.equations.Equation;
import org.auspex.runtime.systems.equations.Givens;
import org.auspex.runtime.systems.equations.Lattice;
import org.auspex.runtime.systems.equations.Unknown;

/** The table's entries for operators, lists, records, fields and the lines of a block. */
public final class Syntax {
    public static final String NEGATE = "negate";
    public static final String LIST = "list";
    public static final String RECORD = "record";
    public static final String ITEM = "item";
    public static final String NAME = "name";
    public static final String TITLE = "title";
    public static final String OVERLAY = "overlay";
    public static final String IN = "in";
    public static final String IF = "if";
    public static final String KEY_TEXT = "key_text";
    public static final String ATTRIBUTE = "attribute";
    public static final String DATE = "date";
    public static final String PARAM = "param";
    public static final String UNKNOWN = "unknown";
    public static final String EQUATION = "equation";
    public static final String GIVEN = "given";
    public static final String COLUMN_COMPARISON = "compare_column";

    /** The type of {@code ring} and {@code line}. */
    public static final Type LATTICE = Type.result("ring or line");

    /** The types of what may stand only on one side of an equation. */
    public static final Type DISTRIBUTION = Type.result("distribution");

    public static final Type JUMP = Type.result("jump");

    /** Labels the type of an equation whose left side has a series, and no state. */
    public static final String OF_SERIES = "of series";

    /** An event about a total has one probability, and so this field, where others have a series of them. */
    public static final String ONCE = "probability";

    private static final Type COMPARABLE =
            Type.union(Type.NUMBER, Type.SERIES, Type.FORECAST, ForecastTypes.TOTAL, Type.TEXT, Type.TRUTH);
    private static final Type LOGICAL = Type.union(Type.TRUTH, Type.SERIES, Type.EVENT);

    private Syntax() {}

    public static List<Builtin> all() {
        List<Builtin> entries = new ArrayList<>(structures());
        for (Operator operator :
                List.of(Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.DIVIDE, Operator.POWER)) {
            entries.add(Operands.binary(binary(operator, Operands.ANY), operator));
        }
        entries.add(Operands.unary(
                Builtin.syntax(NEGATE).takes(Parameter.required("x", Operands.ANY, "")), Operator.NEGATE));
        entries.add(Builtin.syntax(IN)
                .takes(Parameter.required("x", COMPARABLE, ""), Parameter.required("y", Type.listOf(COMPARABLE), ""))
                .returnsFor(Syntax::logicalResult)
                .runs(call -> call.list("y", Value.class).stream()
                        .map(item -> Logic.compare(Operator.EQUAL, call.value("x"), item))
                        .reduce((a, b) -> Logic.join(Operator.OR, a, b))
                        .orElse(Scalar.of(false))));
        Arrays.stream(Operator.values())
                .filter(Operator::isComparison)
                .forEach(operator -> entries.add(binary(operator, COMPARABLE)
                        .checks(Operands::requireOneVariableEach, Operands::requireComparable)
                        .outlinedBy(Operands::outline)
                        .returnsFor(Syntax::logicalResult)
                        .runs(call -> Logic.compare(operator, call.value("x"), call.value("y")))));
        for (Operator operator : List.of(Operator.AND, Operator.OR)) {
            entries.add(binary(operator, LOGICAL)
                    .returnsFor(Syntax::logicalResult)
                    .runs(call -> Logic.join(operator, call.value("x"), call.value("y"))));
        }
        entries.add(Builtin.syntax("not")
                .takes(Parameter.required("x", LOGICAL, ""))
                .returnsFor(Syntax::logicalResult)
                .runs(call -> Logic.not(call.value("x"))));
        return entries;
    }

    private static Builtin.Builder binary(Operator operator, Type operands) {
        return Builtin.syntax(operator.symbol())
                .takes(Parameter.required("x", operands, ""), Parameter.required("y", operands, ""));
    }

    private static Type logicalResult(Map<String, Type> operands) {
        Set<Type.Kind> kinds = operands.values().stream().map(Type::kind).collect(Collectors.toSet());
        if (kinds.contains(Type.Kind.UNKNOWN)) {
            return Type.UNKNOWN;
        }
        if (operands.values().stream()
                .anyMatch(operand ->
                        ForecastTypes.TOTAL.accepts(operand) || operand.fields().containsKey(ONCE))) {
            return Type.EVENT.withNumber(ONCE, "");
        }
        if (kinds.contains(Type.Kind.FORECAST) || kinds.contains(Type.Kind.EVENT)) {
            return Type.EVENT;
        }
        return kinds.contains(Type.Kind.SERIES) ? Type.SERIES : Type.TRUTH;
    }

    private static List<Builtin> structures() {
        return List.of(
                Builtin.syntax(LIST)
                        .runs(call -> new ListValue(List.copyOf(call.arguments().values()))),
                Builtin.syntax(RECORD).runs(call -> {
                    Fields.Builder fields = Fields.builder();
                    call.arguments().forEach(fields::put);
                    return fields.build();
                }),
                Builtin.syntax(ITEM)
                        .checks(Syntax::requireWithinForecast)
                        .outlinedBy(call -> call.value("key") instanceof TextValue name
                                ? call.outline("of").flatMap(outline -> outline.field(name.text()))
                                : Optional.empty())
                        .runs(Syntax::item),
                Builtin.syntax(TITLE)
                        .runs(call -> call.value("of") instanceof Model model
                                ? model.titled(call.text("as"))
                                : call.value("of")),
                Builtin.syntax(OVERLAY)
                        .checks(Operands::requireOneVariableEach)
                        .runs(call -> new Overlay(call.arguments(), (scenario, baseline) ->
                                (Forecast) ForecastArithmetic.apply(Operator.SUBTRACT, scenario, baseline))),
                Builtin.syntax(KEY_TEXT)
                        .runs(call -> Scalar.of(call.environment().key().text(call.text("column")))),
                Builtin.syntax(ATTRIBUTE)
                        .runs(call -> Scalar.of(call.as("of", Frame.class).attribute(call.text("key")))),
                Builtin.syntax(COLUMN_COMPARISON).runs(Reading::comparison),
                Builtin.syntax(NAME)
                        .outlinedBy(call -> call.outline("of"))
                        .runs(call -> call.value("of").named(call.text("as"))),
                Builtin.syntax(DATE).runs(call -> new Symbol(new Formula.Date(call.time("of")))),
                Builtin.syntax(PARAM).runs(call -> new Symbol(new Formula.Param(call.text("name")))),
                Builtin.syntax(UNKNOWN)
                        .runs(call -> Unknown.of(
                                call.text("name"),
                                call.truth("state"),
                                call.optional("start", name -> start(call, name)))),
                Builtin.syntax(EQUATION)
                        .runs(call -> new Equation(
                                Arithmetic.formulaOf(Operands.certain(call, "left")),
                                Arithmetic.formulaOf(Operands.certain(call, "right")),
                                call.truth("estimated"),
                                call.environment().place())),
                Builtin.syntax(GIVEN)
                        .runs(call -> new Constraint(
                                call.has("law")
                                        ? new Formula.Special(
                                                Givens.Prior.NAME,
                                                List.of(
                                                        Arithmetic.formulaOf(call.value("that")),
                                                        Arithmetic.formulaOf(call.value("law"))))
                                        : Arithmetic.formulaOf(call.value("that")),
                                call.environment().place())));
    }

    private static Value start(Call call, String name) {
        return call.value(name) instanceof Lattice || call.value(name) instanceof Symbol
                ? call.value(name)
                : call.as(name, NumberValue.class);
    }

    private static void requireWithinForecast(Call call) {
        call.outline("of")
                .filter(outline -> outline.variables().isEmpty())
                .ifPresent(series -> Times.parse(call.value("key")).ifPresent(series::requireCovering));
    }

    private static Value item(Call call) {
        try {
            if (call.value("of") instanceof ListValue list && call.value("key") instanceof Symbol index) {
                return new Symbol(new Formula.Element(formulaOf(list), index.formula()));
            }
            return call.value("of")
                    .at(call.value("of") instanceof Symbol ? call.value("key") : call.as("key", Scalar.class));
        } catch (Failure failure) {
            throw failure.problem().about("key").failure();
        }
    }

    private static Formula formulaOf(Value item) {
        return item instanceof ListValue list
                ? new Formula.Special(
                        Lattice.LIST,
                        list.items().stream().map(Syntax::formulaOf).toList())
                : Arithmetic.formulaOf(item);
    }
}
