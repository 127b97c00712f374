package org.auspex.runtime.library.data;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Outline;
import org.auspex.runtime.forecast.Provenance;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.computed.ForecastArithmetic;

/** What operators and functions of numbers have in common: they apply alike to numbers, series, forecasts and totals. */
public final class Operands {
    static final Type ANY = Type.union(Type.NUMBER, Type.SERIES, Type.FORECAST, ForecastTypes.TOTAL);

    private Operands() {}

    static Builtin.Builder pointwise(Builtin.Builder entry) {
        return entry.checks(Operands::requireOneVariableEach)
                .outlinedBy(Operands::outline)
                .returnsFor(Operands::result);
    }

    static Builtin unary(Builtin.Builder entry, Operator operator) {
        return pointwise(entry)
                .runs(call -> ForecastArithmetic.isUncertain(call.value("x"))
                        ? ForecastArithmetic.apply(operator, call.value("x"))
                        : Arithmetic.apply(operator, certain(call, "x")));
    }

    static Builtin binary(Builtin.Builder entry, Operator operator) {
        if (operator == Operator.SUBTRACT || operator == Operator.DIVIDE) {
            entry.checks(Operands::requireComparable);
        }
        return pointwise(entry).runs(call -> apply(operator, call));
    }

    static Value apply(Operator operator, Call call) {
        Value x = operand(call, "x");
        Value y = operand(call, "y");
        return ForecastArithmetic.isUncertain(x) || ForecastArithmetic.isUncertain(y)
                ? ForecastArithmetic.apply(operator, x, y)
                : Arithmetic.apply(operator, x, y);
    }

    static Value operand(Call call, String name) {
        return ForecastArithmetic.isUncertain(call.value(name)) ? call.value(name) : certain(call, name);
    }

    /** A number or a series. */
    static Value certain(Call call, String name) {
        return call.value(name) instanceof Term term ? term : call.as(name, NumberValue.class);
    }

    static Type result(Map<String, Type> arguments) {
        Set<Type.Kind> kinds = arguments.values().stream().map(Type::kind).collect(Collectors.toSet());
        Type plain = kinds.equals(Set.of(Type.Kind.NUMBER)) ? Type.NUMBER : Type.UNKNOWN;
        return ForecastTypes.computedFrom(arguments.values())
                .orElse(kinds.contains(Type.Kind.SERIES) ? Type.SERIES : plain);
    }

    public static void requireOneVariableEach(Call call) {
        for (String name : call.arguments().keySet()) {
            call.outline(name).ifPresent(outline -> outline.requireOneVariable(name));
        }
    }

    static void requireComparable(Call call) {
        call.outline("x")
                .ifPresent(x -> call.outline("y").ifPresent(y -> x.provenance().requireComparableWith(y.provenance())));
    }

    /** A result keeps the times that its operands share, so it has none beyond those of the first that has an outline. */
    static Optional<Outline> outline(Call call) {
        List<Outline> all = call.arguments().keySet().stream()
                .flatMap(name -> call.outline(name).stream())
                .sorted(Comparator.comparing(one -> one.variables().isEmpty()))
                .toList();
        return all.stream()
                .findFirst()
                .map(first -> new Outline(
                        first.times(),
                        first.variables(),
                        Provenance.joined(all.stream().map(Outline::provenance).toList())));
    }
}
