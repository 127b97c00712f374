package org.auspex.runtime.library.data;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.auspex.runtime.data.panel.Summary;
import org.auspex.runtime.data.series.Formula;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Symbol;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.ListValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.library.model.ForecastTypes;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.numerics.Statistics;
import org.auspex.runtime.systems.equations.Lattice;

/** Functions that make one number of a series or a list, or with {@code by} one value of a panel's keys. Missing values are left out. */
public final class SummaryFunctions {
    private static final Type MANY = Type.union(Type.SERIES, Type.listOf(Type.NUMBER));
    public static final Parameter VALUES = Parameter.required("x", MANY, "the values; missing ones are left out");

    public static final Builtin SUM =
            summary(Summary.SUM, "The sum. In a system, that over the sites of a ring or line.");

    private SummaryFunctions() {}

    public static List<Builtin> all() {
        return List.of(
                SUM,
                summary(Summary.MEAN, "The arithmetic mean."),
                summary(Summary.MEDIAN, "The middle value."),
                summary("sd", "The standard deviation, with divisor n - 1."),
                summary("first", "The first value that is not missing."),
                summary("last", "The last value that is not missing."),
                extreme(Summary.MIN, Operator.MIN, "smallest", "smaller"),
                extreme(Summary.MAX, Operator.MAX, "largest", "larger"),
                Builtin.function(
                                "count",
                                "The number of items in a list, or of values that are not missing in a series.")
                        .takes(Parameter.required(
                                "x", Type.union(Type.SERIES, Type.listOf(Type.UNKNOWN)), "what to count"))
                        .example("expect count(y) == 144")
                        .returns(Type.NUMBER)
                        .runs(call -> Scalar.of(count(call))));
    }

    private static int count(Call call) {
        if (call.value("x") instanceof ListValue list) {
            return list.items().size();
        }
        return call.value("x") instanceof Term ? values(call).length : 1;
    }

    /** The summaries as choices, the mean first. */
    public static Builtin[] choices() {
        return Stream.of("mean", "sum", "median", "min", "max", "first", "last")
                .map(name -> Builtin.word(name, "of the values present"))
                .toArray(Builtin[]::new);
    }

    public static ToDoubleFunction<double[]> named(String name) {
        return switch (name) {
            case "sd" -> Statistics::sd;
            case "first" -> values -> values.length == 0 ? Double.NaN : values[0];
            case "last" -> values -> values.length == 0 ? Double.NaN : values[values.length - 1];
            default -> Summary.valueOf(name.toUpperCase(Locale.ROOT))::of;
        };
    }

    private static Builtin summary(String name, String help) {
        return Builtin.function(name, help)
                .takes(VALUES)
                .example("let figure = " + name + "(y)")
                .returns(Type.NUMBER)
                .runs(call -> Scalar.of(named(name).applyAsDouble(values(call))));
    }

    private static Builtin summary(Summary summary, String help) {
        boolean ofForecasts = summary == Summary.SUM || summary == Summary.MEAN;
        Parameter values = ofForecasts
                ? Parameter.required(
                        "x",
                        Type.union(Type.SERIES, Type.listOf(Type.NUMBER), Type.FORECAST),
                        VALUES.help() + ". A forecast needs `by`")
                : VALUES;
        return AcrossKeys.allow(Builtin.function(summary.word(), help).takes(values), summary)
                .example("let figure = " + summary.word() + "(y)")
                .returnsFor(arguments -> arguments.containsKey("by") ? AcrossKeys.resultOf(arguments) : Type.NUMBER)
                .runs(call -> summarised(call, summary));
    }

    private static Value summarised(Call call, Summary summary) {
        if (call.has("by")) {
            return AcrossKeys.result(call);
        }
        if (summary == Summary.SUM
                && call.value("x") instanceof Symbol symbol
                && symbol.formula().has(Formula.Param.class)) {
            return new Symbol(new Formula.Special(Lattice.SUM, List.of(symbol.formula())));
        }
        return Scalar.of(summary.of(values(call)));
    }

    private static Builtin extreme(Summary summary, Operator operator, String superlative, String comparative) {
        Builtin.Builder entry = Builtin.function(
                        operator.symbol(),
                        "The " + superlative + " value; or, of two arguments, the " + comparative + " at each time.")
                .takes(
                        Parameter.required(
                                "x",
                                Type.union(Type.SERIES, Type.listOf(Type.NUMBER), Type.FORECAST, ForecastTypes.TOTAL),
                                VALUES.help() + ". A forecast needs `y`"),
                        Parameter.optional("y", Operands.ANY, "what to compare `x` with"))
                .checks(Operands::requireOneVariableEach)
                .outlinedBy(call -> call.has("y") ? Operands.outline(call) : Optional.empty());
        return AcrossKeys.allow(entry, summary)
                .example("series limited = " + operator.symbol() + "(y, 300)")
                .returnsFor(SummaryFunctions::extremeType)
                .runs(call -> call.has("y") ? Operands.apply(operator, call) : summarised(call, summary));
    }

    private static Type extremeType(Map<String, Type> arguments) {
        if (arguments.containsKey("by")) {
            return AcrossKeys.resultOf(arguments);
        }
        return arguments.containsKey("y") ? Operands.result(arguments) : Type.NUMBER;
    }

    /** The values of the argument {@code x} that are not missing. */
    public static double[] values(Call call) {
        return Statistics.present(withGaps(call));
    }

    public static double[] withGaps(Call call) {
        return call.value("x") instanceof Term
                ? call.series("x").values()
                : call.numbers("x").stream().mapToDouble(Double::doubleValue).toArray();
    }
}
