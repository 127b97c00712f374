package org.auspex.runtime.library.data;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.Names;
import org.auspex.runtime.data.layout.RowCondition;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.series.Arithmetic;
import org.auspex.runtime.data.series.Operator;
import org.auspex.runtime.data.series.Series;
import org.auspex.runtime.data.series.Term;
import org.auspex.runtime.data.value.Note;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.data.value.TextValue;
import org.auspex.runtime.data.value.TruthValue;
import org.auspex.runtime.data.value.Value;
import org.auspex.runtime.forecast.Event;
import org.auspex.runtime.forecast.Forecast;
import org.auspex.runtime.forecast.SeriesForecast;
import org.auspex.runtime.forecast.Total;
import org.auspex.runtime.library.table.Builtin;
import org.auspex.runtime.library.table.Call;
import org.auspex.runtime.library.table.Environment;
import org.auspex.runtime.library.table.Parameter;
import org.auspex.runtime.library.table.Type;
import org.auspex.runtime.model.Model;
import org.auspex.runtime.model.computed.ForecastArithmetic;
import org.auspex.runtime.numerics.Statistics;

/** Comparisons and connectives. On numbers they give truth, on series 1 or 0 at each time, on forecasts an event. */
final class Logic {
    private Logic() {}

    /** The compiler settles a condition that needs no data, so this meets only the others. */
    static Builtin conditional() {
        return Builtin.function(
                        Syntax.IF,
                        "One of two values. A condition that is a series chooses at each time, between numbers, series or forecasts; one that is true or false chooses between any values, and the other is not computed.")
                .takes(
                        Parameter.required("condition", Type.union(Type.TRUTH, Type.SERIES), "a comparison"),
                        Parameter.required("then", Type.UNKNOWN, "the value where it holds"),
                        Parameter.required("otherwise", Type.UNKNOWN, "the value elsewhere"))
                .asksFor("then", "otherwise")
                .example(
                        "forecast lifted = f * if(time == \"1961-12\", 1.1, 1)\nmodel fitting = if(count(y) > 36, ets(y), naive(y))")
                .checks(call -> Stream.of("then", "otherwise")
                        .filter(name -> call.type("condition").kind() == Type.Kind.SERIES)
                        .forEach(name -> requireByTime(call, name)))
                .returnsFor(Logic::chosenType)
                .runs(Logic::choose);
    }

    private static Type chosenType(Map<String, Type> arguments) {
        if (arguments.isEmpty()) {
            return Type.UNKNOWN;
        }
        List<Type> branches = Stream.of("then", "otherwise")
                .map(name -> arguments.getOrDefault(name, Type.UNKNOWN))
                .toList();
        return switch (arguments.getOrDefault("condition", Type.UNKNOWN).kind()) {
            case SERIES -> Operands.result(arguments);
            case TRUTH -> Type.either(branches.get(0), branches.get(1));
            default -> Type.UNKNOWN;
        };
    }

    private static Value choose(Call call) {
        Environment environment = call.environment();
        if (call.value("condition") instanceof TruthValue truth) {
            Value chosen = environment.argument(truth.truth() ? "then" : "otherwise");
            return chosen instanceof Model model
                    ? model.chosenBy(environment.host()).titled(Syntax.IF)
                    : chosen;
        }
        Term condition = call.as("condition", Term.class);
        Value ifSo = branch(call, "then");
        Value otherwise = branch(call, "otherwise");
        if (ForecastArithmetic.isUncertain(ifSo) || ForecastArithmetic.isUncertain(otherwise)) {
            return ForecastArithmetic.choose(condition, ifSo, otherwise);
        }
        return Arithmetic.apply(
                Operator.ADD,
                Arithmetic.apply(Operator.WHEN, condition, ifSo),
                Arithmetic.apply(Operator.WHEN, Arithmetic.apply(Operator.NOT, condition), otherwise));
    }

    private static Value branch(Call call, String name) {
        Value value = call.environment().argument(name);
        requireByTime(call.with(name, value), name);
        return value;
    }

    private static void requireByTime(Call call, String name) {
        if (!Type.union(Type.NUMBER, Type.TRUTH, Type.SERIES, Type.FORECAST).accepts(call.type(name))) {
            throw Problem.inSpec("a condition that is a series chooses at each time, and cannot choose "
                            + call.type(name).phrase())
                    .hint("to choose once, compare a number, such as `last(...)` or `mean(...)` of the series")
                    .about(name)
                    .failure();
        }
    }

    static Value compare(Operator comparison, Value x, Value y) {
        if (ForecastArithmetic.isUncertain(x) && ForecastArithmetic.isUncertain(y)) {
            return threshold(ForecastArithmetic.apply(Operator.SUBTRACT, x, y), comparison, Scalar.of(0));
        } else if (x instanceof Forecast || x instanceof Total) {
            return threshold(x, comparison, y);
        } else if (y instanceof Forecast || y instanceof Total) {
            return threshold(y, comparison.mirrored(), x);
        } else if (x instanceof TextValue a && y instanceof TextValue b) {
            // A key's text was tidied as it was read, and a text pasted into a spec must still match it.
            return truth(comparison.apply(Names.tidy(a.text()).compareTo(Names.tidy(b.text())), 0));
        } else if (x instanceof Scalar && y instanceof Scalar) {
            if (!x.getClass().equals(y.getClass())) {
                throw Problem.inSpec("these two values are of different kinds, so they cannot be compared")
                        .failure();
            }
            return truth(((NumberValue) Arithmetic.apply(comparison, x, y)).number());
        }
        Value result = Arithmetic.apply(comparison, formulaPart(x), formulaPart(y));
        return comparison == Operator.EQUAL
                        && x instanceof Series measured
                        && y instanceof NumberValue wanted
                        && result instanceof Series matches
                ? matches.withNotes(missedByFractions(measured, wanted.number()))
                : result;
    }

    /** {@code y in 60..80} asks for 21 whole numbers, where a range was probably meant. */
    private static List<Note> missedByFractions(Series measured, double wanted) {
        double[] values = measured.present();
        boolean fractions = 2
                        * Arrays.stream(values)
                                .filter(value -> value != Math.rint(value))
                                .count()
                > values.length;
        return fractions && wanted != 0 && wanted == Math.rint(wanted)
                ? List.of(Note.warn("`==` and `in` match exact values, and most of `" + measured.label()
                        + "` are not whole; for a range, write `low <= " + measured.label() + " <= high`."))
                : List.of();
    }

    static Value join(Operator connective, Value x, Value y) {
        if (x instanceof Event a && y instanceof Event b) {
            return Event.Joint.of(connective, a, b);
        } else if (x instanceof RowCondition a && y instanceof RowCondition b) {
            return new RowCondition.Joint(connective, a, b);
        } else if (x instanceof TruthValue a && y instanceof TruthValue b) {
            return Scalar.of(connective == Operator.AND ? a.truth() && b.truth() : a.truth() || b.truth());
        }
        return Arithmetic.apply(connective, formulaPart(x), formulaPart(y));
    }

    static Value not(Value x) {
        if (x instanceof Event event) {
            return new Event.Opposite(event);
        } else if (x instanceof RowCondition condition) {
            return new RowCondition.Opposite(condition);
        }
        return x instanceof TruthValue truth
                ? Scalar.of(!truth.truth())
                : Arithmetic.apply(Operator.NOT, formulaPart(x));
    }

    /** A comparison with a missing number does not hold. */
    private static Value truth(double outcome) {
        return Scalar.of(outcome == 1);
    }

    private static Value formulaPart(Value value) {
        if (value instanceof Scalar || value instanceof Term) {
            return value;
        }
        throw Problem.inSpec("these two values cannot be combined")
                .hint("a comparison with a forecast joins only another one")
                .failure();
    }

    private static Event threshold(Value uncertain, Operator comparison, Value limit) {
        Forecast forecast = uncertain instanceof Total total ? total.sum() : (Forecast) uncertain;
        SeriesForecast seriesForecast = forecast.single();
        if (limit instanceof Series series && series.isNumberBeside(seriesForecast.history())) {
            return threshold(uncertain, comparison, series.asNumber());
        }
        if (limit instanceof NumberValue number) {
            return new Event.Threshold(
                    forecast,
                    comparison,
                    Statistics.filled(seriesForecast.times().length(), number.number()),
                    number.brief(),
                    uncertain instanceof Total);
        }
        if (limit instanceof Series series) {
            return new Event.Threshold(
                    forecast,
                    comparison,
                    series.alignedTo(seriesForecast.history()).over(seriesForecast.times()),
                    series.label(),
                    uncertain instanceof Total);
        }
        throw Problem.inSpec("a forecast is compared with a number, a series that has values, or another forecast")
                .failure();
    }
}
