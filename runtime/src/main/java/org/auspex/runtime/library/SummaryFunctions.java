package org.auspex.runtime.library;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.numerics.Statistics;

/** Functions that make one number of a series or a list. Missing values are left out. */
final class SummaryFunctions {
    private static final Type MANY = Type.union(Type.SERIES, Type.listOf(Type.NUMBER));
    private static final Parameter VALUES = Parameter.required("x", MANY, "the values; missing ones are left out");

    private SummaryFunctions() {}

    static List<Builtin> all() {
        return List.of(
                summary("sum", "The sum.", Statistics::sum),
                summary("mean", "The arithmetic mean.", Statistics::mean),
                summary("median", "The middle value.", Statistics::median),
                summary("sd", "The standard deviation, with divisor n - 1.", Statistics::sd),
                summary(
                        "first",
                        "The first value that is not missing.",
                        values -> values.length == 0 ? Double.NaN : values[0]),
                summary(
                        "last",
                        "The last value that is not missing.",
                        values -> values.length == 0 ? Double.NaN : values[values.length - 1]),
                extreme(Operator.MIN, "smallest", "smaller"),
                extreme(Operator.MAX, "largest", "larger"),
                Builtin.function(
                                "count",
                                "The number of items in a list, or of values that are not missing in a series.")
                        .takes(Parameter.required(
                                "x", Type.union(Type.SERIES, Type.listOf(Type.UNKNOWN)), "what to count"))
                        .example("expect count(y) == 144")
                        .returns(Type.NUMBER)
                        .runs(call -> Scalar.of(
                                call.value("x") instanceof ListValue list
                                        ? list.items().size()
                                        : call.value("x") instanceof Term ? values(call).length : 1)));
    }

    private static Builtin summary(String name, String help, ToDoubleFunction<double[]> summary) {
        return Builtin.function(name, help)
                .takes(VALUES)
                .example("let figure = " + name + "(y)")
                .returns(Type.NUMBER)
                .runs(call -> Scalar.of(summary.applyAsDouble(values(call))));
    }

    private static Builtin extreme(Operator operator, String superlative, String comparative) {
        return Builtin.function(
                        operator.symbol(),
                        "The " + superlative + " value; or, of two arguments, the " + comparative + " at each time.")
                .takes(VALUES, Parameter.optional("y", MathFunctions.NUMERIC, "what to compare `x` with"))
                .example("series limited = " + operator.symbol() + "(y, 300)")
                .returnsFor(
                        arguments -> arguments.containsKey("y") ? MathFunctions.numberOrSeries(arguments) : Type.NUMBER)
                .runs(call -> call.has("y")
                        ? Arithmetic.apply(operator, MathFunctions.operand(call, "x"), MathFunctions.operand(call, "y"))
                        : Scalar.of(Arrays.stream(values(call))
                                .reduce(operator::apply)
                                .orElse(Double.NaN)));
    }

    /** The values of the argument {@code x} that are not missing. */
    static double[] values(Call call) {
        return call.value("x") instanceof Term
                ? call.series("x").present()
                : Statistics.present(call.numbers("x").stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray());
    }
}
